"""File formats: designs, Touchstone and antenna analysers' tables."""
