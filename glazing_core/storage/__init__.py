"""Writing results and exported files so that nothing of the user's is lost."""
