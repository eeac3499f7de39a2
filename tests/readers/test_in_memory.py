"""GeoDataFrames, GeoJSON mappings and meshes in memory give what the same data gives in a file."""

import json
import subprocess
import sys

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
import trimesh
from scenes import BOLZANO, Place, box, street, write_cityjson, write_layer, write_points

from roofsun import DataError
from roofsun.geometry.surfaces import Kind
from roofsun.in_memory import snapshot
from roofsun.options import Change, Inputs
from roofsun.site.loading import load_site
from roofsun.site.scenario import change_site

ORIGIN = {"crs": "EPSG:4326", "origin": (11.35, 46.5, 0)}


def source(value):
    return str(value) if hasattr(value, "suffix") else snapshot(value)


def site_of(*buildings, dtm=None, context=None, **options):
    inputs = Inputs(context=None if context is None else (source(context),), **options)
    return load_site([*map(source, buildings)], [] if dtm is None else [source(dtm)], inputs)


def assert_same(found, expected):
    assert found.buildings.ids == expected.buildings.ids
    assert found.roofs.id.tolist() == expected.roofs.id.tolist()
    assert found.surfaces.kind.tolist() == expected.surfaces.kind.tolist()
    assert found.surfaces.polygons.xyz == pytest.approx(expected.surfaces.polygons.xyz, abs=1e-5)


def rectangle(x0, y0, x1, y1, place=BOLZANO):
    return shapely.Polygon(place.to_map([(x0, y0, 0), (x1, y0, 0), (x1, y1, 0), (x0, y1, 0)])[:, :2])


def footprints(**columns):
    """Roofs of 40, 50 and 60 m², 10 m apart."""
    shapes = [rectangle(20 * k, 0, 20 * k + 10, 4 + k) for k in range(3)]
    return gpd.GeoDataFrame({"height": [5.0, 6.0, 7.0], **columns}, geometry=shapes, crs=BOLZANO.crs)


def areas(site):
    return pd.Series(site.roofs.area_m2).groupby(site.roofs.building_id).sum().round().to_dict()


def street_mesh(names=("house", "tower")):
    quads = np.array([face[0] for name in names for face in street()[name]], float)
    return trimesh.Trimesh(**trimesh.triangles.to_kwargs(np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])))


def test_3d_faces_in_a_frame(tmp_path):
    path = write_layer(tmp_path / "a.gpkg", street())
    site = site_of(gpd.read_file(path))
    assert_same(site, site_of(path))
    assert areas(site) == {"house": 120, "tower": 64}
    assert site.origins == []
    assert site.records[0]["file"] == "<GeoDataFrame>"


def test_footprints_with_awkward_columns(tmp_path):
    frame = footprints(
        bldg_id=pd.Categorical(["a", "b", "c"]),
        levels=pd.array([None, 4, None], "Int64"),
        built=pd.to_datetime(["1990-05-01", None, "2001-01-01T12:30"], format="ISO8601"),
        use=pd.array(["home", pd.NA, "shop"], "string"),
    )
    frame.loc[1, "height"] = np.nan
    frame.to_file(tmp_path / "a.gpkg")
    frame = frame.rename_geometry("outline")
    frame["middle"] = frame.centroid
    site, from_file = (site_of(given, keep_fields=("all",)) for given in (frame, tmp_path / "a.gpkg"))
    assert_same(site, from_file)
    assert site.buildings.attributes == from_file.buildings.attributes
    assert site.roofs.centre[:, 2] == pytest.approx([5, 12, 7])


def test_missing_and_empty_geometries_are_listed():
    frame = footprints()
    frame.loc[0, "geometry"] = None
    frame.loc[1, "geometry"] = shapely.Polygon()
    site = site_of(frame)
    assert areas(site) == {"2": 60}
    assert [(fault.feature, fault.reason) for fault in site.notes.faults] == [
        ("record 0", "no polygon"),
        ("record 1", "no polygon"),
    ]


