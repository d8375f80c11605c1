"""Solving a design, and what is read from the solution: quantities, markers, the path on the chart and tables."""
