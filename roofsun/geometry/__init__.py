"""Vector geometry in the local frame: polygons and their repair, planes, cells and meshes."""
