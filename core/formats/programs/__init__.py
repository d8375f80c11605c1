"""Other programs' own formats. Each file has `recognises(head)` and `read(text, reading)`."""
