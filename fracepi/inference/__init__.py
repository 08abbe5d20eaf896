"""Learning from data: fits, their uncertainty, and forecasts."""
