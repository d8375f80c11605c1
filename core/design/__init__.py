"""A design as an immutable value: its source, sweep, view and goals, and the ways to change its numbers."""
