"""Finds the table in a sheet, and brings its layout to one row for each record."""
