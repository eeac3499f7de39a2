"""Make the sample town: `python data_samples/make_town.py [FOLDER]`.

The town and its mountains are invented. It stands on the valley floor of Bolzano, at that floor's
real height, so that a real terrain model can be put under it too.
"""

import sys
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyogrio
import shapely

CRS = "EPSG:32632"
CENTRE = np.array([680_640.0, 5_152_070.0])  # 46.498° N, 11.354° E
FLOOR_M = 273.0
STREET_DEG = 14.0  # the street grid's turn from the map's
STREETS = ["Orchard Lane", "Mill Road", "Main Street", "Church Square", "Vineyard Way"]  # south to north
STREET_LIMITS_M = [-55, -25, 0, 55]
# East and north of the town in km, height above the floor in m, and spread in km.
MOUNTAINS = [
    (1.6, -3.0, 1150, 1.25),
    (4.5, -3.8, 1350, 1.9),
    (-0.4, -6.5, 900, 1.8),
    (2.8, 3.2, 950, 1.5),
    (-0.6, 4.2, 1000, 1.6),
    (-4.5, 4.5, 1100, 2.0),
    (-8.5, -2.5, 1500, 1.9),
    (8.5, 1.5, 1400, 2.4),
    (0.5, -0.9, 150, 0.3),
]


# Invented too, but of the size that an Alpine valley gets on the horizontal.
MONTHLY_KWH_M2 = [42, 64, 110, 140, 172, 186, 196, 164, 118, 76, 44, 33]
ADDRESS = (
    '<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0">'
    "<Thoroughfare><ThoroughfareNumber>{0.number}</ThoroughfareNumber><ThoroughfareName>{0.street}</ThoroughfareName>"
    "</Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>\n"
)


def ground_m(xy):
    """Terrain height at points given in metres from the town's centre."""
    xy = np.asarray(xy, float)
    x, y = xy[..., 0] / 1000, xy[..., 1] / 1000
    hills = sum(h * np.exp(-((x - a) ** 2 + (y - b) ** 2) / (2 * s**2)) for a, b, h, s in MOUNTAINS)
    ridges = 1 + 0.07 * np.sin(3.1 * x + 1.7 * y) + 0.05 * np.sin(5.3 * y - 2.2 * x)
    rise = np.clip((np.hypot(x, y) - 0.25) / 1.6, 0, 1)
    return FLOOR_M + 6 * y + hills * ridges * rise**2 * (3 - 2 * rise)


@dataclass
class Volume:
    """Roof faces (each a list of rings) over a plan, and the height at which its walls start."""

    roofs: list
    plan: list
    foot_m: float


@dataclass
class Building:
    name: str
    use: str
    centre: tuple
    turn_deg: float = 0.0
    volumes: list = field(default_factory=list)
    street: str = ""
    number: int = 0

    def place(self, points):
        """From the building's own axes to metres from the town's centre, with real heights."""
        points = np.array(points, float)
        points[:, :2] = _turn(_turn(points[:, :2], self.turn_deg) + self.centre, STREET_DEG)
        points[:, 2] += float(ground_m(_turn(np.array(self.centre, float), STREET_DEG)))
        return points

    def add(self, roofs, plan, foot_m=0.0):
        plan = [self.place([(x, y, foot_m) for x, y in ring]) for ring in plan]
        self.volumes.append(
            Volume([[self.place(ring) for ring in face] for face in roofs], plan, plan[0][0, 2])
        )
        return self

    def flat(self, length, width, height, at=(0, 0), foot_m=0.0):
        plan = _rectangle(length, width, at)
        return self.add([[[(x, y, height) for x, y in plan]]], [plan], foot_m)

    def pitched(self, length, width, eave, pitch_deg, hip=0.0, at=(0, 0)):
        """The ridge runs along the length. `hip` is how far it stops short of each end; 0 makes gables."""
        plan = _rectangle(length, width, at)
        a, b, c, d = ((x, y, eave) for x, y in plan)
        top = eave + width / 2 * np.tan(np.radians(pitch_deg))
        west, east = ((at[0] + side * (length / 2 - hip), at[1], top) for side in (-1, 1))
        faces = [[a, b, east, west], [c, d, west, east], *([[b, c, east], [d, a, west]] if hip else [])]
        return self.add([[list(dict.fromkeys(face))] for face in faces], [plan])

    def chimney(self, at, top_m):
        return self.flat(0.7, 0.7, top_m, at, foot_m=top_m - 4.5)


