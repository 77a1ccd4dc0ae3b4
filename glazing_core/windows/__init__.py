"""A model's windows: reading their layers, controls and surroundings, and writing new glass into them."""
