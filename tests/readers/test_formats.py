"""One street in every format and CRS, and packed in every way."""

import gzip
import json
import shutil
import struct
import zipfile

import numpy as np
import pyogrio
import pytest
import trimesh
from scenes import (
    BOLZANO,
    Place,
    box,
    cityjson,
    flat,
    street,
    write_citygml,
    write_cityjson,
    write_footprints,
    write_layer,
    write_raster,
)

import roofsun

FOOT_M = 1200 / 3937


def figures(*files, **options):
    """Area, tilt, azimuth and energy of each face, in a fixed order."""
    faces = roofsun.load(*files, **options).analyze(linke=3).faces
    return faces.sort_values("kwh")[["area_m2", "tilt", "azimuth", "kwh"]].to_numpy()


def same(found, expected):
    assert found[:, [0, 3]] == pytest.approx(expected[:, [0, 3]], rel=0.002)
    assert np.abs((found - expected + 180)[:, 1:3] % 360 - 180).max() < 0.1


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    found = figures(write_cityjson(tmp_path_factory.mktemp("street") / "a.city.json", street()))
    assert sorted(found[:, 0]) == pytest.approx([60, 60, 64], rel=1e-3)
    return found


@pytest.mark.parametrize(
    ("name", "driver"),
    [
        ("a.shp", None),
        ("a.gpkg", None),
        ("a.geojson", None),
        ("a.fgb", None),
        ("a.sqlite", "SQLite"),
    ],
)
def test_gis_layers(tmp_path, expected, name, driver):
    same(figures(write_layer(tmp_path / name, street(), driver=driver)), expected)


def test_a_file_geodatabase(tmp_path, expected):
    about, _, shapes, columns = pyogrio.raw.read(write_layer(tmp_path / "a.gpkg", street()))
    form = {"geometry_type": "Polygon Z", "crs": about["crs"], "driver": "OpenFileGDB"}
    pyogrio.raw.write(tmp_path / "a.gdb", shapes, columns, about["fields"], **form)
    same(figures(tmp_path / "a.gdb"), expected)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_citygml(tmp_path, expected, version):
    same(figures(write_citygml(tmp_path / "a.gml", street(), version=version)), expected)


def test_cityjson_sequence(tmp_path, expected):
    header = cityjson({})
    features = [
        cityjson({name: faces}) | {"type": "CityJSONFeature", "id": name} for name, faces in street().items()
    ]
    (tmp_path / "a.city.jsonl").write_text("\n".join(map(json.dumps, [header, *features])))
    same(figures(tmp_path / "a.city.jsonl"), expected)


@pytest.mark.parametrize("suffix", ["obj", "glb", "gltf", "ply", "stl"])
def test_meshes_with_a_stated_origin(tmp_path, expected, suffix):
    quads = np.array([face[0] for faces in street().values() for face in faces], float)
    corners = np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])
    corners = corners[..., [0, 2, 1]] * [1, 1, -1] if suffix.startswith("gl") else corners
    trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners)).export(tmp_path / f"a.{suffix}")
    same(figures(tmp_path / f"a.{suffix}", crs="EPSG:4326", origin=(11.35, 46.5, 0)), expected)
    with pytest.raises(roofsun.DataError, match="--origin"):
        roofsun.load(tmp_path / f"a.{suffix}")


