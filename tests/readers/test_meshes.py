"""A mesh's unit, its vertical, and what in it is ground or tree."""

import json
from pathlib import Path

import numpy as np
import pytest
import trimesh
from pyproj import Transformer
from scenes import box, flat, gable, solid

from roofsun import DataError
from roofsun.geometry.planes import fit_planes
from roofsun.options import Inputs
from roofsun.readers.buildings.model import Role
from roofsun.site.loading import load_site

CASES = Path(__file__).parents[1] / "data/models"
ORIGIN = {"crs": "EPSG:4326", "origin": (11.5, 48.1, 500)}
HOUSE = solid(gable(length=10))  # two roofs of 10 × 5 m
HOUSES = [*HOUSE, *solid(gable(x=20, length=10))]


def site_of(path, **options):
    return load_site([str(path)], [], Inputs(**ORIGIN | options))


def roof_m2(site):
    return pytest.approx(site.roofs.area_m2.sum(), rel=1e-3)


def roof_normals(site):
    return fit_planes(site.surfaces.polygons.take(site.roofs.row)).normal


def basis_of(site, what):
    return next((a.value, a.basis) for a in site.notes.assumptions if a.what == what)


def write_obj(path, objects, matrix=None, header="", keyword="o"):
    lines, count = [header], 0
    for name, faces in objects.items():
        lines.append(f"{keyword} {name}" if name else "")
        for (ring,) in faces:
            points = np.array(ring, float) @ (np.eye(3) if matrix is None else matrix).T
            lines += [f"v {x:.6f} {y:.6f} {z:.6f}" for x, y, z in points]
            lines.append("f " + " ".join(str(count + k + 1) for k in range(len(ring))))
            count += len(ring)
    path.write_text("\n".join(lines) + "\n")
    return path


def triangles(faces):
    return np.array(
        [[ring[0], *ring[k : k + 2]] for (ring,) in faces for k in range(1, len(ring) - 1)], float
    )


def write_gltf(path, corners, change=lambda header: None):
    """`corners` have z up."""
    mesh = trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners[..., [0, 2, 1]] * [1, 1, -1]))
    header = json.loads(trimesh.exchange.gltf.export_gltf(mesh, embed_buffers=True)["model.gltf"])
    change(header)
    path.write_text(json.dumps(header))
    return path


def turn(degrees, axis):
    return trimesh.transformations.rotation_matrix(np.radians(degrees), axis)[:3, :3]


def test_inches_are_warned_of_and_can_be_given():
    (warning,) = site_of(CASES / "house_inches.obj").notes.warnings
    assert "fit cm or in. Pass --mesh-unit" in warning
    site = site_of(CASES / "house_inches.obj", mesh_unit="in")
    assert roof_m2(site) == 100 and not site.notes.warnings


def test_only_millimetres_fit():
    site = site_of(CASES / "house_mm.obj")
    (warning,) = site.notes.warnings
    assert "unit is taken as mm" in warning and "--mesh-unit" in warning
    assert roof_m2(site) == 90


@pytest.mark.parametrize(
    ("comment", "unit_m", "unit"),
    [
        ("# File units = inches", 0.0254, "in"),
        ("# This file uses centimeters as units for non-parametric coordinates.", 0.01, "cm"),
        ("# Units: feet", 0.3048, "ft"),
    ],
)
def test_an_exporter_names_the_unit(tmp_path, comment, unit_m, unit):
    site = site_of(write_obj(tmp_path / "a.obj", {"": HOUSE}, np.eye(3) / unit_m, comment))
    assert roof_m2(site) == 100 and not site.notes.warnings
    assert basis_of(site, "the mesh's unit") == (unit, "file")


def test_a_crs_in_feet(tmp_path):
    new_york = {"crs": "EPSG:2263+6360", "origin": (985_000, 200_000, 30)}
    assert roof_m2(site_of(CASES / "house_inches.obj", mesh_unit="in", **new_york)) == 100
    on_map = [[np.array(ring) / 0.3048 + new_york["origin"]] for (ring,) in HOUSE]
    path = write_obj(tmp_path / "a.obj", {"": on_map}, header="# File units = feet")
    site = site_of(path, crs=new_york["crs"], origin=None)
    assert roof_m2(site) == 100 and not site.notes.warnings
    assert (
        "leave out --mesh-unit"
        in site_of(path, crs="EPSG:32118", origin=None, mesh_unit="ft").notes.warnings[0]
    )


def test_a_comment_that_cannot_be_right(tmp_path):
    site = site_of(write_obj(tmp_path / "a.obj", {"": HOUSE}, header="# File units = centimeters"))
    assert roof_m2(site) == 100
    assert "does not fit the file's own cm" in site.notes.warnings[0]


@pytest.mark.parametrize(("scale", "message"), [(200, "could be cm or in"), (1e5, "fits no unit")])
def test_sizes_that_are_refused(tmp_path, scale, message):
    with pytest.raises(DataError, match=f"{message}.*--mesh-unit"):
        site_of(write_obj(tmp_path / "a.obj", {"": HOUSE}, np.eye(3) * scale))


