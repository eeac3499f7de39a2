"""Readers of 3D city models, footprints and meshes."""
