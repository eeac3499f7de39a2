"""Laser scans: what is removed, the models made, and the roof planes found."""

import numpy as np
import pytest
import rasterio
from scans import compare_in_delft, compare_with_sample, write_las
from scenes import BOLZANO, write_footprints, write_raster

import roofsun

AT = {"at": "2023-06-21T12:00", "no_facades": True}


def test_the_sample_town_is_found_again_in_its_scan(tmp_path):
    results, share, errors = compare_with_sample(tmp_path, 10)
    assert share > 0.9
    assert errors.abs().max(skipna=False) < 0.05
    large = results.faces.query("area_m2 > 40 and tilt < 50")
    assert large.fit_m.to_numpy() == pytest.approx(0.04 * np.cos(np.radians(large.tilt.to_numpy())), rel=0.25)
    assert large.points_m2.median() == pytest.approx(10, rel=0.03)


def test_delft_agrees_with_its_3d_model(data):
    errors = compare_in_delft(data)
    assert len(errors) == 12
    assert errors.abs().median() < 0.05


def ground_points(density_m2=6, reach_m=30):
    return np.random.default_rng(0).uniform(
        [-reach_m, -reach_m, -0.03], [reach_m, reach_m, 0.03], (4 * reach_m**2 * density_m2, 3)
    )


def within(xyz, x0, y0, x1, y1):
    return (xyz[:, 0] > x0) & (xyz[:, 0] < x1) & (xyz[:, 1] > y0) & (xyz[:, 1] < y1)


def models(folder, path, **options):
    results = roofsun.surface(path, output=folder / "out", overwrite=True, save_models=True, **AT, **options)

    def height(name, x, y):
        """The highest pixel within a metre or so."""
        with rasterio.open(folder / f"out/{name}.tif") as raster:
            row, column = raster.index(*BOLZANO.to_map([x, y, 0])[:2])
            return raster.read(1)[row - 1 : row + 2, column - 1 : column + 2].max()

    return results.summary, height


def test_strays_go_but_chimneys_spires_and_stacks_stay(tmp_path):
    xyz = ground_points()
    x, y, z = xyz.T
    z += 8 * within(xyz, -25, -25, -10, -15) + 2.5 * within(xyz, -18, -20.5, -17, -19.5)
    z += within(xyz, 12, 12, 18, 18) * (38 - 6 * np.maximum(np.abs(x - 15), np.abs(y - 15)))
    z += 30 * within(xyz, -21, 19, -18.5, 21.5)
    wire = np.column_stack([np.linspace(-28, 28, 50), np.zeros(50), np.full(50, 14)])
    jib = np.random.default_rng(1).uniform([0, -12, 33], [28, -11, 34.5], (150, 3))
    strays = [(0, 22, 40), (-14, -18, 25), (5, 8, -6), (20, -25, 300)]
    points = np.vstack([xyz, wire, jib, strays])
    kind = np.append(np.where(points[:-1, 2] ** 2 < 0.01, 2, 1), 18)
    summary, height = models(tmp_path, write_las(tmp_path / "a.laz", BOLZANO.to_map(points), kind))
    assert summary["inputs"][0]["removed"] == {
        "noise": 1,
        "under_ground": 1,
        "birds": 2,
        "wires_and_cranes": 200,
    }
    found = [
        height("dsm", *spot) for spot in [(-17.5, -20), (-20, 20), (0, 0), (14, -11.5), (0, 22), (-13, -18)]
    ]
    assert found == pytest.approx([10.5, 30, 0, 0, 0, 8], abs=0.1)
    assert height("dsm", 15, 15) == z[within(xyz, 12, 12, 18, 18)].max().round(3).astype(np.float32)
    assert height("dtm", -17, -20) == pytest.approx(0, abs=0.1)


@pytest.fixture
def yard():
    """A house, and a tree that half of the pulses get through. Points, and their classes."""
    xyz = ground_points()
    xyz[:, 2] += 0.05 * xyz[:, 0]
    roof, crown = (
        within(xyz, -20, -5, -8, 5),
        (np.hypot(xyz[:, 0] - 12, xyz[:, 1]) < 6) & (np.arange(len(xyz)) % 2 == 0),
    )
    xyz[roof, 2] = 6
    xyz[crown, 2] += np.random.default_rng(2).uniform(9, 12, crown.sum())
    return BOLZANO.to_map(xyz), np.where(roof, 6, np.where(crown, 5, 2))


