"""Synthetic hours from monthly and daily totals."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from totals_against_hours import PVLIB_YEARS, figures, monthly_totals, roofs

import roofsun
from roofsun.analysis.summary import _weather_notice
from roofsun.notes import Notes
from roofsun.options import Settings, parse
from roofsun.readers.weather.record import DailyTotals, MonthlyTotals
from roofsun.sky import clock, synthetic
from roofsun.weather.load import SiteWeather
from roofsun.weather.resample import make_climate
from roofsun.weather.totals import year_from

# Longitude, latitude and made-up monthly totals of GHI.
PLACES = {
    "Bolzano": (11.35, 46.5, [42, 64, 110, 140, 172, 186, 196, 164, 118, 76, 44, 33]),
    "Sydney": (151.2, -33.9, [200, 165, 155, 120, 92, 76, 88, 117, 148, 178, 186, 205]),
    "Quito": (-78.5, -0.2, [160, 140, 155, 148, 155, 158, 172, 176, 165, 160, 155, 155]),
    "Atacama": (-68.9, -22.5, [285, 240, 240, 198, 172, 150, 165, 195, 228, 272, 288, 300]),
    "Tromsø": (18.96, 69.65, [1, 12, 50, 105, 140, 155, 135, 90, 48, 17, 2, 0.1]),
    "Longyearbyen": (15.6, 78.2, [0, 0.5, 22, 90, 160, 170, 130, 72, 26, 3, 0, 0]),
}
BOLZANO = np.array(PLACES["Bolzano"][2], float)


def site_at(place):
    longitude, latitude, _ = PLACES[place]
    frame = SimpleNamespace(longitude=longitude, latitude=latitude)
    return SimpleNamespace(frame=frame, zone=clock.time_zone(longitude, latitude))


def hours_of(totals, place="Bolzano", notes=None):
    """The hours, by their middle in the site's time."""
    site = site_at(place)
    series = year_from("totals.csv", totals, site, notes or Notes()).series
    return pd.DataFrame(
        series.values, pd.to_datetime(series.middles, unit="s", utc=True).tz_convert(site.zone)
    )


def climate_of(totals, notes, **options):
    site = site_at("Bolzano")
    weather = SiteWeather("totals.csv", *year_from("totals.csv", totals, site, notes), [])
    return make_climate(weather, parse(Settings, options), site.zone, notes)


def daily(first="2021-06-01", last="2021-06-30"):
    """Days at Bolzano that run from 30 to 130 % of their month's mean."""
    dates = pd.date_range(first, last)
    days = dates.to_numpy().astype("datetime64[D]").astype(np.int64)
    return DailyTotals("daily totals", days, BOLZANO[dates.month - 1] / 31 * (0.3 + days * 3 % 11 / 10))


def by_day(hours):
    return hours.to_numpy().reshape(-1, 24).sum(axis=1) / 1000


@pytest.mark.parametrize("place", PLACES)
def test_each_month_keeps_its_ghi_and_dhi(place):
    ghi, notes = np.array(PLACES[place][2], float), Notes()
    dhi = ghi * np.where(ghi < 5, 1, 0.2 if place == "Atacama" else 0.5)
    hours = hours_of(MonthlyTotals(ghi, dhi), place, notes)
    months = hours.groupby(hours.index.month).sum() / 1000
    # Summer time moves an hour of the midnight sun into the next month.
    slack = 0.1 if PLACES[place][1] > 66 else 1e-6
    assert months.ghi.tolist() == pytest.approx(ghi, abs=slack)
    assert months.dhi.tolist() == pytest.approx(dhi, abs=slack)
    assert (hours >= 0).all(axis=None)
    assert hours.ghi.max() < 0.9 * 1413
    assert hours.ghi.groupby(hours.index.hour).sum().idxmax() in (11, 12, 13)
    assert not notes.warnings


@pytest.mark.parametrize("mean", [0.3, 0.5, 0.7])
def test_days_follow_bendts_distribution(mean):
    """The expected shares use the explicit fit for γ in Duffie and Beckman's section 2.9."""
    shares = (np.arange(31) + 0.5) / 31
    found = synthetic.bendt_quantiles(mean, shares)
    least, most = 0.05, 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8
    xi = (most - least) / (most - mean)
    gamma = -1.498 + (1.184 * xi - 27.182 * np.exp(-1.5 * xi)) / (most - least)
    expected = (np.exp(gamma * least) - np.exp(gamma * found)) / (
        np.exp(gamma * least) - np.exp(gamma * most)
    )
    assert found.mean() == pytest.approx(mean)
    assert shares == pytest.approx(expected, abs=0.02)


def test_tags_moments_by_hand():
    """At K = ½: λ = 0.374396, ε = 0.32, κ = 0.44375, A = 0.089268 and B = 0.5075."""
    mean, deviation = synthetic.tag_moments(np.array(0.5), np.array([1, 0.5]))
    assert mean == pytest.approx([0.579716, 0.506135], abs=1e-4)
    assert deviation == pytest.approx([0.089268, 0.115053], abs=1e-4)


def test_the_hours_never_change():
    """These are our own figures. They show a change of seed or of random numbers, and not an error."""
    hours = hours_of(MonthlyTotals(BOLZANO))
    assert hours.ghi["2023-06-21 10:00":"2023-06-21 13:00"].tolist() == pytest.approx(
        [625.8, 794.9, 837.9], abs=0.5
    )
    assert hours_of(MonthlyTotals(BOLZANO * 1.001)).ghi.to_numpy() == pytest.approx(
        hours.ghi.to_numpy(), abs=5
    )


