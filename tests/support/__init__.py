"""Fixtures and helpers that test modules share. No test module imports another."""
