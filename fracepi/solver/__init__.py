"""The fractional operators and the compiled kernel that steps a model under them."""