def test_a_scale_model_is_warned_of(tmp_path):
    site = site_of(write_obj(tmp_path / "a.obj", {"": HOUSE}, np.eye(3) / 20))
    assert "Export it at full scale" in site.notes.warnings[0]


@pytest.mark.parametrize(
    "faces",
    [
        box(0, 0, 63, 63, 417),
        box(0, 0, 1000, 500, 35),
        [face for k in range(30) for face in box(60 * k, 0, 60 * k + 60, 60, 30 + 200 * (k == 9))],
        [*box(0, 0, 100, 80, 12), *box(30, 30, 60, 60, 150, foot=12)],
    ],
    ids=["skyscraper", "factory", "district", "podium"],
)
def test_large_buildings_in_metres_pass(tmp_path, faces):
    site = site_of(write_obj(tmp_path / "a.obj", {"": faces}, turn(45, [0, 0, 1])))
    assert not site.notes.warnings and site.terrain is None


def test_a_named_ground_plane():
    site = site_of(CASES / "site_with_ground.obj")
    assert sorted(site.buildings.ids) == ["house_a", "house_b"]
    assert roof_m2(site) == 200 and not site.notes.warnings
    assert site.terrain.heights(np.array([[-20.0, -20.0]])) == pytest.approx(500)
    assert basis_of(site, "a surface of 6,300 m²")[0] == "the ground"
    assert [(count["held"], count["left_out"]) for count in site.notes.objects] == [(3, {"ground": 1})]


def welded_ground():
    """A lattice that has a hole under each of `HOUSES`, and their corners as nodes."""
    xs, ys = [-30, -5, 5, 15, 25, 50], [-30, -4, 4, 30]
    cells = [(i, j) for i in range(5) for j in range(3) if (i, j) not in ((1, 1), (3, 1))]
    return [flat(xs[i], ys[j], xs[i + 1], ys[j + 1], 0) for i, j in cells]


SLOPE = [[[(-30, -30, -5), (50, -30, -5), (50, 30, 7), (-30, 30, 7)]]]
PLANE = [flat(-30, -30, 50, 30, 0)]


@pytest.mark.parametrize(
    ("objects", "height_m"),
    [
        ({"": HOUSES + PLANE}, 0),
        ({"a": HOUSES, "b": SLOPE}, -3),
        ({"buildings": HOUSES + welded_ground()}, 0),
        ({"": HOUSES + box(-30, -30, 50, 30, 0, foot=-0.5)}, 0),
        ({"a": HOUSES, "Gelände": box(-30, -30, 50, 30, 0, foot=-9)}, 0),
        ({"": [*HOUSES, *PLANE, flat(-30, 10, 50, 16, 0.02)]}, 0),
    ],
    ids=["plane", "slope", "welded", "slab", "block", "road"],
)
def test_ground_is_no_building(tmp_path, objects, height_m):
    site = site_of(write_obj(tmp_path / "a.obj", objects))
    assert len(site.buildings.ids) == 2
    assert roof_m2(site) == 200 and not site.notes.warnings
    assert site.terrain.heights(np.array([[0.0, -20.0]])) == pytest.approx(500 + height_m, abs=0.1)


def test_a_roof_that_may_be_ground_is_warned_of(tmp_path):
    faces = HOUSES + solid(gable(y=15)) + box(-30, -30, 50, 30, 0, foot=-9)
    (warning,) = site_of(write_obj(tmp_path / "a.obj", {"": faces})).notes.warnings
    assert "4,800 m² is taken as a roof" in warning


def test_ground_that_may_be_a_roof_is_warned_of(tmp_path):
    objects = {"a": HOUSES, "b": PLANE, "c": box(80, 0, 90, 10, -14, foot=-20)}
    assert "reaches 20 m lower" in site_of(write_obj(tmp_path / "a.obj", objects)).notes.warnings[0]
    objects["roof"] = objects.pop("b")
    assert site_of(write_obj(tmp_path / "a.obj", objects)).terrain is None


@pytest.mark.parametrize("keyword", ["o", "g"])
def test_trees_by_name(tmp_path, keyword):
    objects = {"Oak_Tree_House": HOUSE, "Trees.001": box(10, 0, 14, 4, 9, foot=3)}
    site = site_of(write_obj(tmp_path / "a.obj", objects, keyword=keyword))
    assert site.buildings.roles.tolist() == [Role.BUILDING, Role.VEGETATION]
    assert roof_m2(site) == 100


def test_terrain_alone_still_shades_as_context(tmp_path):
    hill = write_obj(tmp_path / "b.obj", {"terrain": SLOPE})
    site = site_of(write_obj(tmp_path / "a.obj", {"": HOUSE}), context=(str(hill),))
    assert site.buildings.roles.tolist() == [Role.BUILDING, Role.OBSTACLE]


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_impossible_vertices_cost_only_their_faces(tmp_path):
    strays = [[[(0, 0, 5), (1, 0, 5), (x, 1, 5)]] for x in (np.nan, 1e300)]
    site = site_of(write_obj(tmp_path / "a.obj", {"": HOUSES + PLANE + strays}))
    assert roof_m2(site) == 200 and len(site.notes.faults) == 2


