"""Forecasts in the service: asking for them, storing and summing them, and the plan."""
