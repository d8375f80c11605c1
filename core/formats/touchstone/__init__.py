"""Touchstone 1.0 to 2.1, read and written."""
