"""The Scenario, its validation, and its file and link formats."""
