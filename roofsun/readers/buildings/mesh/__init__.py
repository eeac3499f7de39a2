"""Buildings from a triangle mesh: a file (OBJ, glTF, PLY, STL, Collada, KML), or a trimesh in memory."""

from roofsun.readers.buildings.mesh.reader import read_mesh_file, read_trimesh

__all__ = ["read_mesh_file", "read_trimesh"]
