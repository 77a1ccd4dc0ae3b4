"""The part of the heat balance that runs at each timestep.

This folder is copied whole into every FMU, so it imports only numpy and itself.
"""
