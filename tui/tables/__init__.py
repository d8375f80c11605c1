"""Results laid out as aligned text, for the commands and the app alike."""
