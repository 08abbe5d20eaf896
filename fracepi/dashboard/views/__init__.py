"""A folder for each view: its layout, its live update, its callbacks and its template."""
