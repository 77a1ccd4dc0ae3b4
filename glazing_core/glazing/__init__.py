"""What a glazing is: plies, coatings, panes, gaps and shades. Frozen, and validated when made."""
