"""Which cell sees which direction: scene, Embree, terrain horizon."""
