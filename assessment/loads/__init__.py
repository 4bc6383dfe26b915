"""Loads and their effects on simple and continuous beams, in N and mm. Sagging moments are positive."""
