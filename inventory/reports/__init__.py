"""Schedules, and the making and mailing of their reports."""
