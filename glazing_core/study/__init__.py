"""Compare and sweep: from a user's files to runs, and from runs to results."""
