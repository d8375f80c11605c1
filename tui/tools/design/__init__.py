"""Tools that design a network."""
