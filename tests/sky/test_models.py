"""Every sky model, against pvlib, published formulas and measurements; and time series."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from planes import OPEN, PLANES, PVLIB_DATA, face_of, holzkirchen_errors, open_planes, pvlib_errors, totals
from scenes import Place, plane, solid, street, write_cityjson, write_raster

import roofsun
from roofsun.sky.models import MODELS
from roofsun.sky.sun import sun_vectors

TMY = PVLIB_DATA / "723170TYA.CSV"


@pytest.mark.parametrize("model", ["isotropic", "haydavies", "klucher", "perez"])
def test_open_planes_match_pvlib(tmp_path, model):
    assert pvlib_errors(tmp_path, model).abs().max() < 0.005


def test_the_default_model_matches_measured_walls(data, tmp_path):
    errors = holzkirchen_errors(tmp_path, data / "holzkirchen/vertical_planes.csv")
    assert errors.bias.abs().max() < 0.06
    assert errors.rmse.max() < 35


@pytest.fixture(scope="module")
def lund(tmp_path_factory):
    return open_planes(tmp_path_factory.mktemp("lund"), 13.2249, 55.6957)


def lund_fu_rich(folder, transmissivity, proportion):
    """kWh/m² on a flat plane and on one tilted 40° to the south."""
    path = write_cityjson(
        folder / "a.city.json",
        {"a": [plane(0, 180)], "b": [plane(40, 180)]},
        Place(13.2249, 55.6957, "EPSG:3006"),
    )
    settings = {"transmissivity": transmissivity, "diffuse_proportion": proportion, "no_shading": True}
    return roofsun.load(path).analyze(model="fu-rich", **settings).faces.kwh_m2.tolist()


@pytest.mark.parametrize(("parameters", "arcgis"), [((0.5, 0.3), [800, 940]), ((0.55, 0.33), [990, 1150])])
def test_fu_rich_matches_arcgis_for_lund(tmp_path, parameters, arcgis):
    assert lund_fu_rich(tmp_path, *parameters) == pytest.approx(arcgis, rel=0.04)


@pytest.mark.parametrize(
    ("day", "rise", "end"),
    [("2015-01-17", "08:25", "16:12"), ("2015-06-11", "03:25", "20:50"), ("2015-12-10", "08:25", "15:36")],
)
def test_sunrise_and_sunset_in_lund(lund, day, rise, end):
    """Almanacs time the refracted upper limb, which shows with the centre 0.833° under the horizon."""
    minutes = pd.date_range(f"{day} 00:00+01:00", periods=1440, freq="min")
    sine = sun_vectors((minutes - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy(), 13.2249, 55.6957)[
        :, 2
    ]
    up = minutes[sine > np.sin(np.radians(-0.833))]
    assert abs(up[0] - pd.Timestamp(f"{day} {rise}+01:00")) <= pd.Timedelta("3min")
    assert abs(up[-1] - pd.Timestamp(f"{day} {end}+01:00")) <= pd.Timedelta("3min")
    hours = lund.analyze(
        start=minutes[0], end=minutes[-1], step="1min", building="flat", **OPEN
    ).faces.sun_hours[0]
    assert hours == pytest.approx((sine > 0).sum() / 60, abs=0.03)


def test_kumar_and_koronakis_follow_their_formulas(lund):
    moment = pd.Timestamp("2023-04-10 10:00Z")
    sun = pvlib.solarposition.spa_python(pd.DatetimeIndex([moment]), 55.6957, 13.2249).iloc[0]
    sine, (tilt, azimuth) = np.sin(np.radians(sun.elevation)), PLANES["steep"]
    top, mass = (
        1367 * (1 + 0.0344 * np.cos(2 * np.pi * 100 / 365)),
        np.sqrt(1229 + (614 * sine) ** 2) - 614 * sine,
    )
    passed = 0.56 * (np.exp(-0.65 * mass) + np.exp(-0.095 * mass))
    expected = [
        top * passed * pvlib.irradiance.aoi_projection(tilt, azimuth, sun.zenith, sun.azimuth),
        top * (0.271 - 0.294 * passed) * 0.75 * sine,
        0.2 * top * (0.271 + 0.706 * passed) * 0.25 * sine,
    ]
    faces = {
        m: lund.analyze(at=moment, model=m, no_shading=True).faces.set_index("bldg_id")
        for m in ("kumar", "koronakis")
    }
    assert faces["kumar"].loc["steep", ["beam", "diffuse", "reflected"]].tolist() == pytest.approx(
        expected, rel=1e-3
    )
    assert faces["koronakis"].diffuse["steep"] == pytest.approx(
        faces["koronakis"].diffuse["flat"] * 2.5 / 3, rel=1e-4
    )


def test_a_wall_gets_the_known_share_of_an_overcast_sky(lund):
    diffuse = (
        lund.analyze(model="fu-rich-overcast", **OPEN)
        .faces.drop_duplicates("bldg_id")
        .set_index("bldg_id")
        .diffuse
    )
    assert diffuse["north"] / diffuse["flat"] == pytest.approx(
        0.396, abs=0.001
    )  # the CIE's vertical sky component


@pytest.fixture(scope="module")
def greensboro(tmp_path_factory):
    return open_planes(tmp_path_factory.mktemp("greensboro"), -79.95, 36.1)


def test_fu_rich_fitted_to_weather_gives_its_beam_and_diffuse(greensboro):
    fitted, real = (
        greensboro.analyze(weather=TMY, model=m, building="flat", no_shading=True)
        for m in ("fu-rich", "isotropic")
    )
    parts = ["beam", "diffuse"]
    assert fitted.faces[parts].to_numpy() == pytest.approx(real.faces[parts].to_numpy(), rel=0.003)
    parameters = {name: fitted.summary["sky"][name] for name in ("transmissivity", "diffuse_proportion")}
    assert totals(greensboro, model="fu-rich", **parameters)["flat"] == pytest.approx(fitted.faces.kwh_m2[0])


@pytest.mark.parametrize("model", MODELS)
def test_a_time_series_sums_to_the_total(town, model):
    building = town.building("terrace-05")
    series, total = building.timeseries(model=model), building.analyze(model=model).buildings.iloc[0]
    assert len(series) == 8760
    assert np.isfinite(series).all(axis=None)
    assert (series >= 0).all(axis=None)
    parts = ["beam", "diffuse", "reflected"]
    assert (series[parts].sum() / 1000).tolist() == pytest.approx(total[parts].tolist(), rel=1e-3)


def test_a_cells_series_and_a_finer_one(town):
    face = town.building("market").faces[0]
    cells = face.analyze().cells
    darkest = cells.loc[cells.kwh_m2.idxmin()]
    assert face.timeseries(cell=darkest.cell).poa_global.sum() / 1000 == pytest.approx(
        darkest.kwh_m2, rel=1e-3
    )
    fine = face.timeseries("2023-12-01", "2023-12-02", step="10min")
    instant = face.analyze(at=fine.index[75]).faces.iloc[0]
    assert len(fine) == 144
    assert (fine.poa_global.iloc[75], fine.shaded.iloc[75]) == pytest.approx(
        (instant.w_m2, 1 - instant.sunlit), rel=1e-3
    )
    assert 0.1 < instant.sunlit < 0.9


def test_a_series_feeds_pvlib_as_it_is(greensboro):
    series = face_of(greensboro, "roof").timeseries(weather=TMY, no_shading=True)
    heat = pvlib.temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"]["open_rack_glass_glass"]
    system = pvlib.pvsystem.PVSystem(
        surface_tilt=35,
        module_parameters={"pdc0": 1000, "gamma_pdc": -0.004},
        inverter_parameters={"pdc0": 1000},
        temperature_model_parameters=heat,
    )
    chain = pvlib.modelchain.ModelChain(
        system, pvlib.location.Location(36.1, -79.95), aoi_model="physical", spectral_model="no_loss"
    )
    assert 0.85 < chain.run_model_from_poa(series).results.ac.sum() / series.poa_global.sum() < 0.96
    assert {"temp_air", "wind_speed"} <= set(series)


def test_albedo_from_a_raster_is_that_of_the_ground_each_face_sees(tmp_path):
    roofs = {
        name: [plane(60, azimuth, 1, (x, 0, 6))]
        for name, azimuth, x in [("s", 180, -20), ("n", 0, 0), ("e", 90, 20)]
    }
    city = roofsun.load(
        write_cityjson(tmp_path / "a.city.json", {name: solid(faces) for name, faces in roofs.items()})
    )
    snow = write_raster(tmp_path / "snow.tif", lambda x, y: np.where(y < 0, 0.8, 0.1), 400, 1)
    seen = city.analyze(albedo=snow).faces.reflected / city.analyze(albedo=1).faces.reflected
    assert seen.tolist() == pytest.approx([0.8, 0.1, 0.45], abs=0.03)


def test_an_albedo_raster_in_per_cent_or_elsewhere_is_named(tmp_path):
    city = roofsun.load(write_cityjson(tmp_path / "a.city.json", street()))
    with pytest.raises(roofsun.DataError, match="albedo runs from 0 to"):
        city.analyze(albedo=write_raster(tmp_path / "a.tif", lambda x, y: 20, 100, 10))
    with pytest.raises(roofsun.DataError, match="no value under any building"):
        city.analyze(albedo=write_raster(tmp_path / "b.tif", lambda x, y: 0.2, 100, 10, centre=(5000, 0)))
