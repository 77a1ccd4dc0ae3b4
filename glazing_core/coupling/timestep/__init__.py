"""One timestep between EnergyPlus and the FMU. Start with `step.py`. The loop calls it through `tasks.py`.

These are plain functions of one window, and are compiled as the heat balance is.
"""
