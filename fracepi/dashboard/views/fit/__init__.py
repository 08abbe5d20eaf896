"""Fit: make the model follow the data, and learn whether memory helps."""
