"""The Dash application. No other package imports Dash."""