def test_a_real_year_is_matched_by_its_totals(tmp_path):
    path, place = next(iter(PVLIB_YEARS.items()))
    city = roofs(tmp_path, *place)
    made = figures(city, weather=monthly_totals(city, weather=path).ghi.tolist())
    error = (made / figures(city, weather=path) - 1).abs()
    assert error[["south", "east", "west"]].max() < 0.03
    assert error["own use"] < 0.05
    assert error["peak"] < 0.1


def test_the_notice_says_that_the_hours_are_synthetic():
    notes = Notes()
    about = climate_of(MonthlyTotals(BOLZANO), notes).about
    assert about["ghi_kwh_m2"] == pytest.approx(BOLZANO.sum())
    assert "hours are synthetic" in _weather_notice(about, instant=False)
    assert not notes.warnings


def test_an_instant_does_not_pass_for_a_real_moment(tmp_path):
    with pytest.warns(roofsun.RoofsunWarning, match="sky at this instant is SYNTHETIC"):
        results = roofs(tmp_path, 11.35, 46.5).analyze(
            weather=BOLZANO.tolist(), at="2023-06-21T12:00", no_shading=True, cell_size=6
        )
    assert "no real moment" in results.summary["sky"]["notice"]


def test_part_of_a_total_gets_a_warning():
    whole, part = Notes(), Notes()
    june = climate_of(MonthlyTotals(BOLZANO), whole, start="2024-06-01", end="2024-07-01")
    assert june.about["ghi_kwh_m2"] == pytest.approx(186)
    day = climate_of(daily(), whole, start="2021-06-03", end="2021-06-04")
    assert day.about["ghi_kwh_m2"] == pytest.approx(daily().ghi[2])
    assert not whole.warnings
    climate_of(MonthlyTotals(BOLZANO), part, start="2023-06-21", end="2023-06-22")
    climate_of(daily(), part, start="2021-06-03T09:00", end="2021-06-03T12:00")
    assert "part of a month" in part.warnings[0]
    assert "part of a day" in part.warnings[1]


def test_each_day_keeps_its_ghi_dhi_and_air():
    days, notes = daily(), Notes()
    dhi = np.minimum(days.ghi, 2.5)
    dhi[4] = np.nan
    hours = hours_of(replace(days, dhi=dhi, temp_air=days.ghi + 15, wind_speed=dhi * 0 - 999), notes=notes)
    assert by_day(hours.ghi) == pytest.approx(days.ghi)
    assert np.delete(by_day(hours.dhi), 4) == pytest.approx(np.delete(dhi, 4))
    assert 0 < by_day(hours.dhi)[4] < days.ghi[4]
    assert hours.temp_air[12::24].tolist() == pytest.approx(days.ghi + 15)
    assert "wind_speed" not in hours
    assert "mean air temperature" in notes.remarks[0]
    assert not notes.warnings


def test_a_days_hours_do_not_depend_on_the_other_days():
    week = hours_of(daily("2021-06-08", "2021-06-14"))
    assert hours_of(daily()).loc[week.index].to_numpy() == pytest.approx(week.to_numpy())


def test_several_years_with_gaps_give_a_mean_year():
    days, notes = daily("2019-01-01", "2021-12-31"), Notes()
    kept = np.ones(len(days.days), bool)
    kept[100:103] = kept[500:560] = False
    marked = np.where(np.arange(len(kept)) == 200, -999, days.ghi)
    about = climate_of(replace(days, days=days.days[kept], ghi=marked[kept]), notes).about
    assert (about["used_as"], about["synthetic_from"]) == ("mean year", "day")
    assert about["ghi_by_year"].keys() == {"2019", "2021"}
    assert about["ghi_by_year"]["2021"] == pytest.approx(days.ghi[-365:].sum())
    assert about["ghi_kwh_m2"] == pytest.approx(days.ghi.sum() / 3, rel=0.01)
    assert "filled" in notes.warnings[0]
    assert "left out" in notes.warnings[1]


JUNE = daily()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ghi": JUNE.ghi * 3.6}, "more light than the sun can give.*kWh/m² a day"),
        ({"ghi": JUNE.ghi / 1000}, "brightest days have 0.1%"),
        ({"ghi": JUNE.ghi * np.nan}, "no day has a value"),
        ({"days": JUNE.days // 2 * 2}, "2021-06-0. comes twice"),
        ({"days": np.append(JUNE.days[:-1], 400_000)}, "Check its first and last dates"),
    ],
)
def test_impossible_days_are_refused(changes, message):
    with pytest.raises(roofsun.DataError, match=f"totals.csv: .*{message}"):
        hours_of(replace(JUNE, **changes))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ghi": np.append(JUNE.ghi[:-1], 99)}, "99 kWh/m² on 2021-06-30"),
        ({"ghi": JUNE.ghi / 3}, "its brightest days have"),
        ({"dhi": JUNE.ghi * 2}, "more diffuse than global"),
        ({"ghi": np.full(30, 10.3), "dhi": np.full(30, 0.01)}, "more beam than a clear sky has"),
    ],
)
def test_doubtful_days_get_a_warning(changes, message):
    notes = Notes()
    hours_of(replace(JUNE, **changes), notes=notes)
    (warning,) = notes.warnings
    assert message in warning
