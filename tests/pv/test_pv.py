"""Orientation, layout and yield."""

import numpy as np
import pandas as pd
import pvlib
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from planes import PVLIB_DATA
from PySAM import Pvwattsv8
from scenes import BOLZANO, Place, box, flat, plane, solid, write_cityjson

import roofsun
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.geometry.cells import Cells
from roofsun.geometry.polygons import Polygons
from roofsun.irradiance import orientation
from roofsun.irradiance.integrate import sum_cells
from roofsun.options import Settings
from roofsun.pv import systems
from roofsun.pv.fields import LOSSES

TMY = PVLIB_DATA / "723170TYA.CSV"
GREENSBORO = Place(-79.95, 36.1, "+proj=tmerc +lon_0=-79.95 +lat_0=36.1 +datum=WGS84", 273)
CLEAR = {"allow_clear_sky": True}
SHED = {"shed": box(-0.5, -0.5, 0.5, 0.5, 3)}


def test_the_best_plane_is_that_of_a_search_by_the_degree(load, tmp_path):
    tower = {"tower": box(4, -22, 22, -4, 40)}
    best = load(SHED | tower).best_orientation(*BOLZANO.to_map([0, 0, 0])[:2], 6)
    year = best.loc["year"]
    assert year.azimuth > 200
    assert (best.kwh_m2 >= best.flat_kwh_m2).all()
    assert best.tilt["m12"] > best.tilt["m06"] + 20

    # Each plane as a cell at that point, traced and summed as any roof is.
    city = load(SHED | tower)
    analysis = FaceAnalysis(city._loaded.cache, Settings())
    planes = orientation.Orientations(*np.mgrid[0:71, 150:271].reshape(2, -1))
    point = analysis.site.frame.to_local(BOLZANO.to_map([[0, 0, 6]]))
    cells = Cells.at_points(point.repeat(len(planes.tilt_deg), axis=0), planes.normals)
    searched = sum_cells(analysis.site_sky.at(np.zeros(3)), cells, analysis.scene((0, 0))).by_cell.total
    assert year.kwh_m2 == pytest.approx(searched.max(), rel=0.002)


def test_the_best_plane_faces_the_equator_in_the_open(load):
    sydney = (
        load(SHED, place=Place(151.2, -33.9, "EPSG:32756"))
        .building("shed")
        .faces[0]
        .best_orientation()
        .loc["year"]
    )
    assert min(sydney.azimuth, 360 - sydney.azimuth) < 6
    table = load(SHED).orientations()
    top = table[table.best == 1]
    assert table.loc[table.kwh_m2.idxmax()].azimuth == 180
    assert (top.kwh_m2 >= 0.99 * table.kwh_m2.max()).all()
    assert 5 < len(top) < 60


def test_at_the_foot_of_a_shaft_flat_is_best(load):
    shaft = {
        str(k): box(*corners, 30)
        for k, corners in enumerate([(-3, -3, 3, -2), (-3, 2, 3, 3), (-3, -2, -2, 2), (2, -2, 3, 2)])
    }
    best = (
        load(SHED | shaft).building("shed").faces[0].best_orientation(albedo=0, model="isotropic").loc["year"]
    )
    assert best.tilt < 10
    assert best.kwh_m2 >= best.flat_kwh_m2 > 0


def pvwatts(tilt, azimuth, array_type, gcr=0.01):
    """kWh/kWp from NREL's PVWatts, for Greensboro."""
    hourly, about = pvlib.iotools.read_tmy3(TMY, coerce_year=2023)
    times = hourly.index - pd.Timedelta("30min")
    model = Pvwattsv8.default("PVWattsNone")
    columns = {
        "dn": hourly.dni,
        "df": hourly.dhi,
        "gh": hourly.ghi,
        "tdry": hourly.temp_air,
        "wspd": hourly.wind_speed,
    }
    columns |= {name: getattr(times, name) for name in ("year", "month", "day", "hour", "minute")}
    place = {
        "lat": about["latitude"],
        "lon": about["longitude"],
        "tz": about["TZ"],
        "elev": about["altitude"],
    }
    model.SolarResource.assign(
        {
            "solar_resource_data": place | {k: list(map(float, v)) for k, v in columns.items()},
            "use_wf_albedo": 0,
            "albedo": [0.2] * 12,
        }
    )
    design = {"tilt": tilt, "azimuth": azimuth, "array_type": array_type, "gcr": gcr, "system_capacity": 10}
    model.SystemDesign.assign(design | {"module_type": 0, "losses": 11, "dc_ac_ratio": 1.15, "inv_eff": 96})
    model.execute()
    return model.Outputs.ac_annual / 10


