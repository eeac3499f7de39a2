"""Heights: terrain, its sources, and rasters as geometry."""
