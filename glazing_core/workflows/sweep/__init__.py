"""The `sweep` command: many comparisons, on this machine or on a cluster."""