def test_a_concave_roof_keeps_its_area(tmp_path):
    ring = [(10, 0, 6), (10, 4, 6), (4, 4, 6), (4, 10, 6), (0, 10, 6), (0, 0, 6)]
    assert roof_m2(site_of(write_obj(tmp_path / "a.obj", {"": solid([[ring]])}))) == 64


@pytest.mark.parametrize("faces", [HOUSE, gable(length=10)], ids=["house", "roof"])
@pytest.mark.parametrize("bearing", [90, 30])
def test_a_ridge_is_not_the_vertical(tmp_path, faces, bearing):
    site = site_of(write_obj(tmp_path / "a.obj", {"": faces}, turn(bearing, [0, 0, 1])))
    assert roof_normals(site)[:, 2] == pytest.approx([0.8, 0.8], abs=1e-3)
    assert not site.notes.warnings


def test_a_gabled_house_on_its_side_is_refused(tmp_path):
    path = write_obj(tmp_path / "a.obj", {"": HOUSE}, turn(-90, [1, 0, 0]))
    with pytest.raises(DataError, match="Pass --up-axis y"):
        site_of(path)
    assert roof_m2(site_of(path, up_axis="y")) == 100


def assert_roofs_face_north_and_south(site):
    assert roof_m2(site) == 200
    assert np.abs(roof_normals(site)) == pytest.approx(np.tile([0, 0.6, 0.8], (4, 1)), abs=2e-3)


def test_a_tile_in_earth_centred_axes():
    site = site_of(CASES / "tile_earth_axes.glb", origin=(5.85, 50.84, 100))
    assert_roofs_face_north_and_south(site)
    (warning,) = site.notes.warnings
    assert "plumb near 50.84" in warning
    assert "its walls lean" in site_of(CASES / "tile_earth_axes.glb", up_axis="y").notes.warnings[0]


@pytest.mark.parametrize("by_extension", [True, False])
def test_a_tile_that_says_where_it_is(tmp_path, by_extension):
    to_earth = Transformer.from_pipeline(
        "+inv +proj=topocentric +ellps=WGS84 +lon_0=151.2 +lat_0=-33.9 +h_0=40"
    )
    x, y, z = centre = to_earth.transform(0, 0, 0)
    corners = np.stack(to_earth.transform(*triangles(HOUSES).reshape(-1, 3).T), axis=-1) - centre

    def place(header):
        if by_extension:
            header["extensions"] = {"CESIUM_RTC": {"center": centre}}
        else:
            next(node for node in header["nodes"] if "mesh" in node)["translation"] = [x, z, -y]

    site = site_of(write_gltf(tmp_path / "a.gltf", corners.reshape(-1, 3, 3), place), crs=None, origin=None)
    assert_roofs_face_north_and_south(site)
    assert (site.frame.longitude, site.frame.latitude) == pytest.approx((151.2, -33.9), abs=1e-3)
    assert site.buildings.foot_m == pytest.approx([40, 40], abs=0.01)
    assert not site.notes.warnings


def test_a_leaning_mesh_with_no_north_is_refused(tmp_path):
    lean = turn(40, [1, 2, 0])
    block = write_gltf(tmp_path / "a.gltf", triangles(box(0, 0, 10, 10, 10)) @ lean.T)
    for path in block, write_obj(tmp_path / "a.obj", {"": HOUSES}, lean):
        with pytest.raises(DataError, match="none of its axes is vertical"):
            site_of(path)


@pytest.mark.parametrize(
    ("feature", "part", "entry"),
    [
        ("Draco", "primitive", {"extensions": {"KHR_draco_mesh_compression": {"bufferView": 0}}}),
        ("meshopt", "header", {"extensionsRequired": ["EXT_meshopt_compression"]}),
        ("quantised", "position", {"normalized": True}),
        ("sparse", "position", {"sparse": {}}),
        ("GPU instancing", "node", {"extensions": {"EXT_mesh_gpu_instancing": {}}}),
        ("triangle fans", "primitive", {"mode": 6}),
    ],
)
def test_gltf_that_cannot_be_decoded_is_refused(tmp_path, feature, part, entry):
    def change(header):
        primitive = header["meshes"][0]["primitives"][0]
        position = header["accessors"][primitive["attributes"]["POSITION"]]
        parts = {"header": header, "primitive": primitive, "position": position, "node": header["nodes"][0]}
        parts[part].update(entry)

    with pytest.raises(DataError, match=f"it uses {feature}"):
        site_of(write_gltf(tmp_path / "a.gltf", triangles(HOUSE), change))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [("a.glb", "glTF", "damaged"), ("a.dae", "<COLLADA", "damaged"), ("a.obj", "v 0 0 0", "no triangles")],
)
def test_broken_files(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(DataError, match=message):
        site_of(tmp_path / name)
