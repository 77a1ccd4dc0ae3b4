"""Centre-of-glass U, g and q_i under a standard."""
