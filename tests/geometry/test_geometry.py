"""Planes, cells and the repair of rings."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import BOLZANO, box, flat, gable, solid, street, write_citygml, write_cityjson, write_layer

import roofsun
from roofsun.geometry.cells import cell_outlines, cut_cells
from roofsun.geometry.polygons import Polygons


@settings(max_examples=60)
@given(
    st.integers(0, 10**6), st.floats(0, 90), st.sampled_from([0.3, 1.0, 7.0]), st.sampled_from([0.02, 1, 9])
)
def test_cells_tile_any_face(seed, tilt, size_m, radius_m):
    random = np.random.default_rng(seed)
    angle = (np.arange(12) + random.uniform(0, 0.9, 12)) * np.pi / 6
    star = np.column_stack([np.cos(angle), np.sin(angle)]) * random.uniform(0.4, 1, (12, 1)) * radius_m
    shape = shapely.Polygon(
        star, [shapely.get_coordinates(shapely.box(*np.array([-1, -1, 1, 1]) * radius_m / 8))]
    )
    level, _ = Polygons.from_shapely(np.array([shapely.force_3d(shape)]))
    cos, sin = np.cos(np.radians(tilt)), np.sin(np.radians(tilt))
    slope = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
    face = level.with_xyz(level.xyz @ slope)

    cells = cut_cells(face, size_m)
    assert cells.area_m2.sum() == pytest.approx(shape.area, rel=1e-6)
    assert 0 < cells.area_m2.min() <= cells.area_m2.max() <= size_m**2 * 1.041
    assert shapely.intersects_xy(shape.buffer(1e-6), *(cells.xyz @ slope.T)[:, :2].T).all()
    outlines, owner = cell_outlines(cells, face)
    drawn = shapely.area(outlines.with_xyz(outlines.xyz @ slope.T).to_shapely())
    assert np.bincount(owner, drawn, len(cells)) == pytest.approx(cells.area_m2, abs=1e-5 * size_m**2)


def test_a_published_face_has_its_published_area_tilt_and_true_azimuth(tmp_path):
    """Giunta (2014): 30.26 m² on the grid, whose scale there is 1.0000; grid azimuth 278.54°."""
    ring = [
        (678732.9804, 5151107.7099, 272.2390),
        (678727.0665, 5151103.0419, 270.2730),
        (678728.4145, 5151113.6668, 270.18),
    ]

    class OnTheGrid:
        crs, to_map = "EPSG:32632", staticmethod(np.array)

    face = roofsun.load(write_layer(tmp_path / "a.shp", {"a": [[ring]]}, OnTheGrid)).building("a").faces[0]
    assert (face.area_m2, face.tilt, face.azimuth) == pytest.approx((30.26, 20.87, 280.23), abs=0.01)


@pytest.mark.parametrize("write", [write_layer, write_cityjson])
def test_a_hole_has_no_cells_and_lets_light_through(tmp_path, write):
    ring = [flat(-10, -10, 10, 10, 6)[0], flat(-5, -5, 5, 5, 6)[0][::-1]]
    path = tmp_path / ("a.shp" if write is write_layer else "a.city.json")
    results = roofsun.load(write(path, {"ring": [ring], "shed": [flat(-1, 2, 1, 4, 3)]})).analyze(
        at="2023-06-21T13:15"
    )
    assert results.faces.area_m2.tolist() == pytest.approx([300, 4], rel=1e-3)
    assert results.faces.sunlit.tolist() == [1, 1]


BROKEN = {
    "fewer than three": [[(30, 0, 5), (34, 0, 5)]],
    "no area": [[(30, 0, 5), (32, 0, 5), (34, 0, 5)]],
    "missing or impossible": [[(30, 0, 5), (34, 0, -1e30), (34, 4, 5)]],
}


@pytest.mark.parametrize("reason", BROKEN)
def test_one_broken_face_is_listed_and_skipped(tmp_path, reason):
    path = write_citygml(tmp_path / "a.gml", {"good": box(0, 0, 5, 5, 5), "bad": [BROKEN[reason]]})
    with pytest.warns(roofsun.RoofsunWarning, match=reason):
        results = roofsun.load(path).analyze()
    assert results.faces.bldg_id.tolist() == ["good"]
    (fault,) = results.summary["skipped"]
    assert (fault["file"], fault["feature"]) == (str(path), "building bad")
    assert reason in fault["reason"]


def test_a_bow_tie_and_a_warped_roof_are_repaired_and_listed(tmp_path):
    tie, warped = (
        [[(0, 0, 5), (4, 4, 5), (4, 0, 5), (0, 4, 5)]],
        [[(20, 0, 5), (30, 0, 5.4), (30, 10, 5), (20, 10, 5.4)]],
    )
    results = roofsun.load(write_layer(tmp_path / "a.gpkg", {"tie": [tie], "warped": [warped]})).analyze()
    assert results.buildings.area_m2.tolist() == pytest.approx([8, 100], rel=1e-3)
    assert [fault["reason"][:12] for fault in results.summary["repaired"]] == ["a ring cross", "a roof is ov"]


def test_an_unclosed_ring_is_read(tmp_path):
    path = write_citygml(tmp_path / "a.gml", {"a": [flat(0, 0, 5, 4, 5)]})
    last = " ".join(f"{v:.9f}" for v in BOLZANO.to_map([0, 0, 5]))
    text = path.read_text()
    assert f" {last}<" in text
    path.write_text(text.replace(f" {last}<", "<"))
    assert roofsun.load(path).building("a").faces[0].area_m2 == pytest.approx(20, rel=1e-3)


def totals(folder, scene):
    city = roofsun.load(write_cityjson(folder / "a.city.json", scene, semantics=False))
    return city.analyze(surfaces="roofs,walls").buildings.set_index(["bldg_id", "kind"]).kwh.sort_index()


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    scene = street() | {"shed": solid(gable(-14, 3, 6, 5, 2.5, 1))}
    return scene, totals(tmp_path_factory.mktemp("plain"), scene)


@given(st.randoms(use_true_random=False), st.booleans(), st.sampled_from([0, 0.5, 1]), st.floats(-300, 300))
def test_order_winding_position_and_triangulation_change_no_total(
    plain, tmp_path, random, cut, rewound, shift_m
):
    scene, expected = plain
    changed = {}
    for name in random.sample(list(scene), len(scene)):
        rings = [
            np.roll(ring, random.randrange(4), axis=0) + np.array([shift_m, -shift_m / 3, 0])
            for (ring,) in scene[name]
        ]
        rings = [ring[corners] for ring in rings for corners in ([0, 1, 2], [0, 2, 3])] if cut else rings
        changed[name] = [
            [ring[::-1] if random.random() < rewound else ring] for ring in random.sample(rings, len(rings))
        ]
    error = (totals(tmp_path, changed) / expected - 1).abs().groupby("kind").max(skipna=False)
    assert error["roof"] < 0.002
    assert error["wall"] < 0.01  # the ground before a wall is sampled at a few points


def test_triangles_of_one_plane_become_one_face(tmp_path):
    halves = [[[ring[k] for k in corners]] for (ring,) in gable() for corners in ([0, 1, 2], [0, 2, 3])]
    faces = roofsun.load(write_layer(tmp_path / "a.shp", {"a": halves})).building("a").faces
    assert [face.area_m2 for face in faces] == pytest.approx([60, 60], rel=1e-3)


def test_a_face_given_twice_counts_once(tmp_path):
    results = roofsun.load(write_layer(tmp_path / "a.shp", {"a": gable() * 2})).analyze()
    assert results.summary["totals"]["gross_m2"] == pytest.approx(120, rel=1e-3)
    assert results.faces.shade_loss.max() == 0
