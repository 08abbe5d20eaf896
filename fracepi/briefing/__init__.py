"""The briefing: one HTML file for a decision-maker."""
