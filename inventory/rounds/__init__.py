"""Inspection rounds: what a device takes offline, and what it sends back."""
