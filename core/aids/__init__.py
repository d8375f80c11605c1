"""Design aids: matching, optimising, stress, tolerance and time-domain reflectometry."""
