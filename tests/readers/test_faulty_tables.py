"""Horizons, weather and electricity use that cannot be read as they are."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from scenes import BOLZANO, box, write_cityjson, write_footprints

import roofsun
from roofsun import DataError, RoofsunWarning, UsageError

SKY = {"clear_sky_index": 0.6, "no_shading": True, "building": "a"}
HOURS = pd.date_range("2023-01-01", periods=8760, freq="h")


@pytest.fixture(scope="module")
def houses(tmp_path_factory):
    scene = {"a": box(0, 0, 10, 8, 6), "b": box(30, 0, 40, 8, 6)}
    return write_cityjson(tmp_path_factory.mktemp("houses") / "a.city.json", scene)


@pytest.fixture(scope="module")
def city(houses):
    return roofsun.load(houses)


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "t.csv").write_text(text, "utf-8")
        return tmp_path / "t.csv"

    return save


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5;0\n8;120\n3;240\n", "an azimuth .* and then an elevation"),
        ('{"inputs": {}, "outputs": {"horizon_prof', "not a whole PVGIS horizon"),
        ("0;1,5\n1.200,5;2.5\n240;3,5\n", "both points and commas"),
    ],
)
def test_a_horizon_that_is_refused(houses, saved, text, expected):
    with pytest.raises(DataError, match=f"t.csv: .*{expected}"):
        roofsun.load(houses, horizon=saved(text))


def test_a_horizon_in_radians(houses, saved):
    with pytest.warns(RoofsunWarning, match=r"t.csv: the horizon has no point between 4.7° and 0°"):
        roofsun.load(houses, horizon=saved("0 0.1\n1.6 0.2\n3.1 0.1\n4.7 0.3\n"))


def table(times, column="demand (kWh)"):
    return f"time,{column}\n" + "".join(f"{time},0.5\n" for time in times)


@pytest.mark.parametrize(
    ("option", "text", "expected"),
    [
        ("demand", "house,demand (kWh)\na,3000\n", "no header with the column bldg_id"),
        ("demand", "bldg_id,demand (kWh)\nb,3000\na,3000,5\nc,10\n", "line 3 has 3 cells"),
        ("meter", "demand (kWh)\n1\n2\n3\n", "no table with a time column"),
        ("meter", table(HOURS[:9].insert(5, HOURS[4])), "2023-01-01 04:00"),
        ("meter", table([*HOURS[:9], "2023-02-30 09:00"]), "line 11.* is not a date and time such as"),
        ("meter", table([f"{HOURS[0]}+01:00", *HOURS[1:9]]), "a time with an offset like the others"),
        ("meter", table(HOURS[24:33].strftime("%d/%m/%Y %H:%M")), "day and month could be either way round"),
        ("meter", table([*HOURS[:9], "2023-01-01 08:30"]), "line 11 .* the rows change their spacing"),
        ("weather", "month,a,b\n" + "".join(f"{m},80,9\n" for m in range(1, 13)), "Name it ghi"),
        ("weather", "# STN,YYYYMMDD,HH,Q\n344,20230101,1,0\n344,20231301,2,0\n", "a valid date and hour"),
    ],
    ids=lambda value: value[:30],
)
def test_a_table_that_is_refused(city, saved, option, text, expected):
    with pytest.raises(DataError, match=f"t.csv: .*{expected}"):
        city.pv(**{option: saved(text)}, **SKY | ({"clear_sky_index": None} if option == "weather" else {}))


def test_a_gap_in_a_meters_readings_is_filled_and_told(city):
    readings = pd.Series(0.5, HOURS).drop(HOURS[1000:1030])
    with pytest.warns(RoofsunWarning, match="30 h have no reading"):
        results = city.pv(meter=readings, **SKY)
    assert results.buildings.demand_kwh[0] == pytest.approx(0.5 * 8760)


def test_a_building_that_the_demand_leaves_out_is_named(city):
    with pytest.warns(RoofsunWarning, match=r"1 buildings have no demand \(a\)"):
        city.pv(demand=pd.Series({"b": 3000}), **SKY)


def test_demand_from_an_attribute_that_is_absent_or_no_number(tmp_path):
    path = write_footprints(
        tmp_path / "a.gpkg", [(0, 0, 10, 8, {"bldg_id": "a", "height": 6, "use": "much"})]
    )
    with pytest.raises(UsageError, match=r"no attribute 'use'. Load them with keep_fields='use'"):
        roofsun.load(path).pv(demand="use", **SKY)
    with pytest.raises(DataError, match="Building a: its use is 'much', which is no yearly demand"):
        roofsun.load(path, keep_fields="use").pv(demand="use", **SKY)


def clear_days(count, step="h"):
    """Haurwitz's clear sky, by pvlib."""
    times = pd.date_range("2023-06-01", f"2023-06-{count + 1:02}", freq=step, tz="UTC", inclusive="left")
    sun = pvlib.solarposition.get_solarposition(times, BOLZANO.latitude, BOLZANO.longitude)
    return pvlib.clearsky.haurwitz(sun.apparent_zenith)


