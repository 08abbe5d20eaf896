"""Policy: what measures would change, and the briefing."""
