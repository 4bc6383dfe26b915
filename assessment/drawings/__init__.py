"""From the description of a bridge or a floor to its members, their sections and their load effects."""
