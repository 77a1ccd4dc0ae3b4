"""Files to glazings: TOML, LBNL Optics text and IGSDB JSON."""
