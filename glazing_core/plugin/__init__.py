"""Exporting a model with the co-simulation in it, as a Python plugin. The plugin itself is in `coupling/host`."""
