"""Where long work runs, and the files that it shares. Nothing here knows a view or the application."""
