"""Every figure in docs/ that the tests do not hold. Run `python -m benchmarks` from the repository's root."""
