"""The manual. It is a package so that a wheel carries it, for `inventory.manual` to serve."""
