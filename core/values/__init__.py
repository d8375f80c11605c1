"""What people type and read: units, notation, lengths, expressions, variables, bands and the names of quantities."""
