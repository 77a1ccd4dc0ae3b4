"""What runs inside EnergyPlus's process at each timestep. See docs/coupling.md."""
