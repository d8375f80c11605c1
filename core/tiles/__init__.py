"""The rows of a ladder: what a kind declares, what families of kinds share, and the tile. The kinds are in `kinds/`."""
