"""Our own files: designs, benches and the data embedded in them; and what a command takes as its input."""
