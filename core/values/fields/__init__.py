"""Field declarations. One of these gives a value its file key, form row, `--set` syntax and reference entry."""
