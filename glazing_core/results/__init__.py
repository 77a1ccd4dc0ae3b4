"""From EnergyPlus's output files to the figures and the verdict that a user gets."""
