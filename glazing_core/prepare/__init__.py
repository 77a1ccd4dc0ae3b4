"""From a user's files and options to the checked inputs of a run."""
