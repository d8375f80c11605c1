"""Tools for cables."""