@pytest.mark.parametrize(
    ("index", "ids"),
    [
        (pd.Index(["x", "y", "z"]), ["x", "y", "z"]),
        (pd.Index([7, 3, 9]), ["7", "3", "9"]),
        (pd.Index([7, 3, 9], name="parcel"), ["7", "3", "9"]),
        (
            pd.MultiIndex.from_tuples([("way", 1), ("way", 2), ("relation", 1)]),
            ["way-1", "way-2", "relation-1"],
        ),
        (pd.Index([0, 1, 0]), ["0", "1", "2"]),  # as `concat` leaves it
    ],
)
def test_the_index_gives_the_ids_unless_a_field_does(index, ids):
    assert areas(site_of(footprints().set_axis(index))) == dict(zip(ids, [40, 50, 60], strict=True))
    assert site_of(footprints(bldg_id=[*"abc"]).set_axis(index)).buildings.ids == [*"abc"]


def test_a_filtered_frame_of_faces_is_not_a_building_for_each_face(tmp_path):
    faces = gpd.read_file(write_layer(tmp_path / "a.gpkg", street()))
    tower = faces[faces.bldg_id == "tower"].drop(columns="bldg_id")
    assert areas(site_of(tower)) == {str(tower.index[0]): 64}
    assert areas(site_of(faces.set_index("bldg_id").rename_axis(None))) == {"house": 120, "tower": 64}


def test_a_series_and_a_frame_with_no_crs():
    series = footprints().geometry
    assert areas(site_of(series, height_field=("9",))) == {"0": 40, "1": 50, "2": 60}
    bare = footprints().set_crs(None, allow_override=True)
    with pytest.raises(DataError, match="<GeoDataFrame>: it does not say what CRS"):
        site_of(bare)
    assert_same(site_of(bare, crs=BOLZANO.crs), site_of(footprints()))


def test_two_frames_do_not_share_their_row_numbers():
    north = footprints()
    north.geometry = north.translate(0, 15)
    assert len(site_of(footprints(), north).building_numbers) == 6
    assert list(site_of(footprints(), context=north).building_numbers) == ["0", "1", "2"]


def test_geojson_is_in_degrees_by_default(tmp_path):
    footprints(bldg_id=[*"abc"]).to_crs(4326).to_file(tmp_path / "a.geojson")
    collection = json.loads((tmp_path / "a.geojson").read_text())
    del collection["crs"]
    site = site_of(collection)
    assert_same(site, site_of(tmp_path / "a.geojson"))
    assert ("the CRS", "EPSG:4326", "default") in [(a.what, a.value, a.basis) for a in site.notes.assumptions]
    feature = collection["features"][1]
    assert areas(site_of(feature)) == {"b": 50}
    assert areas(site_of(feature["geometry"], height_field=("9",))) == {"0": 50}


def test_geojson_takes_the_option_then_its_crs_member():
    collection = json.loads(footprints().to_json())
    assert areas(site_of(collection)) == {"0": 40, "1": 50, "2": 60}
    assert site_of(collection, crs="EPSG:32633").frame.longitude == pytest.approx(17.35, abs=0.01)
    del collection["crs"]
    with pytest.raises(DataError, match=r"does not say what CRS.*--crs"):
        site_of(collection)
    assert site_of(collection, crs=BOLZANO.crs).notes.warnings == []


def test_a_shapely_box_in_metres_is_not_taken_for_degrees():
    with pytest.raises(DataError, match="<Polygon>: it does not say what CRS"):
        site_of(shapely.box(0, 0, 10, 8), height_field=("9",))
    site = site_of(shapely.box(0, 0, 10, 8), height_field=("9",), crs="+proj=tmerc +lat_0=46 +datum=WGS84")
    assert areas(site) == {"0": 80}
    assert site.notes.warnings == []


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (pd.DataFrame({"height": [3]}), "no active geometry column"),
        ({"type": "Topology"}, "not laid out as GeoJSON .its type is 'Topology'"),
        ({"type": "FeatureCollection", "features": [3]}, "not laid out as GeoJSON"),
        ({"type": "FeatureCollection", "features": []}, "no usable building"),
        ({"type": "Polygon", "coordinates": [[0, 0], [1, 0], [1, 1]]}, "geometry of record 0"),
        (shapely.Point(11, 46), "no polygons"),
        (footprints().iloc[:0], "no usable building"),
        (trimesh.Trimesh(), "no triangles"),
        (trimesh.Trimesh(np.eye(3), [[0, 1, 5]], process=False), "vertex that does not exist"),
        (street_mesh(), "--origin"),
    ],
)
def test_what_cannot_be_buildings_is_refused(given, message):
    with pytest.raises(DataError, match=message):
        site_of(given)


