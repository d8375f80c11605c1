"""All that faces a terminal: the commands, the app and the plots."""
