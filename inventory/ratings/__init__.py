"""Load ratings of stored structures: making them, keeping them current and showing them."""