def pvwatts_errors(folder):
    """Ours ÷ PVWatts's − 1 for open roofs, and for one row on a flat roof."""
    angles = [(30, 180), (45, 100), (20, 260)]
    scene = {str(k): [plane(*pair, 5, (300 * k, 0, 9))] for k, pair in enumerate(angles)} | {
        "row": [flat(-400, 0, -390, 2, 9)]
    }
    found = roofsun.load(write_cityjson(folder / "a.city.json", scene, GREENSBORO)).pv(
        weather=TMY, row_tilt=25, model="perez"
    )
    return found.faces.kwh_kwp.to_numpy() / [*(pvwatts(*pair, 1) for pair in angles), pvwatts(25, 180, 0)] - 1


def test_an_open_roof_yields_what_pvwatts_says(tmp_path):
    errors = pvwatts_errors(tmp_path)
    assert np.abs(errors).max() < 0.015
    # Modules close over a roof run hotter than rows, and by as much as in PVWatts.
    assert np.ptp(errors) < 0.008


def row_shade(folder):
    """The share of a year's beam that an inner row loses: ours, and by pvlib's closed form."""
    city = roofsun.load(write_cityjson(folder / "a.city.json", {"a": [flat(-40, -4, 40, 4, 9)]}, GREENSBORO))
    # With no diffuse or reflected light, the loss to shade is the beam's.
    beam_only = {"clear_sky_index_beam": 1, "clear_sky_index_diffuse": 0, "albedo": 0, "linke": 3}
    modules = city.pv(row_tilt=35, row_spacing=1.6, min_yield=0, **beam_only).modules
    inner = modules[(modules.x.abs() < 5) & (modules.y > modules.y.min() + 1)]
    times = pd.date_range("2023-01-01 00:15", periods=17520, freq="30min", tz="Etc/GMT+5")
    sun = pvlib.solarposition.get_solarposition(times, 36.1, -79.95)
    beam = (
        roofsun.load(write_cityjson(folder / "b.city.json", {"a": [plane(35, 180)]}, GREENSBORO))
        .building("a")
        .timeseries(step="30min", exact=True, **beam_only)
        .beam
    )
    shaded = pvlib.shading.shaded_fraction1d(sun.zenith, sun.azimuth, 90, 35, collector_width=1.13, pitch=1.6)
    return inner.loss_shade.mean(), np.average(shaded.fillna(0), weights=beam)


def test_rows_shade_each_other_as_the_closed_form_says(tmp_path):
    ours, closed_form = row_shade(tmp_path)
    assert closed_form > 0.05
    assert ours == pytest.approx(closed_form, abs=0.003)


def test_rows_chosen_and_east_west(load):
    city = load({"a": box(0, 0, 14, 14, 6)})
    south, paired, lying = (city.pv(flat_layout=name, **CLEAR) for name in ("equator", "east-west", "flush"))
    assert set(south.modules.azimuth.round()) == {180}
    assert 6 <= south.modules.tilt[0] < south.faces.best_tilt[0]
    assert south.faces.best_az[0] == pytest.approx(180, abs=6)
    assert south.faces.loss_shade[0] < 0.04
    assert paired.modules.azimuth.round().value_counts().to_dict() == dict.fromkeys(
        [90, 270], len(paired.modules) / 2
    )
    assert len(south.modules) < len(paired.modules) < len(lying.modules)
    with pytest.raises(roofsun.UsageError, match="own depth"):
        city.pv(row_spacing=0.5, **CLEAR)


def test_a_rectangle_holds_the_modules_of_arithmetic(load):
    city = load({"a": [plane(30, 180, 6)]})  # 5.4 m within the setback
    counts = {
        way: city.pv(mounting=way, module_size="1,1.7", module_power=350, **CLEAR).faces.modules[0]
        for way in ("portrait", "landscape")
    }
    assert counts == {"portrait": 5 * 3, "landscape": 3 * 5}
    assert city.pv(setback=2, **CLEAR).modules.empty  # room for one, which would be a stray


def test_partial_shade_costs_more_than_its_area_and_dark_modules_go(load):
    city = load(
        {
            "a": solid([plane(30, 180, 8, (0, 0, 6))]),
            "pole": box(-0.2, -5, 0.2, -4.6, 14),
            "wall": box(4, -9, 5, 4, 16),
        }
    )
    every, good = (city.building("a").pv(min_yield=least, **CLEAR) for least in (0, 1050))
    face = every.faces.iloc[0]
    assert face.loss_part > 0.02
    assert face.kwh_kwp == pytest.approx(face.open_kwhm2 * np.prod(1 - face[LOSSES].astype(float)), rel=1e-3)
    assert every.modules.kwh_kwp.min() < 1050 <= good.modules.kwh_kwp.min()
    assert len(good.modules) < len(every.modules)


