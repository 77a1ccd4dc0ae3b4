"""Building an FMU, and the masters that step one."""
