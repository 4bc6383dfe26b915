"""Stored files, downloads, locks and signs of life, which belong to no organisation's records."""
