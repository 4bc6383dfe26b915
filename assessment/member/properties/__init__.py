"""A member's section, materials and damage as arrays, and what they resist."""
