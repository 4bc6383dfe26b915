"""Decides which quantity each column holds, and in which unit."""
