"""One timestep between EnergyPlus and the FMU. Start with `step.py`.

All but `loop.py`, `wiring.py` and `plan.py` are plain functions of one window, compiled as the heat balance is.
"""
