"""Explore: what happens, over the data."""
