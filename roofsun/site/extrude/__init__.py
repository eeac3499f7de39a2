"""Extrusion: footprints and eave lines, together called outlines, become flat-roofed blocks (LoD 1)."""
