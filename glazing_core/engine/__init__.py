"""Finding and running EnergyPlus; its weather and its outputs."""
