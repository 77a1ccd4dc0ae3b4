"""Other glass for the windows of a model, and a construction of a model as a glazing of its own."""
