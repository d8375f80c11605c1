"""Textual widgets. They show the state and ask it for changes; they never own it."""
