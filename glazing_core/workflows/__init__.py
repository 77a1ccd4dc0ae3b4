"""One module for each command. Each calls the lower folders in turn."""
