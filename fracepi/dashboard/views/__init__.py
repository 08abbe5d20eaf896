"""One module a view: its layout, its live update and its callbacks."""
