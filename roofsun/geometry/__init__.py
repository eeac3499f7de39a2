"""The local frame, faces, cells and meshes."""
