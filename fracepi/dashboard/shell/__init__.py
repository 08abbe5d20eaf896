"""What all views share: the page, the panel, the widgets and the contract for live updates."""
