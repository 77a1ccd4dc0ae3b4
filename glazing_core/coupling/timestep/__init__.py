"""One timestep between EnergyPlus and the FMU. Start with `step.py`.

These are plain functions of one window, and are compiled as the heat balance is.
"""
