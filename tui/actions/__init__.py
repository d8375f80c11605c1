"""The table of actions, and what each one does."""
