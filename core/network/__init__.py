"""N-ports and their mathematics: waves, chain matrices, joining, mixed mode, checks, stability and gain."""
