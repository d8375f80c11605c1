"""Tools: each is declared once, and is both a command and a form in the app."""
