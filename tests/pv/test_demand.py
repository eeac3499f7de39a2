"""Demand through the public interface: its plausibility, its seasons, and the choice of its column."""

import json

import numpy as np
import pandas as pd
import pytest

import roofsun

SKY = {"clear_sky_index": 0.6, "cell_size": 5, "no_shading": True}
HOURS = pd.date_range("2023-01-01", periods=8760, freq="h", name="time")


def house_at(folder, longitude, latitude):
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) * 1e-4 + [longitude, latitude]
    geometry = {"type": "Polygon", "coordinates": [corners.tolist()]}
    feature = {"type": "Feature", "properties": {"id": "a", "height": 6}, "geometry": geometry}
    (folder / "a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    return roofsun.load(folder / "a.geojson")


@pytest.fixture(scope="module")
def sydney(tmp_path_factory):
    return house_at(tmp_path_factory.mktemp("sydney"), 151.2, -33.87)


def test_southern_homes_use_most_in_july_and_4_kwh_is_too_little(sydney):
    with pytest.warns(roofsun.RoofsunWarning, match="--demand: 4 kWh a year is very little.*not 4.000"):
        results = sydney.pv(demand=4, **SKY)
    district = results.tables["district"]
    by_month = district.demand_kw.groupby(district.time.str[5:7]).sum()
    assert by_month["07"] > 1.2 * by_month["01"]
    assert "moved by half a year" in [each["value"] for each in results.summary["assumptions"]]


def test_the_named_column_is_the_use_and_69_gwh_is_too_much(sydney, tmp_path):
    pd.DataFrame({"use (kWh)": 0.5, "other (kWh)": 7900}, HOURS).to_csv(tmp_path / "m.csv")
    with pytest.warns(roofsun.RoofsunWarning, match=r"m.csv: 69,204,000 kWh a year is very much"):
        results = sydney.pv(meter=tmp_path / "m.csv", meter_column="other (kWh)", **SKY)
    assumed = {each["what"]: each["value"] for each in results.summary["assumptions"]}
    assert assumed["the electricity use"] == "'other (kWh)'"
    assert assumed["the meter's clock"] == "the site's standard time"


def test_a_column_needs_a_file(sydney):
    with pytest.raises(roofsun.UsageError, match="--meter-column names a column of a file"):
        sydney.pv(demand=4000, meter_column="kWh", **SKY)
