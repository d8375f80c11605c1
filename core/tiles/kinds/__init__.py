"""One small file for each kind of tile, or close family. Each kind has its line in `tiles/registry.py`."""
