"""The slotted-line bench's screen."""
