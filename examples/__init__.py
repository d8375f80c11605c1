"""Example designs and their data."""
