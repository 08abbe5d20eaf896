"""Forecast: the next weeks, and how such forecasts have done before."""
