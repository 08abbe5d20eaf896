"""Observed counts: the Series, and the places that one comes from."""
