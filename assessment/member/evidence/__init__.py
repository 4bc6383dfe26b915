"""Turns what inspections found into the condition of each member on a date."""
