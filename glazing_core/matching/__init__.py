"""Finding a real build-up that has a stated U, SHGC and visible transmittance."""
