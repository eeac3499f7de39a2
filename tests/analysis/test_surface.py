"""`roofsun surface` on rasters."""

import numpy as np
import pytest
import rasterio
from scenes import Place, gable, solid, sun_at, write_cityjson, write_footprints, write_raster

import roofsun

# A grid whose north is true north, so that pixels line up with the scene.
TRUE = Place(crs="+proj=tmerc +lon_0=11.35 +lat_0=46.5 +datum=WGS84")
WINTER = "2023-01-20T12:25"


def block(x, y, x0, y0, x1, y1):
    return (x > x0) & (x < x1) & (y > y0) & (y < y1)


def house(x, y):
    return block(x, y, -6, -4, 6, 4) * (8 - 0.75 * np.abs(y))


def street(x, y):
    return 20 * block(x, y, -3, 0, 3, 6) + 22 * block(x, y, -20, -24, 20, -20)


@pytest.fixture
def run(tmp_path):
    """Returns the results, and a function that reads a raster by name."""

    def analyse(height, place=TRUE, reach_m=26, **options):
        dsm = (
            height if not callable(height) else write_raster(tmp_path / "dsm.tif", height, reach_m, 1, place)
        )
        results = roofsun.surface(dsm, output=tmp_path / "out", overwrite=True, linke=3, **options)

        def read(name):
            with rasterio.open(tmp_path / "out" / results.summary["rasters"][name]) as raster:
                return raster.read().squeeze()

        return results, read

    return analyse


@pytest.mark.parametrize(
    "place", [TRUE, Place(crs="EPSG:32633"), Place(crs="EPSG:3857")], ids=["true", "turned", "stretched"]
)
def test_a_roof_gets_what_its_vector_model_gets(run, tmp_path, place):
    footprints = write_footprints(
        tmp_path / "f.gpkg", [(-6, -4, 6, 4, {"id": "a"}), (500, 0, 510, 5, {"id": "far"})], place
    )
    results, _ = run(house, place, footprints=footprints, no_facades=True)
    vector = (
        roofsun.load(write_cityjson(tmp_path / "a.json", {"a": solid(gable())}))
        .analyze(linke=3)
        .buildings.iloc[0]
    )
    (row,) = results.buildings.itertuples()
    assert (row.area_m2, row.kwh) == pytest.approx(
        (vector.area_m2, vector.kwh), rel=0.01 if place is TRUE else 0.08
    )
    assert row.class0_m2 + row.class3_m2 == pytest.approx(row.area_m2, rel=0.1)
    assert "1 footprints have no pixel" in results.summary["warnings"][0]


def test_parts_and_months_add_up_and_no_data_stays_empty(run):
    _, read = run(lambda x, y: np.where(x > 20, np.nan, house(x, y)))
    total = read("kwh_m2")
    assert np.isnan(total[:, 46:]).all()
    assert not np.isnan(total[:, :46]).any()
    for parts in read("beam") + read("diffuse") + read("reflected"), read("kwh_m2_monthly").sum(axis=0):
        assert parts[:, :46] == pytest.approx(total[:, :46], rel=1e-4)
    assert read("sun_hours_monthly").sum(axis=0)[:, :46] == pytest.approx(read("sun_hours")[:, :46], rel=1e-4)
    assert read("shadow_share_monthly")[11, 20, 26] > 0.8 > 0.1 > read("shadow_share")[50, 2]
    assert 0.5 < read("sky_view")[21, 26] < 0.7


def test_shadows_on_the_ground_and_on_a_wall_match_trigonometry(run):
    results, read = run(street, at=WINTER)
    altitude, azimuth = sun_at(WINTER)
    drop = np.tan(altitude) / -np.cos(azimuth)
    columns = results.faces.query("170 < azimuth < 190 and -1 < y < 1")
    assert len(columns) >= 4
    assert columns.shadow_m.to_numpy() == pytest.approx(22 - 20 * drop, abs=1)
    cells = results.cells[results.cells.face_id.isin(columns.face_id)]
    assert cells.z[cells.sunlit == 0].max() == pytest.approx(22 - 20 * drop, abs=1)
    _, read = run(lambda x, y: 6 * block(x, y, -20, -24, 20, -20), at=WINTER)
    assert (read("sunlit")[:46, 26] == 0).sum() == pytest.approx(6 / drop, abs=1)


