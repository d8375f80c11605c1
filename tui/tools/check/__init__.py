"""Tools that check a design."""
