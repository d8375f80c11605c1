"""The parts of the main screen, each a function that draws on a canvas."""