def test_a_slanting_wall_keeps_its_true_area_and_azimuth(run):
    turn = np.radians(30)
    results, _ = run(
        lambda x, y: (
            10
            * block(
                x * np.cos(turn) - y * np.sin(turn), x * np.sin(turn) + y * np.cos(turn), -15, -15, 15, 15
            )
        ),
        at=WINTER,
    )
    wall = results.faces.query("195 < azimuth < 225")
    assert results.faces.area_m2.sum() == pytest.approx(1200, rel=0.04)
    assert wall.azimuth.median() == pytest.approx(210, abs=2)
    assert wall.sunlit.mean() > 0.99


def test_tiles_boxes_and_tiled_files_change_nothing(run, tmp_path):
    whole = run(street, no_facades=True)[1]("kwh_m2")
    assert run(street, no_facades=True, tile_size=20)[1]("kwh_m2") == pytest.approx(whole, rel=0.002)
    assert run(street, no_facades=True, bbox=(-5, -10, 5, 10))[1]("kwh_m2") == pytest.approx(
        whole[16:36, 21:31], rel=0.002
    )
    for k, centre in enumerate([(x, y) for x in (-13, 13) for y in (-13, 13)]):
        write_raster(tmp_path / f"tile{k}.tif", street, 13, 1, TRUE, centre)
    assert run(str(tmp_path / "tile*.tif"), no_facades=True)[1]("kwh_m2") == pytest.approx(whole, rel=0.002)


def test_representative_days_stand_in_for_the_year(run):
    year, days = (
        run(house, reach_m=10, representative_days=flag)[0].summary["totals"]["kwh"] for flag in (False, True)
    )
    assert days != year
    assert days == pytest.approx(year, rel=0.01)


def test_orientation_rasters(run):
    _, read = run(
        lambda x, y: 40 * block(x, y, 2, -14, 14, -2),
        orientation=True,
        no_facades=True,
        shadow_limits="0.3:0.6",
        min_patch=200,
    )
    behind, clear = (26, 26), (50, 2)
    assert read("best_az")[behind] > 200
    assert read("best_az")[clear] == pytest.approx(180, abs=8)
    assert (read("equator_best")[behind], read("equator_best")[34, 34]) == (0, 1)
    assert read("best_tilt_monthly")[11][clear] > 60 > 20 > read("best_tilt_monthly")[5][clear]
    assert (read("best_kwh_m2") >= read("kwh_m2") * 0.9999).all()
    assert (read("siting")[clear], read("siting")[27, 34]) == (2, 0)


def test_gothenburg_with_its_canopy_and_weather(cli, data):
    folder, box = data / "gothenburg", "147740,6398680,147800,6398740"
    arguments = [
        "surface",
        folder / "DSM_KRbig.tif",
        "--weather",
        data / "weather/GBG_TMY_1977.txt",
        "--bbox",
        box,
        "--no-facades",
    ]
    cli(*arguments, "-o", "bare")
    cli(
        *arguments,
        "--canopy",
        folder / "CDSM_KRbig.asc",
        "--format",
        "gpkg",
        "--footprints",
        folder / "buildings.shp",
        "-o",
        "green",
    )
    bare, green = (roofsun.open_results(name).summary["totals"]["kwh_m2"] for name in ("bare", "green"))
    assert 0.4 * bare < green < 0.9 * bare < 970


def test_what_cannot_work_is_named(cli, tmp_path):
    dsm = write_raster(tmp_path / "dsm.tif", house, 10, 1)
    far = write_footprints(tmp_path / "far.shp", [(900, 0, 910, 5, {"id": "a"})])
    assert "no footprint lies on the surface" in cli("surface", dsm, "--footprints", far, status=1).stderr
    assert (
        "--crs EPSG"
        in cli("surface", write_raster(tmp_path / "b.tif", house, 10, 1, crs=None), status=1).stderr
    )
    assert "misses the surface" in cli("surface", dsm, "--bbox", "0,0,1,1", status=2).stderr