def write_multipatch(path, records):
    """By the shapefile specification. A record is a list of (part type, points)."""
    shapes, index = b"", b""
    for number, parts in enumerate(records, 1):
        xyz = BOLZANO.to_map(np.concatenate([points for _, points in parts]))
        starts = np.cumsum([0, *(len(points) for _, points in parts[:-1])])
        body = struct.pack("<i4d2i", 31, *xyz.min(0)[:2], *xyz.max(0)[:2], len(parts), len(xyz))
        body += np.array([*starts, *(kind for kind, _ in parts)], "<i4").tobytes() + xyz[:, :2].tobytes()
        body += np.array([xyz[:, 2].min(), xyz[:, 2].max(), *xyz[:, 2]]).tobytes()
        index += struct.pack(">2i", 50 + len(shapes) // 2, len(body) // 2)
        shapes += struct.pack(">2i", number, len(body) // 2) + body
    for suffix, content in (".shp", shapes), (".shx", index):
        header = struct.pack(">7i", 9994, 0, 0, 0, 0, 0, 50 + len(content) // 2) + struct.pack(
            "<2i8d", 1000, 31, *[0] * 8
        )
        path.with_suffix(suffix).write_bytes(header + content)
    return path


def test_multipatch_strips_fans_and_rings(tmp_path, expected):
    def part(k, ring):
        return [(0, [ring[i] for i in (0, 1, 3, 2)]), (1, ring), (2, [*ring, ring[0]])][k % 3]

    records = [[part(k, face[0]) for k, face in enumerate(faces)] for faces in street().values()]
    same(figures(write_multipatch(tmp_path / "a.shp", records), crs=BOLZANO.crs), expected)


@pytest.mark.parametrize(
    "place",
    [
        Place(crs="EPSG:32633"),  # past the zone's edge
        Place(crs="EPSG:4326"),
        Place(crs="EPSG:3857"),
        Place(crs="EPSG:3035"),
        Place(14.42, 50.08, "EPSG:5514"),
        Place(-73.98, 40.75, "EPSG:2263+6360", z_unit_m=FOOT_M),
        Place(-73.98, 40.75, "EPSG:2263+5703"),
    ],
    ids=lambda place: place.crs,
)
def test_any_crs_gives_what_a_true_grid_gives(tmp_path, place):
    true = Place(
        place.longitude,
        place.latitude,
        f"+proj=tmerc +lon_0={place.longitude} +lat_0={place.latitude} +datum=WGS84",
    )
    found = figures(write_layer(tmp_path / "a.gpkg", street(), place))
    same(found, figures(write_layer(tmp_path / "b.gpkg", street(), true)))
    assert sorted((found[:, 2] + 90) % 360) == pytest.approx([90, 270, 270], abs=0.1)


def test_feet_with_no_unit_of_height_are_refused(tmp_path):
    with pytest.raises(roofsun.DataError, match=r"EPSG:2263\+6360 if they are in feet"):
        roofsun.load(write_layer(tmp_path / "a.shp", street(), Place(-73.98, 40.75, "EPSG:2263")))


@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize(
    ("place", "name"),
    [
        (Place(136.39, 36.31, "EPSG:6668"), "http://www.opengis.net/def/crs/EPSG/0/6697"),
        (Place(16.37, 48.21, "EPSG:31256"), "urn:ogc:def:crs:EPSG::31256"),
        (Place(7.0, 51.4, "EPSG:25832"), "urn:adv:crs:ETRS89_UTM32*DE_DHHN2016_NH"),
        (Place(7.0, 51.4, "EPSG:25832"), "urn:ogc:def:crs,crs:EPSG:6.12:25832,crs:EPSG:6.12:5783"),
    ],
)
def test_urns_in_either_axis_order(tmp_path, place, name, swap):
    results = roofsun.load(write_citygml(tmp_path / "a.gml", street(), place, swap, crs=name)).analyze()
    site = results.summary["site"]
    assert (site["longitude"], site["latitude"]) == pytest.approx(
        (place.longitude, place.latitude), abs=0.001
    )
    assert results.faces.azimuth[0] == pytest.approx(180, abs=0.1)


@pytest.mark.parametrize("packing", ["folder", "glob", "zip", "gzip", "upper case"])
def test_tiles_are_one_city_with_shadows_across_them(tmp_path, expected, packing):
    (tiles := tmp_path / "tiles").mkdir()
    for name, faces in street().items():
        if packing == "gzip":
            (tiles / f"{name}.json.gz").write_bytes(
                gzip.compress(json.dumps(cityjson({name: faces})).encode())
            )
        else:
            write_layer(tiles / f"{name}.shp", {name: faces})
    for path in list(tiles.iterdir()) if packing == "upper case" else ():
        path.rename(path.with_name(path.name.upper()))
    given = {"glob": f"{tiles}/*.shp", "zip": shutil.make_archive(tmp_path / "all", "zip", tmp_path, "tiles")}
    same(figures(given.get(packing, tiles)), expected)


def test_a_zip_cannot_write_outside_its_folder(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr(f"../../../..{tmp_path}/escaped.city.json", json.dumps(cityjson(street())))
    assert roofsun.load(tmp_path / "a.zip").building_ids == ["house", "tower"]
    assert not (tmp_path / "escaped.city.json").exists()


@pytest.mark.parametrize(("encoding", "stated"), [("cp1252", False), ("utf-8", False), ("cp1250", True)])
def test_legacy_dbf_encodings(tmp_path, encoding, stated):
    name = "Łódź 1" if stated else "Bäckerstraße 7"
    path = write_layer(tmp_path / "a.shp", {name: box(0, 0, 4, 4, 4)}, encoding=encoding)
    if not stated:
        path.with_suffix(".cpg").unlink()
    assert roofsun.load(path).building_ids == [name]


def test_footprints_with_heights_or_storeys_stand_on_the_terrain(tmp_path):
    rows = [(0, 0, 8, 8, {"height": 7.5}), (40, 0, 48, 8, {"levels": 4}), (80, 0, 88, 8, {"height": 0.0})]
    dtm = write_raster(tmp_path / "dtm.tif", lambda x, y: 200 + 0.1 * x, 200, 2)
    results = roofsun.load(write_footprints(tmp_path / "a.shp", rows), dtm, default_height=5).analyze()
    assert results.faces.z.tolist() == pytest.approx([200.4 + 7.5, 204.4 + 12, 208.4 + 5], abs=0.02)


def test_class_and_id_come_from_attributes(tmp_path):
    scene = {
        "top": [flat(0, 0, 8, 8, 6)],
        "floor": [flat(-5, -5, 20, 20, 0.1)],
        "other": [flat(30, 0, 34, 4, 6)],
    }
    fields = {
        name: {"part": kind, "cadastre": owner}
        for name, kind, owner in zip(scene, ["Roof", "Ground", "Roof"], "AAB", strict=True)
    }
    city = roofsun.load(write_layer(tmp_path / "a.shp", scene, fields=fields), id_field="cadastre")
    assert city.analyze().buildings.set_index("bldg_id").area_m2.to_dict() == pytest.approx(
        {"A": 64, "B": 16}, rel=1e-3
    )


def test_repeated_and_missing_ids_keep_each_value_with_its_geometry(tmp_path):
    rows = [
        (100 * k, 0, 100 * k + 2 + k, 4, {"id": name, "height": 5.0, "n": k})
        for k, name in enumerate(["a", "a", "", "b", "c"])
    ]
    buildings = roofsun.load(write_footprints(tmp_path / "a.gpkg", rows), keep_fields="n").analyze().buildings
    assert buildings.bldg_id.is_unique
    assert buildings.area_m2.tolist() == pytest.approx(
        (4 * (2 + buildings.n.to_numpy(float))).tolist(), rel=1e-3
    )
    assert len(buildings) == 5


def test_a_misspelt_field_is_named(tmp_path):
    with pytest.raises(roofsun.DataError, match="Did you mean 'bldg_id'"):
        roofsun.load(write_layer(tmp_path / "a.shp", street()), id_field="bldg_di")


def test_context_in_another_crs_shades_but_is_not_analysed(tmp_path, expected):
    house = write_layer(tmp_path / "house.shp", {"house": street()["house"]})
    tower = write_cityjson(tmp_path / "tower.city.json", {"tower": street()["tower"]}, Place(crs="EPSG:3857"))
    same(figures(house, context=tower), expected[expected[:, 1] > 1])


def test_a_crs_that_does_not_fit_the_coordinates_is_refused(tmp_path):
    with pytest.raises(roofsun.DataError, match=r"far from where it is used\. Pass the right CRS with --crs"):
        roofsun.load(write_layer(tmp_path / "a.shp", street()), crs="EPSG:28992")
