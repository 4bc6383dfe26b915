"""Moves frames in and out of the database, and keeps its schema up to date."""
