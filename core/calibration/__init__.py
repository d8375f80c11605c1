"""From a raw measurement to the device itself."""
