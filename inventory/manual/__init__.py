"""The manual in `docs/`, as the site shows it."""
