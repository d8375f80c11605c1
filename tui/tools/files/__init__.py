"""Tools that work on measurement files."""
