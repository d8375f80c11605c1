"""The app's screens, and the actions that each one offers."""
