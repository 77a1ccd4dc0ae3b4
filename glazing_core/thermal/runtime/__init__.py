"""The heat balance at each timestep, as plain functions of one window. Start with `pane.py`, then `balance.py`.

This folder is copied whole into every FMU, so it imports only numpy and itself. `compiler.py` hands the same
functions to numba where that is installed. They therefore keep to numbers, records and loops, and allocate nothing.
"""
