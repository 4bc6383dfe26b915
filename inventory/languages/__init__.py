"""The language and units of whoever is reading, and the upkeep of the catalogues."""
