"""Models of real things from their dimensions and materials, with their data: cables, cross-sections and coils."""
