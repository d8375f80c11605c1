"""What the app keeps: the open document, its drafts, and the user's settings. No Textual."""
