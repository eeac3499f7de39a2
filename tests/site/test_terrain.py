"""Terrain and horizon files: one ridge in every form, and the ways they go wrong."""

import json
import tracemalloc

import numpy as np
import pytest
import rasterio
from scenes import BOLZANO, Place, box, write_cityjson, write_points, write_raster

import roofsun


def ridge(x, y):
    """Level, then rising to 200 m between 200 and 600 m to the south."""
    return np.clip((-y - 200) / 2, 0, 200) + 0 * x


RIDGE_DEG = np.degrees(np.arctan(195 / 600))
GRID = np.stack(np.meshgrid(*[np.arange(-1000.0, 1001, 50)] * 2), axis=-1).reshape(-1, 2)
POINTS = np.column_stack([GRID, ridge(*GRID.T)])


@pytest.fixture
def house(tmp_path):
    return write_cityjson(tmp_path / "a.city.json", {"a": box(-0.5, -0.5, 0.5, 0.5, 5)})


def terrain_deg(*files, **options):
    return roofsun.load(*files, **options).building("a").faces[0].skyline().terrain


def sees_the_ridge(*files, **options):
    skyline = terrain_deg(*files, **options)
    assert skyline[180] == pytest.approx(RIDGE_DEG, abs=0.4)
    assert skyline[np.r_[0:90, 270:360]].max() == 0


@pytest.mark.parametrize("crs", ["EPSG:32632", "EPSG:4326", "EPSG:3035"])
def test_a_geotiff_in_any_crs(house, tmp_path, crs):
    sees_the_ridge(house, write_raster(tmp_path / "a.tif", ridge, 1200, 10, Place(crs=crs)))


def test_an_ascii_grid(house, tmp_path):
    sees_the_ridge(house, write_raster(tmp_path / "a.asc", ridge, 1000, 20, driver="AAIGrid"))


@pytest.mark.parametrize("field", [None, "elev", "mystery"])
def test_points_with_z_or_a_field(house, tmp_path, field):
    path = write_points(tmp_path / "a.shp", POINTS, Place(crs="EPSG:4326"), field)
    if field == "mystery":
        with pytest.raises(roofsun.DataError, match="--height-field"):
            roofsun.load(house, path)
    sees_the_ridge(house, path, height_field=field if field == "mystery" else None)


def xyz_text(separator=" ", decimal="."):
    rows = [
        ["x", "y", "z"],
        *([f"{v:.2f}".replace(".", decimal) for v in row] for row in BOLZANO.to_map(POINTS)),
    ]
    return "".join(separator.join(row) + "\n" for row in rows)


SAVED = {
    "plain": lambda: xyz_text().encode(),
    "bom and crlf": lambda: xyz_text(",").replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 and tabs": lambda: xyz_text("\t").encode("utf-16"),
    "latin-1 title, semicolons, decimal commas": lambda: f"Gelände 2024;;\n\n{xyz_text(';', ',')};;\n".encode(
        "latin-1"
    ),
}


@pytest.mark.parametrize("saved", SAVED)
def test_xyz_as_people_save_it(house, tmp_path, saved):
    (tmp_path / "a.xyz").write_bytes(SAVED[saved]())
    sees_the_ridge(house, tmp_path / "a.xyz", dtm_crs=BOLZANO.crs)


def test_a_bad_line_or_a_missing_crs_is_named(house, tmp_path):
    (path := tmp_path / "a.xyz").write_text(xyz_text())
    with pytest.raises(roofsun.DataError, match="pass --dtm-crs EPSG:32632"):
        roofsun.load(house, path)
    path.write_text(xyz_text().replace("200.00\n", "200 m\n", 1))
    with pytest.raises(roofsun.DataError, match="line 2,"):
        roofsun.load(house, path, dtm_crs=BOLZANO.crs)


def test_tiles_meet_without_a_seam(house, tmp_path):
    (tmp_path / "tiles").mkdir()
    for k, centre in enumerate([(x, y) for x in (-500, 500) for y in (-500, 500)]):
        write_raster(tmp_path / f"tiles/{k}.tif", ridge, 520, 10, centre=centre)
    sees_the_ridge(house, tmp_path / "tiles")


def test_a_fine_terrain_covers_the_coarse_one_around_it(house, tmp_path):
    coarse = write_raster(
        tmp_path / "coarse.tif", lambda x, y: ridge(x, y) + 40 * (np.hypot(x, y) < 60), 1000, 20
    )
    sees_the_ridge(house, [coarse, write_raster(tmp_path / "fine.tif", ridge, 120, 1)])


