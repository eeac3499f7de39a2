"""Which cell sees which direction: occlusion culling, Embree shadow rays and the terrain horizon."""
