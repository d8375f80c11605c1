"""Analysers on a serial port: one driver a file, and calibration on the host."""
