"""Payback and demand."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import plane, write_layer

import roofsun
from roofsun.options import PvOptions
from roofsun.pv.money import appraise
from roofsun.pv.summary import district

SKY = {"clear_sky_index": 0.6}


def test_ruiters_payback_table():
    """For 1 m² of 15 % efficiency, which is 0.15 kWp."""
    given = PvOptions(
        cost=690 / 0.15,
        price=0.25,
        price_growth=0.06,
        interest=0.02,
        upkeep=0,
        degradation=0,
        payback="ruiter",
    )
    irradiation = np.arange(400, 900)
    years = appraise(np.full(500, 0.15), irradiation * 0.15, np.ones(500), given)["payback_y"]
    assert [irradiation[years <= n].min() for n in range(19, 26)] == [750, 702, 658, 619, 583, 550, 520]


def test_ruiters_demand_share():
    figures, _ = district(
        np.full(8760, 492_289 / 8760), np.full(8760, 34 * 2742 / 8760), PvOptions(uptake=0.1)
    )
    assert round(figures["demand_met"], 3) == 0.528


def test_money_follows_the_annuity_formula():
    given = PvOptions(
        cost=1200,
        subsidy=200,
        upkeep=0.01,
        price=0.3,
        price_growth=0,
        export_tariff=0.1,
        interest=0.05,
        degradation=0,
        lifetime=20,
    )
    found = {
        name: values[0]
        for name, values in appraise(np.array([2.0]), np.array([2000.0]), np.array([0.25]), given).items()
    }
    annuity, yearly = (1 - 1.05**-20) / 0.05, 2000 * 0.15 - 24
    payback = np.ceil(-np.log(1 - 2000 * 0.05 / yearly) / np.log(1.05))
    expected = {
        "cost": 2000,
        "payback_y": payback,
        "npv": yearly * annuity - 2000,
        "cost_kwh": (2000 / annuity + 24) / 2000,
        "co2_kg": 700,
    }
    assert found == pytest.approx(expected)


def test_degradation_and_price_growth_follow_the_growing_annuity():
    """Payments that start at P and change by the factor q are worth P (1 − (q / 1.05)ⁿ) / (1.05 − q)."""
    given = PvOptions(
        cost=1000, upkeep=0, price=0.3, price_growth=0.02, interest=0.05, degradation=0.01, lifetime=20
    )
    factor = 1.02 * 0.99
    worth = 1000 * 0.3 * 1.02 * (1 - (factor / 1.05) ** 20) / (1.05 - factor)
    assert appraise(np.ones(1), np.array([1000.0]), np.ones(1), given)["npv"] == pytest.approx([worth - 1000])


def test_the_district_hour_by_hour():
    figures, hours = district(np.array([0.0, 20, 8]), np.array([3.0, 4, 6]), PvOptions(uptake=0.5))
    assert hours["net_load_kw"].tolist() == [3, -6, 2]
    assert (
        figures["peak_feed_in_kw"],
        figures["surplus_kwh"],
        figures["demand_met_hourly"],
    ) == pytest.approx((6, 7 + 1, 8 / 13))


@pytest.fixture(scope="module")
def homes(tmp_path_factory):
    scene = {"007": [plane(35, 180, 6)], "b": [plane(35, 100, 5, (40, 0, 9))]}
    return write_layer(
        tmp_path_factory.mktemp("homes") / "a.gpkg",
        scene,
        fields={"007": {"use": 3000.0}, "b": {"use": 9000.0}},
    )


@pytest.fixture(scope="module")
def city(homes):
    return roofsun.load(homes, keep_fields="use")


@settings(max_examples=6)
@given(st.floats(0, 1e5), st.sampled_from(["h25", "g25", "l25"]))
def test_production_is_self_use_plus_export_in_every_hour(city, demand_kwh, profile):
    results = city.pv(demand=demand_kwh, profile=profile, **SKY)
    hours, buildings = results.tables["hours"], results.buildings
    assert (hours.self_kwh + hours.export_kwh).to_numpy() == pytest.approx(hours.production_kwh.to_numpy())
    assert (hours.self_kwh <= results.tables["district"].demand_kw + 1e-9).all()
    assert (hours.export_kwh >= 0).all()
    assert (buildings.self_kwh.sum(), buildings.export_kwh.sum()) == pytest.approx(
        (hours.self_kwh.sum(), hours.export_kwh.sum()), abs=1e-6
    )


def test_own_use_shortens_the_payback(city):
    little, much = (city.pv(demand=kwh, **SKY).buildings.iloc[0] for kwh in (3000, 30_000))
    assert 0.35 < little.self_suff < 0.55
    assert much.self_use > little.self_use
    assert much.npv > little.npv
    assert much.payback_y < np.nan_to_num(little.payback_y, nan=99)


TABLES = {
    "plain": b"bldg_id,demand (kWh)\n007,3000\nb,9000\n",
    "german": "Verbräuche 2023;\r\n\r\nGebäude;Verbrauch [MWh]\r\n007;3,0\r\nb;9\r\n;\r\n".encode("cp1252"),
    "grouped": 'id\tname\tkWh\n007\tx\t"3,000.0"\nb\ty\t9,000\n'.encode("utf-16"),
}


@pytest.mark.parametrize("form", [*TABLES, "field"])
def test_demand_from_a_table_or_a_field(cli, homes, tmp_path, form):
    (tmp_path / "d.csv").write_bytes(TABLES.get(form, b""))
    cli("pv", homes, "--clear-sky-index", "0.6", "--demand", "use" if form == "field" else "d.csv")
    assert roofsun.open_results("roofsun-results").buildings.demand_kwh.tolist() == [3000, 9000]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bldg_id,demand (kWh)\n7,3000\n", "no building '7'.*leading zeros"),
        ("bldg_id,demand\nb,3000\n", "no column says its unit"),
        ("bldg_id,demand (kW)\nb,3\n", "is a power"),
        ("bldg_id,kWh\nb,-3000\n", "line 2.*0 or more"),
        ("bldg_id;kWh\nb;3.500\n", "may be decimal or may group thousands"),
        ("bldg_id,kWh\nb,1\nb,2\n", "the only row"),
    ],
)
def test_a_doubtful_demand_table_is_named(city, tmp_path, text, message):
    (tmp_path / "d.csv").write_text(text)
    with pytest.raises(roofsun.DataError, match=message):
        city.pv(demand=tmp_path / "d.csv", **SKY)


@pytest.fixture(scope="module")
def watts():
    """2 kW from ten to two by the clock, and 200 W otherwise."""
    times = pd.date_range(
        "2022-01-01", "2023-01-01", freq="15min", tz="Europe/Rome", inclusive="left", name="time"
    )
    return pd.Series(np.where((times.hour >= 10) & (times.hour < 14), 2000.0, 200.0), times)


METERS = {
    "power with offsets": lambda w: w.rename("power (W)").to_csv(),
    "energy by the clock": lambda w: (
        (w / 4000)
        .rename("Bezug kWh")
        .tz_localize(None)
        .to_csv(sep=";", decimal=",", date_format="%d.%m.%Y %H:%M")
    ),
    "a register": lambda w: (w.cumsum() / 4000 + 9000).rename("reading (kWh)").shift(freq="15min").to_csv(),
}


@pytest.mark.parametrize("form", METERS)
def test_a_meter_in_any_form(city, tmp_path, watts, form):
    (tmp_path / "m.csv").write_text(METERS[form](watts))
    results = city.building("007").pv(meter=tmp_path / "m.csv", **SKY)
    load = results.tables["district"].set_index("time").demand_kw
    assert results.buildings.demand_kwh[0] == pytest.approx(12 * 365, rel=1e-3)
    assert [load[f"2023-07-01T{hour}:00:00+02:00"] for hour in ("09", "10", "13", "14")] == pytest.approx(
        [0.2, 2, 2, 0.2]
    )


def test_a_meter_that_cannot_serve_is_named(city, tmp_path, watts):
    watts[:9000].rename("W").to_csv(tmp_path / "m.csv")
    with pytest.raises(roofsun.DataError, match="only 94 days"):
        city.building("b").pv(meter=tmp_path / "m.csv", **SKY)
    watts.rename("W").to_csv(tmp_path / "m.csv")
    with pytest.raises(roofsun.UsageError, match="one building's use"):
        city.pv(meter=tmp_path / "m.csv", **SKY)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "--allow-clear-sky"),
        ("--allow-clear-sky --cost -5", "--cost: expected a number from 0"),
        ("--allow-clear-sky --interest 3", "with the sign"),
        ("--allow-clear-sky --end 2023-07-01", "one whole year"),
        ("--allow-clear-sky --module-power 40", "which no module has"),
    ],
)
def test_what_would_give_wrong_money_is_refused(cli, homes, options, message):
    assert message in cli("pv", homes, *options.split(), status=2).stderr


def test_every_assumption_can_come_from_the_config_file(cli, homes, tmp_path):
    cli("pv", homes, "--clear-sky-index", "0.6", "--price", "0.4")
    stated = roofsun.open_results("roofsun-results").summary["pv"]
    lines = (
        f"{name} = {str(value).lower() if isinstance(value, bool) else repr(value)}"
        for name, value in stated["assumptions"].items()
        if value is not None
    )
    (tmp_path / "pv.toml").write_text("clear_sky_index = 0.6\n" + "\n".join(lines))
    assert (
        roofsun.load(homes, config=tmp_path / "pv.toml").pv(config=tmp_path / "pv.toml").summary["pv"]
        == stated
    )


@pytest.mark.parametrize("keyword", ["meter", "demand"])
def test_readings_can_be_a_series(city, watts, keyword):
    results = city.building("007").pv(**{keyword: watts / 4000}, **SKY)
    load = results.tables["district"].set_index("time").demand_kw
    assert results.buildings.demand_kwh[0] == pytest.approx(12 * 365, rel=1e-3)
    assert [load[f"2023-07-01T{hour}:00:00+02:00"] for hour in ("09", "10")] == pytest.approx([0.2, 2])


def test_yearly_demand_can_be_a_series_by_id(city):
    buildings = city.pv(demand=pd.Series({"b": 9000, "007": 3000}), **SKY).buildings
    assert dict(zip(buildings.bldg_id, buildings.demand_kwh, strict=True)) == {"007": 3000, "b": 9000}


def test_readings_must_be_one_series(city, watts):
    with pytest.raises(roofsun.UsageError, match="both readings by time"):
        city.pv(demand=watts, meter=watts, **SKY)
    with pytest.raises(roofsun.UsageError, match="a Series, such as one column of this DataFrame"):
        city.pv(meter=watts.to_frame(), **SKY)
