"""Small scenes in metres east, north and up, and writers that put them on a map.

A face is a list of rings; a scene is a dict of building id to faces. Nothing here uses roofsun.
"""

import json
import struct
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pvlib
import pyogrio.raw
import rasterio
import shapely
from pyproj import CRS, Transformer


@dataclass(frozen=True)
class Place:
    longitude: float = 11.35
    latitude: float = 46.5
    crs: str = "EPSG:32632"
    height_m: float = 0.0
    z_unit_m: float = 1.0

    def to_map(self, xyz):
        xyz = np.array(xyz, float)
        plan = CRS(self.crs).sub_crs_list[0] if CRS(self.crs).is_compound else CRS(self.crs)
        x, y = _transformer(self.longitude, self.latitude, plan).transform(xyz[..., 0], xyz[..., 1])
        return np.stack([x, y, (xyz[..., 2] + self.height_m) / self.z_unit_m], axis=-1)

    def to_scene(self, table):
        """East and north of the rows of a result table."""
        way = _transformer(self.longitude, self.latitude, CRS(self.crs))
        return way.transform(table["x"].to_numpy(), table["y"].to_numpy(), direction="INVERSE")


BOLZANO = Place()
_known = {}


def _transformer(longitude, latitude, crs):
    if (key := (longitude, latitude, crs.srs)) not in _known:
        true = f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84"
        _known[key] = Transformer.from_crs(true, crs, always_xy=True)
    return _known[key]


def sun_at(moment):
    """Altitude and azimuth in radians at Bolzano, by pvlib."""
    times = pd.DatetimeIndex([moment], tz="Europe/Rome")
    position = pvlib.solarposition.spa_python(times, BOLZANO.latitude, BOLZANO.longitude).iloc[0]
    return np.radians(position.elevation), np.radians(position.azimuth)


def flat(x0, y0, x1, y1, z):
    return [[(x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z)]]


def plane(tilt, azimuth, size=2.0, at=(0, 0, 10)):
    """A square that looks toward the azimuth."""
    tilt, azimuth = np.radians([tilt, azimuth])
    across = np.array([-np.cos(azimuth), np.sin(azimuth), 0])
    up = np.array([-np.sin(azimuth) * np.cos(tilt), -np.cos(azimuth) * np.cos(tilt), np.sin(tilt)])
    return [[tuple(at + size / 2 * (i * across + j * up)) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))]]


def solid(roofs, foot=0.0):
    """The roofs, a wall under each of their free edges, and a floor under each."""
    edges = [(a, b) for (ring,) in roofs for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]
    walls = [[[b, a, (*a[:2], foot), (*b[:2], foot)]] for a, b in edges if (b, a) not in edges]
    return [*roofs, *walls, *([[(x, y, foot) for x, y, _ in ring[::-1]]] for (ring,) in roofs)]


def box(x0, y0, x1, y1, top, foot=0.0):
    return solid([flat(x0, y0, x1, y1, top)], foot)


def gable(x=0.0, y=0.0, length=12.0, width=8.0, eave=5.0, rise=3.0):
    """A south and a north slope."""
    west, east, ridge = x - length / 2, x + length / 2, eave + rise
    south, north = y - width / 2, y + width / 2
    return [
        [[(west, south, eave), (east, south, eave), (east, y, ridge), (west, y, ridge)]],
        [[(east, north, eave), (west, north, eave), (west, y, ridge), (east, y, ridge)]],
    ]


def street():
    """A house in the shade of a tower to its south-east."""
    return {"house": solid(gable()), "tower": box(6, -18, 14, -10, 22)}


def kind_of(face):
    ring = np.array(face[0], float)
    normal = np.cross(ring - ring[0], np.roll(ring, -1, 0) - ring[0]).sum(axis=0)
    rise = normal[2] / (np.linalg.norm(normal) or 1)
    return "RoofSurface" if rise > 0.01 else "GroundSurface" if rise < -0.01 else "WallSurface"


def polygon_wkb(rings):
    """By hand, since shapely refuses the broken rings that some scenes have."""
    rings = [np.array(ring, "<f8") for ring in rings]
    start = struct.pack("<BII", 1, 1003 if rings[0].shape[1] == 3 else 3, len(rings))
    return start + b"".join(struct.pack("<I", len(ring)) + ring.tobytes() for ring in rings)


