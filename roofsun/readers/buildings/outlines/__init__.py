"""What the fields of a layer of footprints or eave lines mean."""