JUNE = {"start": "2023-06-02", "end": "2023-06-03", "no_shading": True}


def test_a_few_very_dull_days_may_be_in_another_unit(city):
    with pytest.warns(RoofsunWarning, match=r"its brightest rows have .* of the sun's light"):
        city.analyze(weather=clear_days(3) * 0.3, **JUNE)


def test_a_century_typed_wrong_in_the_last_row(city):
    minutes = clear_days(3, "min")
    minutes.loc[pd.Timestamp("2123-06-04", tz="UTC")] = np.float64(0)
    with pytest.raises(DataError, match="its times span 100 years"):
        city.analyze(weather=minutes, **JUNE)


def test_a_comparison_repeats_the_warnings_of_its_analysis(city):
    with pytest.warns(RoofsunWarning):
        results = city.compare(remove="b", weather=clear_days(3) * 0.3, **JUNE | {"no_shading": False})
    assert any("its brightest rows" in warning for warning in results.summary["warnings"])


def test_prices_in_cents(city):
    with pytest.warns(RoofsunWarning, match=r"costs only 1,500. Check that --price \(30\).*not in cents"):
        city.pv(price=30, export_tariff=8, **SKY)
    in_yen = city.pv(price=30, export_tariff=8, cost=250_000, **SKY)
    assert not [warning for warning in in_yen.summary["warnings"] if "cents" in warning]


@pytest.mark.parametrize("first", [0, 1])
def test_months_that_pandas_saved_with_their_numbers(city, saved, first):
    months = pd.DataFrame(
        {"ghi": [42, 64, 110, 140, 172, 186, 196, 164, 118, 76, 44, 33]}, range(first, first + 12)
    )
    results = city.analyze(weather=saved(months.to_csv()), no_shading=True)
    assert results.faces.kwh_m2[0] == pytest.approx(1345, rel=0.005)


def test_the_beam_on_the_horizontal_as_feedinlib_names_it(city, saved):
    ghi = clear_days(3).ghi
    table = pd.DataFrame({"dhi": 0.2 * ghi, "dirhi": 0.8 * ghi}).round(2)
    results = city.analyze(weather=saved(table.to_csv()), **JUNE)
    assert results.faces.kwh_m2[0] == pytest.approx(ghi["2023-06-02"].sum() / 1000, rel=0.01)


def test_a_reference_year_that_begins_with_its_own_last_hour(city, saved):
    rows = [f"{t.month} {t.day} {t.hour + 1} 9.5 2.5 0 {400 * (t.hour in (11, 12))}" for t in HOURS]
    text = "\n".join(["MM DD HH t WG B D", "***", rows[-1], *rows])
    summary = city.analyze(weather=saved(text), no_shading=True).summary
    assert summary["sky"]["weather"]["ghi_kwh_m2"] == pytest.approx(365 * 0.8, rel=0.01)


def test_a_column_of_ghi_that_holds_only_marks(city):
    with pytest.raises(DataError, match="it has values for dhi, which does not give the whole light"):
        city.analyze(weather=clear_days(3).assign(dhi=lambda sky: 0.2 * sky.ghi, ghi=-999.0), **JUNE)
