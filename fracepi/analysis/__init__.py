"""What a model's flows imply: R₀, equilibria, stability."""
