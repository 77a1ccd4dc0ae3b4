"""Centre-of-glass U and g under a standard."""
