"""What runs in EnergyPlus's own process: in a child process of `compare`, or as the plugin of an exported model.

Start with `loop.py`, or with `plugin.py`. This folder is copied whole beside each model that is exported
with the plugin. The Python of EnergyPlus has no numpy, so the folder imports only the standard library and itself.
The physics is in `glazing_core/coupling/timestep`.
"""
