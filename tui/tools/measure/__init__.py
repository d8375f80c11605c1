"""Tools that take a measurement, or solve from one."""