def test_a_fixed_efficiency(load):
    face = load({"a": [plane(30, 180, 6)]}).pv(efficiency="13%", **CLEAR).faces.iloc[0]
    assert face.pv_kwh == pytest.approx(0.13 * face.kwh_m2 * face.pv_m2, rel=1e-3)


@given(st.integers(0, 10**6), st.sampled_from([0, 4, 35]), st.sampled_from(["equator", "east-west", "flush"]))
def test_modules_stay_on_their_face_and_off_each_other_and_obstacles(tmp_path, seed, tilt, flat_layout):
    random = np.random.default_rng(seed)
    angle = (np.arange(7) + random.uniform(0, 0.8, 7)) * 2 * np.pi / 7
    outline = np.column_stack([np.cos(angle), np.sin(angle)]) * random.uniform(6, 11, (7, 1))
    hole, (x, y) = np.array([(1, 1), (1, 2.5), (2, 2.5), (2, 1)]), random.uniform(-3, -1, 2)
    rings = [np.column_stack([ring, 9 + ring[:, 1] * np.tan(np.radians(tilt))]) for ring in (outline, hole)]
    scene = {"a": [rings], "chimney": box(x, y, x + random.uniform(0.3, 3), y + 0.5, 11)}
    city = roofsun.load(write_cityjson(tmp_path / "a.city.json", scene, GREENSBORO))
    modules = (
        city.building("a").pv(flat_layout=flat_layout, min_yield=0, min_modules=2, step="1h", **CLEAR).modules
    )
    shapes = modules.geometry.to_numpy()
    assert len(shapes) > 10
    assert shapely.union_all(shapes).area == pytest.approx(shapely.area(shapes).sum())
    # Modules stand a little off the roof, which in plan takes a few centimetres from the setback.
    assert shapely.within(shapes, shapely.Polygon(outline, [hole]).buffer(-0.17)).all()
    assert shapely.distance(shapes, shapely.Polygon(scene["chimney"][0][0])).min() > 0.15
    assert (shapely.distance(shapes[:, None], shapes) < 2).sum(axis=1).min() >= 2
    corners = Polygons.from_shapely(shapes)[0].xyz.reshape(-1, 4, 3)
    assert np.linalg.norm(np.diff(corners[:, :3], axis=1), axis=2) == pytest.approx(
        np.tile([1.13, 1.72], (len(shapes), 1)), abs=1e-3
    )
    assert (
        corners[..., 2] - 9 - GREENSBORO.height_m - corners[..., 1] * np.tan(np.radians(tilt))
    ).min() > 0.05


@pytest.mark.parametrize("format", ["shp", "csv"])
def test_the_command_writes_modules_that_add_up(cli, samples, format):
    printed = cli(
        "pv",
        samples / "buildings.shp",
        "--clear-sky-index",
        "0.6",
        "--format",
        format,
        "--min-area",
        "70",
        "--tile-size",
        "100",
    ).stdout
    assert "1500 a kWp" in printed
    results = roofsun.open_results("roofsun-results")
    modules, faces, buildings = results.modules, results.faces, results.buildings
    assert (
        modules.groupby("face_id").size().to_dict()
        == faces.query("modules > 0").set_index("face_id").modules.to_dict()
    )
    totals = [table.pv_kwh.sum() for table in (modules, faces, buildings, results.tables["payback"])]
    totals += [buildings.filter(regex=r"^pv\d").sum(axis=None), results.tables["hours"].production_kwh.sum()]
    assert totals == pytest.approx([results.summary["pv"]["pv_kwh"]] * 6, rel=1e-5)
    assert {"kwh_m2", "best_tilt", "best_az", "kwp", "payback_y"} <= set(faces)


@pytest.mark.parametrize("name", ["723170TYA.CSV", "703165TY.csv"], ids=["Greensboro", "Alaska"])
def test_tilting_gains_less_than_the_bound_that_spares_dark_roofs(name):
    weather, about = pvlib.iotools.read_tmy3(PVLIB_DATA / name)
    middles = weather.index - pd.Timedelta("30min")
    sun = pvlib.solarposition.get_solarposition(middles, about["latitude"], about["longitude"]).set_index(
        weather.index
    )
    light = weather.dni, weather.ghi, weather.dhi, pvlib.irradiance.get_extra_radiation(weather.index)
    best = max(
        pvlib.irradiance.get_total_irradiance(
            tilt, 180, sun.zenith, sun.azimuth, *light, model="perez"
        ).poa_global.sum()
        for tilt in range(20, 70, 10)
    )
    assert 1 < best / weather.ghi.sum() < systems.MOST_YIELD_IN_ROWS / systems.MOST_YIELD_FLUSH