@pytest.mark.parametrize("form", ["classes", "buildings only", "no classes", "text tiles"])
def test_every_kind_of_scan_gives_the_three_models(tmp_path, yard, form):
    xyz, kind = yard
    stated = {"buildings only": np.where(kind == 5, 1, kind), "no classes": 0}.get(form, kind)
    path, options = write_las(tmp_path / "a.las", xyz, stated, later_echo=kind == 5), {}
    if form == "text tiles":
        for k, rows in enumerate(np.array_split(np.column_stack([kind, xyz, kind * 9]), 2)):
            np.savetxt(tmp_path / f"tile{k}.txt", rows, "%d %.2f %.2f %.2f %d")
        path, options = str(tmp_path / "tile*.txt"), {"crs": BOLZANO.crs}
    summary, height = models(tmp_path, path, **options)
    found = [
        height("dsm", -14, 0),
        height("dtm", -14, 0),
        height("dsm", 12, 0),
        height("canopy", 12, 0),
        height("canopy", -14, 0),
    ]
    assert found == pytest.approx([6, -0.7, 0.6, 12, 0], abs=0.4)
    assert any("no ground class" in warning for warning in summary["warnings"]) == (form == "no classes")


def test_doubtful_footprints_are_flagged_and_get_no_figures(cli, tmp_path, yard):
    xyz, kind = yard
    dark = within(xyz - BOLZANO.to_map([0, 0, 0]), -25, 12, -12, 26)
    rows = {
        "house": (-20, -5, -8, 5),
        "shed": (9, -3, 15, 3),
        "planned": (0, -25, 10, -15),
        "dark": (-23, 14, -14, 24),
        "far": (300, 0, 310, 9),
    }
    footprints = write_footprints(
        tmp_path / "f.shp", [(*corners, {"id": name}) for name, corners in rows.items()]
    )
    message = cli(
        "analyze", footprints, "--surface", write_las(tmp_path / "a.laz", xyz[~dark], kind[~dark], crs=None)
    ).stderr
    assert "4 of 5 footprints get no figures" in message
    assert "Its coordinates fit EPSG:32632" in message
    results = roofsun.open_results("roofsun-results")
    buildings = results.buildings.set_index("bldg_id")
    assert buildings.flag.dropna().to_dict() == {
        "shed": "under a tree",
        "planned": "not built",
        "dark": "too few points",
        "far": "outside the scan",
    }
    assert buildings.drop("house")[["kwh", "kwh_m2", "class"]].isna().all(axis=None)
    assert results.summary["totals"]["gross_m2"] == pytest.approx(120, rel=0.01)
    assert 0.002 < buildings.shade_loss["house"] < 0.05  # by the tree


def test_a_surface_model_gives_roof_planes_too(tmp_path):
    dsm = write_raster(
        tmp_path / "dsm.tif", lambda x, y: (np.abs(x) < 6) * (np.abs(y) < 4) * (8 - 0.75 * np.abs(y)), 30, 0.5
    )
    faces = (
        roofsun.load(write_footprints(tmp_path / "f.shp", [(-6, -4, 6, 4, {"id": "a"})]), surface=dsm)
        .analyze()
        .faces
    )
    assert faces.area_m2.tolist() == pytest.approx([60, 60], rel=0.03)
    assert faces.tilt.tolist() == pytest.approx([36.87] * 2, abs=0.3)
    assert faces.shade_loss.max() < 0.01


def test_what_cannot_work_is_named(cli, tmp_path, yard):
    scan = write_las(tmp_path / "a.laz", *yard, crs=None)
    assert "--crs EPSG" in cli("surface", scan, status=1).stderr
    far = write_footprints(tmp_path / "f.shp", [(900, 0, 910, 9, {"id": "a"})])
    assert "covers none of the footprints" in cli("analyze", far, "--surface", scan, status=1).stderr
    for path in scan, write_las(tmp_path / "b.las", *yard):
        path.write_bytes(path.read_bytes()[:-5000])
        assert "cut off" in cli("surface", path, "--crs", BOLZANO.crs, status=1).stderr
