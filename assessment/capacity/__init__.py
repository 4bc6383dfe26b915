"""What whole structures can carry: their ratings under every vehicle, today and in the years to come."""
