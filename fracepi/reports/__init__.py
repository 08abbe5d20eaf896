"""What leaves the dashboard as a file: the briefing, and tables."""
