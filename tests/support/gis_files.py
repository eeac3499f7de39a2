"""Small GIS files written as text, and what roofsun makes of them."""

import json

import numpy as np
from scenes import BOLZANO, Place

from roofsun.notes import Notes
from roofsun.options import Inputs
from roofsun.readers.buildings import detect
from roofsun.readers.buildings.model import Reading
from roofsun.readers.buildings.tables import read_table
from roofsun.readers.files import Scratch, find
from roofsun.site.loading import load_site

DEGREES = Place(crs="EPSG:4326")


def site_of(path, **options):
    return load_site([str(path)], [], Inputs(**options))


def roof_m2(site):
    return site.roofs.area_m2.sum()


def features_of(path, **reading):
    """The features of the one file of buildings that a path leads to."""
    scratch = Scratch()
    (file,) = find([str(path)], detect.FORMATS, "buildings", scratch)
    return list(read_table(file, Reading(**reading), Notes(), scratch).features)


def square(x=0, side=10, z=None, place=DEGREES):
    """A closed ring whose west side is `x` metres east of Bolzano."""
    corners = [(x, 0, 0), (x + side, 0, 0), (x + side, side, 0), (x, side, 0), (x, 0, 0)]
    xy = place.to_map(corners)[:, :2]
    return (xy if z is None else np.column_stack([xy, np.broadcast_to(z, 5)])).tolist()


def map_square(x=0, side=10, z=None):
    return square(x, side, z, BOLZANO)


def feature(ring, **properties):
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": features})


def written(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
