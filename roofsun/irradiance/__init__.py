"""The light on the cells of one tile."""
