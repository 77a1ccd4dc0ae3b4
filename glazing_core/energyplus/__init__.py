"""Reading and editing a model, running the engine, and the coupling."""