def write_records(path, geometry_type, wkb, rows, crs, driver=None, layer=None, encoding=None):
    """A layer with one record for each geometry. `rows` are their attributes, of which any may be missing."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    columns = [pd.array([row.get(name) for row in rows]) for name in names]
    plain = [getattr(column.dtype, "numpy_dtype", np.dtype(object)) for column in columns]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about a missing CRS, or a broken ring
        pyogrio.raw.write(
            str(path),
            np.array(wkb, object),
            [
                column.to_numpy(dtype, na_value=None if dtype.kind == "O" else dtype.type(0))
                for column, dtype in zip(columns, plain, strict=True)
            ],
            names,
            field_mask=[np.asarray(column.isna()) for column in columns],
            layer=layer,
            driver=driver,
            geometry_type=geometry_type,
            crs=crs,
            encoding=encoding,
            promote_to_multi=False,
        )
    return path


def write_layer(path, scene, place=BOLZANO, driver=None, crs=True, fields=None, **options):
    """One record for each face. `fields` gives further attributes by building id."""
    fields = fields or {}
    faces = [(name, face) for name, own in scene.items() for face in own]
    wkb = [polygon_wkb([place.to_map([*ring, ring[0]]) for ring in face]) for _, face in faces]
    rows = [{"bldg_id": name, **fields.get(name, {})} for name, _ in faces]
    wkt = CRS(place.crs).to_wkt() if crs else None
    return write_records(path, "Polygon Z", wkb, rows, wkt, driver, **options)


def write_footprints(path, rows, place=BOLZANO, crs=True):
    """`rows` are (x0, y0, x1, y1, attributes)."""
    rings = [place.to_map(flat(*corners, 0)[0])[[0, 1, 2, 3, 0], :2] for *corners, _ in rows]
    wkb = [polygon_wkb([ring]) for ring in rings]
    return write_records(path, "Polygon", wkb, [row[-1] for row in rows], place.crs if crs else None)


def cityjson(scene, place=BOLZANO, types=None, semantics=True):
    vertices, objects = [], {}
    for name, faces in scene.items():
        boundaries = []
        for face in faces:
            boundaries.append([])
            for ring in face:
                boundaries[-1].append(list(range(len(vertices), len(vertices) + len(ring))))
                vertices += (
                    np.rint(place.to_map(ring) * [1e9 if CRS(place.crs).is_geographic else 1e4] * 1)
                    .astype(int)
                    .tolist()
                )
        geometry = {"type": "MultiSurface", "lod": "2", "boundaries": boundaries}
        if semantics:
            geometry["semantics"] = {
                "surfaces": [{"type": kind_of(f)} for f in faces],
                "values": list(range(len(faces))),
            }
        objects[name] = {"type": (types or {}).get(name, "Building"), "geometry": [geometry]}
    return {
        "type": "CityJSON",
        "version": "2.0",
        "metadata": {"referenceSystem": place.crs},
        "transform": {"scale": [1e-9 if CRS(place.crs).is_geographic else 1e-4] * 3, "translate": [0, 0, 0]},
        "CityObjects": objects,
        "vertices": vertices,
    }


def write_cityjson(path, scene, place=BOLZANO, **options):
    path.write_text(json.dumps(cityjson(scene, place, **options)))
    return path


def gml_polygons(faces, place=BOLZANO, swap=False, prefix=None):
    text = ""
    for number, face in enumerate(faces):
        borders = ""
        for k, ring in enumerate(face):
            xyz = place.to_map([*ring, ring[0]])[:, [1, 0, 2] if swap else [0, 1, 2]]
            numbers, tag = " ".join(f"{v:.9f}" for v in xyz.ravel()), "gml:interior" if k else "gml:exterior"
            borders += f"<{tag}><gml:LinearRing><gml:posList>{numbers}</gml:posList></gml:LinearRing></{tag}>"
        name = f' gml:id="{prefix}{number}"' if prefix else ""
        text += f"<gml:surfaceMember><gml:Polygon{name}>{borders}</gml:Polygon></gml:surfaceMember>\n"
    return text


def gml_surfaces(faces, place=BOLZANO, swap=False, version=2):
    tag = "boundary" if version == 3 else "boundedBy"
    return "".join(
        f"<{tag}><{kind_of(face)}><lod2MultiSurface><gml:MultiSurface>{gml_polygons([face], place, swap)}"
        f"</gml:MultiSurface></lod2MultiSurface></{kind_of(face)}></{tag}>"
        for face in faces
    )


def citygml(members, crs=BOLZANO.crs, version=2):
    """A document around city objects given as text."""
    gml = "http://www.opengis.net/gml" + "/3.2" * (version == 3)
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<core:CityModel xmlns:gml="{gml}" '
        f'xmlns="http://www.opengis.net/citygml/building/{version}.0" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'xmlns:core="http://www.opengis.net/citygml/{version}.0">'
        f'<gml:boundedBy><gml:Envelope srsName="{crs}"/></gml:boundedBy>\n'
        + "".join(f"<core:cityObjectMember>{member}</core:cityObjectMember>\n" for member in members)
        + "</core:CityModel>\n"
    )


def write_citygml(path, scene, place=BOLZANO, swap=False, version=2, crs=None):
    members = [
        f'<Building gml:id="{name}">{gml_surfaces(faces, place, swap, version)}</Building>'
        for name, faces in scene.items()
    ]
    path.write_text(citygml(members, crs or place.crs, version), "utf-8")
    return path


def write_raster(path, height, reach_m, pixel_m, place=BOLZANO, centre=(0, 0), nodata=None, **profile):
    """`height(east, north)` on the map's own grid, out to `reach_m` each way."""
    unit = 1 / 111_000 if CRS(place.crs).is_geographic else 1
    x0, y0, _ = place.to_map([*centre, 0])
    count, pixel = round(2 * reach_m / pixel_m), pixel_m * unit
    along = (np.arange(count) + 0.5) * pixel - reach_m * unit
    x, y = np.meshgrid(x0 + along, y0 - along)
    way = _transformer(place.longitude, place.latitude, CRS(place.crs))
    values = height(*way.transform(x, y, direction="INVERSE")) + np.zeros(x.shape) + place.height_m
    corner = rasterio.Affine(pixel, 0, x0 - reach_m * unit, 0, -pixel, y0 + reach_m * unit)
    profile = {"crs": place.crs, "dtype": "float32", "nodata": nodata, "transform": corner} | profile
    with rasterio.open(path, "w", width=count, height=count, count=1, **profile) as raster:
        raster.write(values if nodata is None else np.nan_to_num(values, nan=nodata), 1)
    return path


def write_points(path, xyz, place=BOLZANO, field=None):
    """With `field`, the points are 2D and that field has their height."""
    points = place.to_map(xyz)
    wkb = shapely.to_wkb(shapely.points(points[:, :2] if field else points))
    rows = [{field or "n": z} for z in points[:, 2].tolist()]
    write_records(path, "Point" if field else "Point Z", wkb, rows, place.crs)
    return path
