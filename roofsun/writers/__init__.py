"""Results to files: layers, styles and pictures."""
