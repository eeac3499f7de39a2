"""Weather as a pandas DataFrame, the way pvlib returns it."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from planes import OPEN, PLANES, PVLIB_DATA, open_planes, totals

import roofsun

TMY3 = PVLIB_DATA / "723170TYA.CSV"
PVGIS = "tmy_45.000_8.000_2005_2023"


def assert_same_planes(city, frame, expected, tolerance):
    results = city.analyze(weather=frame, **OPEN)
    found = results.faces.drop_duplicates("bldg_id").set_index("bldg_id").kwh_m2
    assert (found / expected - 1).abs().max() < tolerance
    assert not [warning for warning in results.summary["warnings"] if "<DataFrame>" in warning]


@pytest.fixture(scope="module")
def greensboro(tmp_path_factory):
    return open_planes(tmp_path_factory.mktemp("greensboro"), -79.95, 36.1)


@pytest.fixture(scope="module")
def from_file(greensboro):
    return totals(greensboro, weather=TMY3)


@pytest.fixture(scope="module")
def tmy3():
    return pvlib.iotools.read_tmy3(TMY3)[0]


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(lambda frame: frame, id="months of different years"),
        pytest.param(lambda frame: frame.sort_index(), id="sorted by time"),
        pytest.param(lambda frame: frame.tz_convert("America/New_York"), id="with summer time"),
        pytest.param(lambda _: pvlib.iotools.read_tmy3(TMY3, coerce_year=1990)[0], id="one year"),
        pytest.param(lambda _: pvlib.iotools.read_tmy3(TMY3, coerce_year=2020)[0], id="a leap year"),
        pytest.param(
            lambda _: pvlib.iotools.read_tmy3(TMY3, coerce_year=1990)[0].shift(freq="-1h"), id="hour-starting"
        ),
    ],
)
def test_a_tmy3_frame_gives_what_its_file_does(greensboro, from_file, tmy3, change):
    assert_same_planes(greensboro, change(tmy3), from_file, 0.001)


def test_a_frame_with_no_time_zone_gets_the_clock_that_fits(greensboro, from_file, tmy3):
    with pytest.warns(roofsun.RoofsunWarning, match="the end of each row, in the site's standard time"):
        found = totals(greensboro, weather=tmy3.tz_localize(None))
    assert (found / from_file - 1).abs().max() < 0.001


def test_air_data_is_read_and_names_that_only_begin_alike_are_not(greensboro, tmy3):
    face = greensboro.building("flat").faces[0]
    series = face.timeseries(weather=tmy3, no_shading=True)
    assert series.temp_air.mean() == pytest.approx(tmy3.temp_air.mean(), abs=0.01)
    assert series.wind_speed.mean() == pytest.approx(tmy3.wind_speed.mean(), abs=0.01)
    decoys = tmy3[["ghi", "dni_extra", "wind_direction"]]
    assert face.timeseries(weather=decoys, no_shading=True).equals(
        face.timeseries(weather=tmy3[["ghi"]], no_shading=True)
    )


@pytest.mark.parametrize(
    ("name", "place", "read"),
    [
        ("ITA_Bolzano.160200_IGDG.epw", (11.33, 46.47), pvlib.iotools.read_epw),
        (f"{PVGIS}.csv", (8, 45), pvlib.iotools.read_pvgis_tmy),
        (f"{PVGIS}.json", (8, 45), pvlib.iotools.read_pvgis_tmy),
    ],
)
def test_epw_and_pvgis_frames_give_what_their_files_do(data, tmp_path, name, place, read):
    city = open_planes(tmp_path, *place)
    path = data / "weather" / name
    assert_same_planes(city, read(path)[0], totals(city, weather=path), 0.002)


def clear_sky(times, delay="0min"):
    """The clear sky at Greensboro, `delay` after each of the times, and its sum on `PLANES` by pvlib."""
    site = pvlib.location.Location(36.1, -79.95)
    moments = times + pd.Timedelta(delay)
    sun = site.get_solarposition(moments)
    sky = site.get_clearsky(moments, solar_position=sun.assign(apparent_zenith=sun.zenith))
    hours = (times[1] - times[0]) / pd.Timedelta("1h")
    light = sun.zenith, sun.azimuth, sky.dni, sky.ghi, sky.dhi
    w_m2 = {
        name: pvlib.irradiance.get_total_irradiance(*angles, *light, albedo=0.2).poa_global.sum()
        for name, angles in PLANES.items()
    }
    return sky.set_axis(times), pd.Series(w_m2) * hours / 1000


@pytest.mark.parametrize(("step", "delay"), [("1h", "0min"), ("1h", "11min"), ("10min", "0min")])
def test_a_clear_sky_frame_gives_pvlibs_planes_even_if_its_instants_lie_past_the_hour(
    greensboro, step, delay
):
    times = pd.date_range("2023-03-01", "2023-04-01", freq=step, tz="America/New_York", inclusive="left")
    frame, expected = clear_sky(times, delay)
    found = totals(greensboro, weather=frame, model="isotropic", start="2023-03-01", end="2023-04-01")
    assert (found / expected - 1).abs().max() < 0.015
    assert found["east"] / found["west"] == pytest.approx(expected["east"] / expected["west"], rel=0.01)


def test_means_whose_dni_is_derived_at_the_end_of_the_hour_stay_means(greensboro, from_file, tmy3):
    sine = pvlib.tools.cosd(pvlib.solarposition.get_solarposition(tmy3.index, 36.1, -79.95).zenith)
    dni = ((tmy3.ghi - tmy3.dhi) / sine).where(sine > 0.1, 0).clip(upper=1300)
    assert_same_planes(greensboro, tmy3.assign(dni=dni), from_file, 0.001)


def test_instants_over_a_row_from_their_times_are_named(greensboro):
    frame, _ = clear_sky(pd.date_range("2023-03-01", periods=240, freq="h", tz="UTC"), "70min")
    with pytest.warns(roofsun.RoofsunWarning, match="the instant 70 min after its time in UTC"):
        greensboro.analyze(weather=frame, building="flat")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda f: f.reset_index(drop=True), "index holds int64 values, not times"),
        (lambda f: pd.concat({"here": f}), "its index is a MultiIndex"),
        (lambda f: pd.concat({"here": f}, axis=1), "its columns are a MultiIndex"),
        (lambda f: f.set_axis(f.index.where(np.arange(len(f)) != 4)), "row 5 has no time"),
        (lambda f: f[:2], "only 2 rows"),
        (lambda f: f[["temp_air", "dni_extra"]], r"no column of irradiance \(columns: temp_air, dni_extra\)"),
        (lambda f: f[["ghi", "ghi"]], "2 columns named 'ghi'"),
        (lambda f: f.assign(ghi="dark"), "column 'ghi': 'dark' is not a number"),
        (lambda f: f[["dni"]], "It needs ghi"),
        (lambda f: f[["ghi"]] / 1000, "put their unit in the column's name"),
        (lambda f: f[:700].shift(freq="5h"), "--weather-zone"),
    ],
)
def test_a_frame_that_is_wrong_is_refused(greensboro, tmy3, change, message):
    with pytest.raises(roofsun.DataError, match=message):
        greensboro.analyze(weather=change(tmy3), building="flat")
