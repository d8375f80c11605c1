"""The main screen: a design's ladder, its plots and its readout."""
