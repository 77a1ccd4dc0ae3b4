"""Light: from a glazing to τ, ρ and each pane's α and β, and from measurements back to a pane."""
