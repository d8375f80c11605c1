"""The commands, and the process's entry point."""
