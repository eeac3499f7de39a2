"""Questions about one roof or one change."""
