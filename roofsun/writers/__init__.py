"""Results to files and back: layers, rasters, styles and the folder that holds them."""
