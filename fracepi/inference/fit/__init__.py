"""Fits and their uncertainty: `plan` → `problem` → `search` → `bootstrap` → `method`."""
