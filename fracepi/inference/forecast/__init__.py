"""Forecasts and their track record: `history` → `members` → `method` → `backtest`."""
