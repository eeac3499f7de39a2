"""Settings, tiles, running them, and the tables that come out."""
