"""The weeks after the last day tracked: when capacity is reached, and what each plan buys."""
