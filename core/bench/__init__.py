"""The slotted-line bench of Granlund's HP 9830A program (NRAO Electronics Division Internal Report 171)."""
