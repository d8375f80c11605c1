"""What the user can say about a table that leaves it unsaid."""

FREQUENCY_CHOICES = ("Hz", "kHz", "MHz", "GHz")
SIGN_CHOICES = ("positive", "negative")
