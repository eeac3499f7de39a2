"""GIS and CAD formats, each read into a `FeatureTable`."""
