"""Turns cells into numbers, dates and words."""
