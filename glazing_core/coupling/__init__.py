"""Co-simulation: which windows the FMU can serve, and how it is connected to a running EnergyPlus."""