def test_a_mesh_and_a_scene(tmp_path):
    street_mesh().export(tmp_path / "a.obj")
    assert_same(site_of(street_mesh(), **ORIGIN), site_of(tmp_path / "a.obj", **ORIGIN))
    scene = trimesh.Scene()
    scene.add_geometry(street_mesh(["house"]), "house")
    scene.add_geometry(street_mesh(["tower"]), "tower", transform=np.diag([2.0, 1, 1, 1]))
    assert areas(site_of(scene, **ORIGIN)) == {"house": 120, "tower": 128}


def test_a_mesh_with_y_up():
    mesh = street_mesh(["tower"]).apply_transform(trimesh.transformations.rotation_matrix(0.5, [0, 0, 1]))
    mesh.vertices = mesh.vertices[:, [0, 2, 1]] * [1, 1, -1]
    with pytest.raises(DataError, match=r"z is up in most meshes\. Pass --up-axis y"):
        site_of(mesh, **ORIGIN)
    assert areas(site_of(mesh, up_axis="y", **ORIGIN)) == {"0": 64}


def test_context_and_planned_buildings(tmp_path):
    house = write_cityjson(tmp_path / "a.city.json", {"house": box(0, 20, 8, 28, 6)})
    footprints().to_file(tmp_path / "b.gpkg")
    site = site_of(house, context=footprints())
    assert_same(site, site_of(house, context=tmp_path / "b.gpkg"))
    assert site.origins == [house.resolve()]

    # Longitude and latitude if it can be; else the buildings' CRS.
    for place in Place(crs="EPSG:4326"), BOLZANO:
        planned = snapshot(rectangle(0, 0, 10, 10, place))
        after = change_site(site_of(house), Change(add=(planned,), add_height=("30",))).after
        assert after.buildings.ids == ["house", "planned-1"]
        assert after.anchors[1] - after.anchors[0] == pytest.approx([1, -19, 24], abs=0.01)
        assert after.origins == [house.resolve()]


@pytest.mark.parametrize("field", [None, "elev"])
def test_terrain_points(tmp_path, field):
    xy = np.random.default_rng(0).uniform(-200, 200, (200, 2))
    path = write_points(tmp_path / "a.gpkg", np.column_stack([xy, 100 + 0.1 * xy[:, 0]]), field=field)
    points = gpd.read_file(path)
    site = site_of(footprints(), dtm=points)
    assert_same(site, site_of(footprints(), dtm=path))
    assert site.roofs.centre[:, 2] == pytest.approx([100.5 + 5, 102.5 + 6, 104.5 + 7], abs=0.01)
    assert site.surfaces.kind.tolist().count(Kind.WALL) == 12
    assert site.origins == []
    as_geojson = site_of(footprints(), dtm=json.loads(points.to_json(to_wgs84=True)))
    assert as_geojson.roofs.centre == pytest.approx(site.roofs.centre, abs=0.01)


def test_contour_lines():
    lines = [shapely.LineString(BOLZANO.to_map([(x, -90, 0), (x, 90, 0)])[:, :2]) for x in (-100, 20, 100)]
    contours = gpd.GeoDataFrame({"level": [90, 102, 110]}, geometry=lines, crs=BOLZANO.crs)
    with pytest.raises(DataError, match=r"<GeoDataFrame>: the points have no Z.*level"):
        site_of(footprints(), dtm=contours)
    site = site_of(footprints(), dtm=contours, height_field=("height", "level"))
    assert site.roofs.centre[:, 2] == pytest.approx([100.5 + 5, 102.5 + 6, 104.5 + 7], abs=0.01)


@pytest.mark.parametrize(
    ("dtm", "message"),
    [
        (footprints(), "must be points or contour lines"),
        (street_mesh(), "must be points or contour lines"),
        ({"type": "LineString", "coordinates": [[0, 0]]}, "geometry of record 0"),
    ],
)
def test_what_cannot_be_terrain_is_refused(dtm, message):
    with pytest.raises(DataError, match=message):
        site_of(footprints(), dtm=dtm)


def test_geopandas_is_not_imported():
    code = "import sys, roofsun.site.loading, roofsun.readers.geo_objects; print('geopandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
