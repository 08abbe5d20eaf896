"""Stability: why the verdicts are what they are, and how near they are to changing."""
