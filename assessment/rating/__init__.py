"""Load ratings: how many times its live load a member can carry."""
