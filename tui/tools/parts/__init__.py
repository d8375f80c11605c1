"""Tools that turn values into parts to make."""