def _turn(xy, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return xy @ np.array([[cos, sin], [-sin, cos]])


def _rectangle(length, width, at=(0, 0)):
    return [(at[0] + x * length / 2, at[1] + y * width / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def courtyard_block():
    """Four wings under one ridge that runs all the way round."""
    outer, ridge, inner = _rectangle(46, 38), _rectangle(35, 27), _rectangle(24, 16)
    faces = []
    for k in range(4):
        n = (k + 1) % 4
        faces.append([[(*outer[k], 13), (*outer[n], 13), (*ridge[n], 17), (*ridge[k], 17)]])
        faces.append([[(*ridge[k], 17), (*ridge[n], 17), (*inner[n], 13), (*inner[k], 13)]])
    block = Building("courtyard", "flats", (-52, 28)).add(faces, [outer, inner[::-1]])
    for at in [(-9, -15.5), (8, -15.5), (19.5, 3), (-4, 11.5)]:
        block.chimney(at, 17.8)
    return block


def make_buildings():
    random = np.random.default_rng(7)
    church = (
        Building("church", "church", (8, 34)).pitched(34, 15, 13, 45).pitched(9, 10, 10, 45, 3, (21.5, 0))
    )
    school = Building("school", "school", (62, -34))
    outer, light_well = _rectangle(40, 26), _rectangle(12, 8)[::-1]
    school.add([[[(x, y, 8) for x, y in ring] for ring in (outer, light_well)]], [outer, light_well])
    town = [
        courtyard_block(),
        church,
        Building("tower", "church", (-2, 17)).pitched(8, 8, 34, 72, hip=4),
        school.flat(5, 4, 11, (13, -6), foot_m=7),
        Building("market", "shop", (64, 40)).flat(36, 24, 6).flat(4, 3, 8, (-8, -3), foot_m=5),
        Building("offices", "offices", (56, 14)).flat(20, 14, 22),
    ]
    x = -76.0
    for number in range(1, 11):  # a terrace along the south side of the main street
        length, eave = random.uniform(8, 12), random.choice([7, 9.5, 12])
        house = Building(f"terrace-{number:02d}", "house", (x + length / 2, -14)).pitched(
            length, 11, eave, 36
        )
        town.append(house.chimney((random.uniform(-2.5, 2.5), -1.8), eave + 4.8))
        x += length
    spots = [(x, y) for y in (-42, -66) for x in range(-70, 30, 23)] + [(x, 70) for x in range(-68, 80, 24)]
    for number, spot in enumerate([*spots, (52, -68), (76, -68)], 1):
        length, width, eave = random.uniform(11, 14), random.uniform(8, 10), random.choice([3.5, 6])
        turn_deg = random.choice([0, 0, 90]) + random.normal(0, 4)
        house = Building(f"house-{number:02d}", "house", tuple(spot + random.normal(0, 1, 2)), turn_deg)
        pitch_deg = random.uniform(24, 38)
        house.pitched(length, width, eave, pitch_deg, hip=width / 2 * (number % 3 != 0))
        house.chimney((random.uniform(-1, 1), -1.5), eave + width / 2 * np.tan(np.radians(pitch_deg)) + 0.6)
        if number % 2:
            house.flat(3.6, 6, 2.7, (length / 2 + 1.8, 1))
        town.append(house)
    for k, street in enumerate(STREETS):
        along = [building for building in town if np.digitize(building.centre[1], STREET_LIMITS_M) == k]
        for number, building in enumerate(sorted(along, key=lambda building: building.centre[0]), 1):
            building.street, building.number = street, number
    return town


def on_map(points):
    return np.round(np.asarray(points) + np.append(CENTRE, 0), 3)


def write_layer(path, geometry_type, shapes, columns, widths=None):
    """`widths` are those of a shapefile's fields."""
    columns = {name: pa.array(values) for name, values in columns.items()}
    fields = [
        pa.field(name, values.type, metadata={"GDAL:OGR:width": str(widths[name])} if widths else None)
        for name, values in columns.items()
    ]
    schema = pa.schema([*fields, pa.field("geometry", pa.binary())])
    table = pa.table([*columns.values(), shapely.to_wkb(shapes)], schema=schema)
    options = {"DBF_DATE_LAST_UPDATE": "2026-01-01"} if widths else None
    path.unlink(missing_ok=True)
    pyogrio.write_arrow(
        table, path, geometry_name="geometry", geometry_type=geometry_type, crs=CRS, layer_options=options
    )


def write_roofs(path, town):
    """Roof faces alone, one to a record, as many towns publish them."""
    faces = [(building, face) for building in town for volume in building.volumes for face in volume.roofs]
    shapes = [shapely.Polygon(on_map(face[0]), [on_map(hole) for hole in face[1:]]) for _, face in faces]
    columns = {
        "BLDG_ID": [building.name for building, _ in faces],
        "USE": [building.use for building, _ in faces],
        "ADDRESS": [f"{building.street} {building.number}" for building, _ in faces],
    }
    write_layer(path, "Polygon Z", shapes, columns, {"BLDG_ID": 16, "USE": 12, "ADDRESS": 24})


def write_terrain(path):
    """Points every 25 m in the town, and ever sparser out to 12 km."""
    points = {}
    for spacing, reach in [(25, 250), (100, 1500), (250, 5000), (750, 12_000)]:
        axis = range(-reach, reach + 1, spacing)
        points |= dict.fromkeys((x, y) for y in axis for x in axis)
    xy = np.array(list(points), float)
    shapes = shapely.points(on_map(np.column_stack([xy, ground_m(xy).round(1)])))
    write_layer(path, "Point Z", shapes, {"ID": np.arange(len(xy), dtype=np.int32)}, {"ID": 5})


def _walls(volume):
    """One wall under each roof edge that no other face shares."""
    edges = [
        (tuple(a), tuple(b))
        for face in volume.roofs
        for r in face
        for a, b in zip(r, np.roll(r, -1, 0), strict=True)
    ]
    return [
        [[b, a, (*a[:2], volume.foot_m), (*b[:2], volume.foot_m)]] for a, b in edges if (b, a) not in edges
    ]


def _surface(kind, faces):
    polygons = ""
    for face in faces:
        borders = ""
        for border, ring in zip(["exterior", "interior"], face, strict=False):
            numbers = " ".join(f"{value:.3f}" for value in on_map([*ring, ring[0]]).ravel())
            closed = f"<gml:LinearRing><gml:posList>{numbers}</gml:posList></gml:LinearRing>"
            borders += f"<gml:{border}>{closed}</gml:{border}>"
        polygons += f"<gml:surfaceMember><gml:Polygon>{borders}</gml:Polygon></gml:surfaceMember>\n"
    geometry = f"<lod2MultiSurface><gml:MultiSurface>\n{polygons}</gml:MultiSurface></lod2MultiSurface>"
    return f"<boundedBy><{kind}>{geometry}</{kind}></boundedBy>\n"


def write_citygml(path, town):
    """The same town as CityGML 2.0, with walls and floors."""
    corners = on_map(
        np.concatenate([r for b in town for v in b.volumes for f in [*v.roofs, v.plan] for r in f])
    )
    low, high = (" ".join(f"{value:.3f}" for value in corner) for corner in (corners.min(0), corners.max(0)))
    text = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<core:CityModel xmlns="http://www.opengis.net/citygml/building/2.0" '
        'xmlns:core="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml">\n'
        f'<gml:boundedBy><gml:Envelope srsName="{CRS}" srsDimension="3"><gml:lowerCorner>{low}</gml:lowerCorner>'
        f"<gml:upperCorner>{high}</gml:upperCorner></gml:Envelope></gml:boundedBy>\n"
    )
    for building in town:
        text += (
            f'<core:cityObjectMember><Building gml:id="{building.name}"><function>{building.use}</function>\n'
        )
        for volume in building.volumes:
            surfaces = _surface("RoofSurface", volume.roofs) + _surface("WallSurface", _walls(volume))
            surfaces += _surface("GroundSurface", [[ring[::-1] for ring in volume.plan]])
            text += f"<consistsOfBuildingPart><BuildingPart>\n{surfaces}</BuildingPart></consistsOfBuildingPart>\n"
        text += ADDRESS.format(building) + "</Building></core:cityObjectMember>\n"
    path.write_text(text + "</core:CityModel>\n", newline="\n")


def write_plan(path):
    """The footprint of a block that someone wants to build east of the tower."""
    ring = Building("", "", (28, 8)).place([(x, y, 0) for x, y in _rectangle(18, 14)])[[0, 1, 2, 3, 0]]
    write_layer(
        path, "Polygon", [shapely.Polygon(on_map(ring)[:, :2])], {"id": ["new-block"], "height": [36.0]}
    )


def main(folder):
    town = make_buildings()
    write_roofs(folder / "buildings.shp", town)
    write_terrain(folder / "dtm.shp")
    write_citygml(folder / "town.gml", town)
    write_plan(folder / "planned.geojson")
    rows = "".join(f"{month},{total}\n" for month, total in enumerate(MONTHLY_KWH_M2, 1))
    (folder / "weather.csv").write_text(f"month,ghi (kWh/m2)\n{rows}", newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
