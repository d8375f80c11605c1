"""The public functions. Each reads its arguments as generously as their meaning allows, and refuses the rest."""
