"""Damage surveys as inspectors write them: defects in words, and members named by type and position."""
