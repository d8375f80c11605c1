"""What the user has open, and their settings. Nothing here knows of Textual."""