@pytest.mark.parametrize(
    ("mark", "declared"), [(-3.4e38, True), (32767, True), (-9999, False), (np.nan, False)]
)
def test_no_data_casts_no_shadow_below_sea_level(tmp_path, mark, declared):
    place = Place(35.5, 31.5, "EPSG:32636", -400)
    house = write_cityjson(tmp_path / "a.city.json", {"a": box(-0.5, -0.5, 0.5, 0.5, 5)}, place)
    hole = np.nan if declared else mark + 400
    dtm = write_raster(
        tmp_path / "a.tif",
        lambda x, y: np.where(y > 90, hole, ridge(x, y)),
        1000,
        10,
        place,
        nodata=mark if declared else None,
    )
    sees_the_ridge(house, dtm)


@pytest.mark.parametrize("offset_m", [-47, 47])
def test_another_height_datum_is_reported_with_its_offset(house, tmp_path, offset_m):
    dtm = write_raster(tmp_path / "a.tif", ridge, 1000, 10, Place(height_m=offset_m))
    with pytest.raises(roofsun.DataError, match=f"--dtm-offset {-offset_m}.0"):
        roofsun.load(house, dtm)
    sees_the_ridge(house, dtm, dtm_offset=-offset_m)


def test_a_huge_raster_is_read_by_window(house, tmp_path):
    """6.4 GB of samples, of which the file stores those near the house."""
    x, y, _ = BOLZANO.to_map([0, 0, 0])
    profile = {
        "count": 1,
        "dtype": "float32",
        "crs": BOLZANO.crs,
        "nodata": -9999,
        "tiled": True,
        "sparse_ok": True,
    }
    corner = rasterio.Affine(0.1, 0, x - 2000, 0, -0.1, y + 2000)
    with rasterio.open(
        tmp_path / "a.tif", "w", width=40_000, height=40_000, transform=corner, **profile
    ) as raster:
        heights = np.zeros((1024, 1024), np.float32)
        heights[712:] = 25  # from 20 m south of the house
        raster.write(heights, 1, window=((19_488, 20_512), (19_488, 20_512)))
    terrain_deg(house)
    tracemalloc.start()
    skyline = terrain_deg(house, tmp_path / "a.tif")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert skyline[180] == pytest.approx(45, abs=3)  # a cliff is blurred over the lattice's metre
    assert peak < 300e6


AZIMUTHS = np.arange(0, 360, 15)
HORIZON = 10 + 8 * np.sin(np.radians(AZIMUTHS))
FROM_SOUTH = list(zip(AZIMUTHS - 180, HORIZON.round(2), strict=True))
HORIZONS = {
    "plain.csv": "azimuth,elevation\n"
    + "".join(f"{a},{e:.2f}\n" for a, e in zip(AZIMUTHS, HORIZON, strict=True)),
    "german.csv": "Azimut;Höhe\n"
    + "".join(f"{a};{e:.2f}\n".replace(".", ",") for a, e in zip(AZIMUTHS, HORIZON, strict=True)),
    "upload.txt": "".join(f"{e:.2f}\n" for e in HORIZON),
    "pvgis.csv": "Latitude (deg.): 46.5\nLongitude (deg.): 11.35\n\nA\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\n"
    + "".join(f"{a}.0\t\t{e}\t\t0.0\t\t0.0\n" for a, e in FROM_SOUTH)
    + "\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\nPVGIS (c) European Union, 2001-2025\n",
    "pvgis.json": json.dumps(
        {"outputs": {"horizon_profile": [{"A": float(a), "H_hor": e} for a, e in FROM_SOUTH]}}
    ),
}


@pytest.mark.parametrize("name", HORIZONS)
def test_horizon_files(house, tmp_path, name):
    (tmp_path / name).write_text(HORIZONS[name], "utf-8")
    assert terrain_deg(house, horizon=tmp_path / name)[AZIMUTHS].to_numpy() == pytest.approx(
        HORIZON, abs=0.15
    )


def test_a_bad_first_row_is_not_taken_for_a_title(load, tmp_path):
    (path := tmp_path / "horizon.csv").write_text("azimuth,elevation\nabout 0,40\n90,5\n180,5\n270,5\n")
    with pytest.raises(roofsun.DataError, match="line 2, 'about 0,40'"):
        load({"a": box(0, 0, 2, 2, 3)}, horizon=path)
