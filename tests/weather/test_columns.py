"""Which column of a weather table becomes what, and in which unit."""

import calendar
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from planes import PVLIB_DATA
from pvlib import iotools

from roofsun import DataError
from roofsun.in_memory import InMemory
from roofsun.readers.tabular.sheet import Line, find_sheet
from roofsun.readers.tabular.times import has_times
from roofsun.readers.weather import plain, vocabulary
from roofsun.readers.weather.frame import read_frame
from roofsun.readers.weather.record import ColumnChoice, DailyTotals, MonthlyTotals
from roofsun.readers.weather.vocabulary import label_of

HOURS = pd.date_range("2023-06-01 09:00", periods=4, freq="h", name="time")
GHI = np.array([400.0, 520, 610, 650])
TOTALS = np.array([42.0, 64, 110, 140, 172, 186, 196, 164, 118, 76, 44, 33])
DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTHS = calendar.month_abbr[1:]

NAMES = {
    "ghi": "GHI|ghi_wm2|Gh|G(h)|H(h)_m|GlobHor|G_Gh|Kdown|global|Globalstrahlung horizontal (W/m²)|Globale straling|"
    "Rayonnement global|Radiazione globale orizzontale|Irradiancia global horizontal|shortwave_radiation_instant|"
    "shortwave_radiation_sum (MJ/m²)|Global CMP22 (vent/cor) [W/m^2]|GHI (W/mÂ²)|GLOBALHORIZONTALIRRADIANCE",
    "dhi": "DIF|DiffHor|Diffusstrahlung|diffuse_radiation|Diffuse straling|Radiación difusa|Rayonnement diffus",
    "dni": "BNI|direct_normal_irradiance_instant|Direktstrahlung normal|Radiazione diretta normale",
    "bhi": "Ebh|BeamHor|direct_radiation|Direktstrahlung horizontal",
    "temp_air": "temp|AirTemp|T_Amb|temperature_2m (°C)|Außentemperatur|Température de l'air|Dry-bulb (C)|tavg",
    "wind_speed": "wind|WindSpeed10m|WindVel|wspd|Windgeschwindigkeit|Windsnelheid|Vitesse du vent|WS2M",
}
DECOYS = (
    "global_tilted_irradiance (W/m²)|Globalstrahlung geneigt|Global (tilted)|Globalstrahlung 30°|GlobInc|G(i)|"
    "H(i_opt)_m|GtiFixedTilt|poa_global|Rayonnement global incliné|Clearsky GHI|ghi_clear|GHIc|CLRSKY_SFC_SW_DWN|"
    "dni_extra|terrestrial_radiation|Sonnenstunden|sunshine_duration (s)|Global_active_power|Ertrag (kWh)|GHI flag|"
    "GHI uncert (%)|ghi_std|diffuse_fraction|global_illuminance|shortwave_radiation_up|wind_direction_10m|Wind (°)|"
    "Windrichtung|wind_gusts_10m|wind_speed_100m|wind_u|temp_dew|T2MDEW|Temp Modul|temperature_2m_max|"
    "apparent_temperature|soil_temperature_0cm|Direktstrahlung|temp (km/h)"
).split("|")


def lines(text):
    return [Line(number, line) for number, line in enumerate(text.splitlines(), 1)]


def read(table, choice=None):
    """From columns by name over `HOURS`, a DataFrame or text, by way of a sheet."""
    table = pd.DataFrame(table, HOURS) if isinstance(table, dict) else table
    text = table if isinstance(table, str) else table.to_csv(sep=";")
    sheet = find_sheet(
        "w.csv", lines(text), lambda names: has_times(names) and plain.has_light(names, choice)
    )
    return plain.read_plain(sheet, choice)


def read_as_frame(table, choice=None):
    return read_frame(
        InMemory("w.csv", "", pd.DataFrame(table, HOURS) if isinstance(table, dict) else table), choice
    )


def rows(header, *columns):
    return "\n".join([header, *(";".join(map(str, row)) for row in zip(*columns, strict=True))])


def months(text, choice=None):
    return plain.find_months("w.csv", lines(text), choice)


def told(choice):
    return {listed["what"]: listed["value"] for listed in choice.notes.as_json()["assumptions"]}


@pytest.mark.parametrize("meaning", NAMES)
def test_names_of_each_meaning(meaning):
    assert [name for name in NAMES[meaning].split("|") if label_of(name).meaning != meaning] == []


def test_names_of_other_things_have_no_meaning():
    assert [name for name in DECOYS if label_of(name).meaning] == []


def test_names_mean_what_pvlib_maps_them_to():
    pairs = [(entry.solargis_name, entry.pvlib_name) for entry in iotools.solargis.VARIABLE_MAP]
    for source in ("psm4", "solaranywhere", "sodapro", "pvgis", "tmy", "nasa_power", "meteonorm", "era5"):
        pairs += getattr(getattr(iotools, source, None), "VARIABLE_MAP", {}).items()
    for theirs, pvlibs in pairs:
        expected = pvlibs.removesuffix("_2m") if pvlibs.removesuffix("_2m") in NAMES else None
        assert (label_of(theirs).meaning, label_of(pvlibs).meaning) == (expected, expected), theirs


def test_no_word_is_in_two_lists():
    entries = vocabulary.entries()
    lists = [*entries["words"].values(), *entries["others"].values()]
    lists += [entry["spelled"] for table in ("amounts", "units") for entry in entries[table].values()]
    counts = Counter(word for words in lists for word in vocabulary.spellings(words))
    assert [word for word, count in counts.items() if count > 1] == []


def test_a_tmy3_table_among_its_seventy_columns():
    frame = iotools.read_tmy3(PVLIB_DATA / "723170TYA.CSV", map_variables=False)[0][:48]
    choice = ColumnChoice()
    values = read_as_frame(frame, choice).values
    assert list(values) == ["ghi", "dhi", "dni", "temp_air", "wind_speed"]
    assert values["wind_speed"].tolist() == frame["Wspd (m/s)"].tolist()
    assert not choice.notes.warnings


@pytest.mark.parametrize(
    ("name", "value", "meaning", "expected"),
    [
        ("ghi (kW/m2)", 0.5, "ghi", 500),
        ("ghi [J cm-2]", 180, "ghi", 500),
        ("ghi (MJ m⁻²)", 1.8, "ghi", 500),
        ("ghi_Wh_per_m2", 500, "ghi", 500),
        ("Global (langley)", 43.02, "ghi", 500),
        ("GHI (Btu/ft2)", 158.5, "ghi", 500),
        ("ssrd", 1.8e6, "ghi", 500),
        ("ssrd", 500, "ghi", 500),
        ("FG_LBERG", 180, "ghi", 500),
        ("temp (°F)", 68, "temp_air", 20),
        ("t2m", 293.15, "temp_air", 20),
        ("temp (0.1 °C)", -120, "temp_air", -12),
        ("wind (km/h)", 18, "wind_speed", 5),
        ("wind_mph", 11.185, "wind_speed", 5),
        ("wind (kn)", 9.719, "wind_speed", 5),
        ("wspd", 5, "wind_speed", 5),
    ],
)
def test_units(name, value, meaning, expected):
    table = {name: [value, value, value, -999]} | ({} if meaning == "ghi" else {"ghi": GHI})
    values = read_as_frame(table).values[meaning]
    assert values == pytest.approx([expected] * 3 + [np.nan], rel=1e-3, nan_ok=True)


def test_wind_is_in_the_unit_of_the_source_that_the_other_names_show():
    assert read({"ghi": GHI, "wspd": 18, "wpgt": 40}).values["wind_speed"] == pytest.approx(5)
    choice = ColumnChoice()
    assert read({"shortwave_radiation": GHI, "wind_speed_10m": 18}, choice).values[
        "wind_speed"
    ] == pytest.approx(5)
    assert "is taken as km/h, since Open-Meteo gives it so" in choice.notes.warnings[0]


@pytest.mark.parametrize("reader", [read, read_as_frame])
def test_the_output_says_what_became_of_each_column(reader):
    choice = ColumnChoice()
    table = {"air_temp": 9, "ghi": GHI, "wind_direction_10m": 340, "wind_speed_10m (km/h)": 7.2, "note": 1}
    values = reader(table, choice).values
    assert (values["temp_air"][0], values["wind_speed"][0]) == pytest.approx((9, 2))
    assert told(choice)["ghi"] == "the column 'ghi', in W/m²"
    assert told(choice)["wind_speed"] == "the column 'wind_speed_10m (km/h)', in km/h"
    assert choice.notes.remarks == [
        "w.csv: these columns are not used: wind_direction_10m (a direction), note."
    ]
    assert not choice.notes.warnings


def test_tilted_light_is_passed_over_for_the_horizontal_or_its_parts():
    two = read({"Globalstrahlung geneigt (W/m²)": GHI + 90, "Globalstrahlung horizontal (W/m²)": GHI})
    assert two.values["ghi"].tolist() == GHI.tolist()
    parts = read(
        {"direct_radiation": GHI - 100, "diffuse_radiation": 100, "global_tilted_irradiance": GHI + 90}
    )
    assert list(parts.values) == ["dhi", "bhi"]


def test_means_come_before_instants_and_air_at_its_standard_height():
    table = {"shortwave_radiation_instant": GHI + 9, "diffuse_radiation_instant": 99}
    instants = read(table)
    assert instants.instants
    assert {clock.stamp for clock in instants.clocks} == {"middle"}
    both = read(table | {"shortwave_radiation": GHI, "WS2M": 2, "WS10M": 3, "WS50M": 5})
    assert not both.instants
    assert {key: values[0] for key, values in both.values.items()} == {"ghi": 400, "wind_speed": 3}
    named = read(table | {"diffuse_radiation": 1}, ColumnChoice(named={"ghi": "shortwave_radiation_instant"}))
    assert named.values["dhi"][0] == 99


def test_the_air_among_the_temperatures_of_a_logger():
    values = read({"das_temperature__785": 30, "ambient_temp__780": 9, "irradiance_ghi__781": GHI}).values
    assert {key: column[0] for key, column in values.items()} == {"ghi": 400, "temp_air": 9}


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ({"ghi_mast": GHI}, None),
        ({"ghi": GHI, "global": GHI}, None),
        ({"Irradiance": GHI + 90, "ghi": GHI}, None),
        ({"Irradiance": GHI}, "does not say on which plane"),
        ({"global_b": GHI}, "its name fits, apart from 'b'"),
        ({"ghi_mast": GHI + 9, "ghi": GHI}, "fits better than 'ghi_mast'"),
    ],
)
def test_a_name_that_leaves_a_doubt_is_a_warning(table, warning):
    choice = ColumnChoice()
    assert read(table, choice).values["ghi"].tolist() == GHI.tolist()
    assert [warning in text for text in choice.notes.warnings] == ([True] if warning else [])


@pytest.mark.parametrize("reader", [read, read_as_frame])
@pytest.mark.parametrize(
    ("table", "named", "message"),
    [
        ({"global_tilted_irradiance": GHI}, {}, "'global_tilted_irradiance' is on a tilted plane"),
        ({"Plane of array": GHI, "dhi": 90, "temp_a": 1, "temp_b": 2}, {}, "on a tilted plane"),
        ({"GHI": GHI, "Global": GHI + 1}, {}, "ghi could be the column 'GHI' or 'Global'.*--weather-columns"),
        ({"ghi_a": GHI, "ghi_b": "dark"}, {}, "'ghi_a' or 'ghi_b'"),
        ({"ghi": GHI, "temp": 1, "T2M": 2}, {}, "temp_air could be the column 'temp' or 'T2M'"),
        (
            {"ghi_clear": GHI},
            {},
            r"no column of irradiance \(columns: ghi_clear\). 'ghi_clear' is clear-sky light",
        ),
        ({"dhi": GHI, "beam": GHI}, {}, r"only dhi \(columns: dhi, beam\)"),
        ({"Sensor": GHI}, {"ghi": "Sensr"}, "no such column. Did you mean 'Sensor'"),
        ({"Sensor": GHI}, {"ghi": "Sensor", "dhi": "sensor"}, "one column two meanings"),
    ],
)
def test_columns_that_are_refused(reader, table, named, message):
    with pytest.raises(DataError, match=f"w.csv: .*{message}"):
        reader(table, ColumnChoice(named=named))


def test_one_name_twice_is_refused():
    with pytest.raises(DataError, match="'ghi' or 'ghi 3'"):
        read(rows("time;ghi;ghi", HOURS, GHI, GHI + 1))


@pytest.mark.parametrize(
    ("name", "factor"), [("G(i)", 1), ("b", 1), ("B (J/cm2)", 1 / 0.36), ("c", 1000), ("C (W/m2)", 1)]
)
def test_the_option_overrules_names_and_units(name, factor):
    choice = ColumnChoice(named={"ghi": name})
    values = read({"ghi": 1, "global": 2, "G(i)": GHI, "B": GHI, "C (kW/m2)": GHI, "temp": 9}, choice).values
    assert values["ghi"] == pytest.approx(GHI * factor)
    assert values["temp_air"][0] == 9
    assert choice.notes.as_json()["assumptions"][0]["basis"] == "option"


def test_a_row_of_units_under_a_named_column():
    text = rows("date;Mast\n;kW/m²", HOURS, GHI / 1000)
    assert read(text, ColumnChoice(named={"ghi": "Mast"})).values["ghi"] == pytest.approx(GHI)


def test_small_numbers_in_the_first_column_are_no_months():
    assert months(rows("temp;ghi", np.arange(1.0, 13), TOTALS)) is None


def test_a_title_or_legend_is_no_header():
    title = "Hourly solar radiation data\nmeasured at 2 m by the station\n#GHI at time 0\n# 1 2 3 4\n#\n"
    assert read(title + rows("time;ghi", HOURS, GHI)).values["ghi"].tolist() == GHI.tolist()


@pytest.mark.parametrize("reader", [read, read_as_frame])
def test_shuffled_columns_and_decoys_leave_the_result_or_are_named(reader):
    random = np.random.default_rng(13)
    outcomes = Counter()
    for _ in range(40):
        names = {meaning: str(random.choice(NAMES[meaning].split("|"))) for meaning in NAMES}
        names = {meaning: name for meaning, name in names.items() if "instant" not in name}
        names.setdefault("ghi", "GHI")
        table = {name: random.integers(1, 60, 4) for name in names.values()}
        expected = read_as_frame(table).values
        added = [str(name) for name in random.choice(DECOYS, 6)]
        if rival := str(random.choice(["", "", "Global horizontal", "Outdoor temperature"])):
            added.append(rival)
        table |= {name: random.integers(61, 99, 4) for name in added}
        try:
            found = reader({str(name): table[name] for name in random.permutation(list(table))}).values
        except DataError as error:
            assert repr(rival) in str(error)
            assert repr(names[label_of(rival).meaning]) in str(error)
            outcomes["refused"] += 1
        else:
            assert pd.DataFrame(found).equals(pd.DataFrame(expected))
            outcomes["same"] += 1
    assert min(outcomes["refused"], outcomes["same"]) > 5


def daily(name, factor=1.0, zone=None):
    days = pd.date_range("2023-01-01", "2023-12-31", tz=zone, name="date")
    return pd.DataFrame({name: (np.repeat(TOTALS / DAYS, DAYS) * factor).round(5)}, days)


@pytest.mark.parametrize("reader", [read, read_as_frame])
@pytest.mark.parametrize(
    ("name", "factor", "zone"),
    [
        ("ghi (kWh/m2/day)", 1, None),
        ("shortwave_radiation_sum (MJ/m²)", 3.6, "Europe/Rome"),
        ("ghi (W/m2)", 1000 / 24, "America/Denver"),
        ("ghi", 1, None),
        ("ghi", 1000 / 24, None),
        ("ghi", 360, None),
    ],
)
def test_rows_of_days_are_daily_totals(reader, name, factor, zone):
    choice = ColumnChoice()
    table = daily(name, factor, zone)
    totals = reader(table.assign(diffuse=table[name] / 4, tavg=7, tmax=12)[::-1], choice)
    assert isinstance(totals, DailyTotals)
    assert totals.days[0] == np.datetime64("2023-01-01").astype(int)
    assert totals.ghi == pytest.approx(np.repeat(TOTALS / DAYS, DAYS), rel=1e-4)
    assert totals.dhi == pytest.approx(totals.ghi / 4)
    assert totals.temp_air[0] == 7
    assert not choice.notes.warnings


def test_days_that_are_doubtful_or_wrong():
    choice = ColumnChoice()
    read(daily("ghi")[150:200], choice)
    assert "is taken as kWh/m², since its brightest days have 6.323" in choice.notes.warnings[0]
    with pytest.raises(DataError, match="do not show their unit"):
        read(daily("ghi")[:31])
    with pytest.raises(DataError, match="2023-01-09 comes twice"):
        read(pd.concat([daily("ghi")[:9], daily("ghi")[8:]]))


def across(*labelled):
    return "\n".join(";".join(map(str, [*labels, *values])) for *labels, values in labelled)


FRENCH = "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.".split()
TWO_YEARS = np.concatenate([TOTALS - 2, TOTALS + 2])
STARTS = pd.date_range("2021-01-01", periods=24, freq="MS")
MONTHLY = {
    "a unit alone": rows("Month;kWh/m2", MONTHS, TOTALS),
    "from July, in French": rows("Mois;Irradiation", np.roll(FRENCH, 6), np.roll(TOTALS, 6)),
    "in another language": rows("month;value", "I II III IV V VI VII VIII IX X XI XII".split(), TOTALS),
    "under a title": rows("Horizontal light, for PV\nmonth;kWh/m2", MONTHS, TOTALS),
    "from 0": rows("month;ghi", range(12), TOTALS),
    "beside tilted light": rows("month;H(i_opt)_m;H(h)_m;T2m", MONTHS, TOTALS + 20, TOTALS, range(12)),
    "parts": rows("month;DiffHor;BeamHor", MONTHS, TOTALS / 4, TOTALS * 3 / 4),
    "a day": rows("Monat;Globalstrahlung (Wh/m² pro Tag)", MONTHS, (TOTALS / DAYS * 1000).round(2)),
    "a mean": rows("month;ghi (W/m2)", MONTHS, (TOTALS / DAYS / 0.024).round(2)),
    "with the year's sum": rows("Monat;Global", [*MONTHS, "Jahr"], [*TOTALS, TOTALS.sum()]),
    "under no name": rows(";GlobHor;GlobInc", MONTHS, TOTALS, TOTALS + 20),
    "two years": rows("year;month;ghi", STARTS.year, STARTS.month, TWO_YEARS),
    "two years in one column": rows("period;ghi", STARTS.strftime("%Y-%m"), TWO_YEARS),
    "two years of dates": rows("month;ghi", STARTS.strftime("%d.%m.%Y"), TWO_YEARS),
    "across": across([MONTHS], [TOTALS]),
    "quantities across": across(["", MONTHS], ["Sunshine", TOTALS + 9], ["GHI", TOTALS]),
    "years across": across(["Year", MONTHS], [2021, TOTALS - 2], [2022, TOTALS + 2]),
}


@pytest.mark.parametrize("layout", MONTHLY)
def test_monthly_layouts(layout):
    choice = ColumnChoice()
    assert months(MONTHLY[layout], choice).ghi == pytest.approx(TOTALS, rel=1e-3)
    assert not choice.notes.warnings


@pytest.mark.parametrize("reader", [read, read_as_frame])
def test_times_a_month_apart_are_monthly_totals(reader):
    choice = ColumnChoice()
    totals = reader(pd.DataFrame({"ghi": TWO_YEARS, "bhi": TWO_YEARS / 4}, STARTS.rename("date")), choice)
    assert isinstance(totals, MonthlyTotals)
    assert totals.dhi == pytest.approx(TOTALS * 3 / 4)
    assert told(choice)["ghi"] == "the column 'ghi', in kWh/m² a month"
    assert choice.notes.remarks == ["w.csv: its 24 months are averaged into one year."]


def test_an_unknown_name_beside_the_months_is_a_warning():
    choice = ColumnChoice()
    assert months(rows("month;Bolzano", MONTHS, TOTALS), choice).ghi.tolist() == TOTALS.tolist()
    assert "it is the only one beside the months" in choice.notes.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (rows("month;H(i_opt)_m", MONTHS, TOTALS), r"'H\(i_opt\)_m' is on a tilted plane"),
        (rows("Monat;Sonnenstunden", MONTHS, TOTALS), "'Sonnenstunden' is sunshine duration"),
        (rows("Nr;Sonnenstunden", range(1, 13), TOTALS), "'Sonnenstunden' is sunshine duration"),
        (rows("Sonnenstunden", TOTALS), "going by 'Sonnenstunden', its values are sunshine duration"),
        (rows("PV yield\nmonth;kWh", MONTHS, TOTALS), "going by 'PV yield', its values are a yield"),
        (rows("month;kWh/kWp", MONTHS, TOTALS), "no column of irradiance"),
        (rows("month;sun (h)", MONTHS, TOTALS), "no column of irradiance"),
        (rows("month;°C", MONTHS, TOTALS), "no column of irradiance"),
        (rows("month;DNI", MONTHS, TOTALS), "no column of irradiance"),
        (rows("month;ghi", MONTHS[:10], TOTALS[:10]), "no total for November, December"),
        (rows("month;ghi", MONTHS, [-999, *TOTALS[1:]]), "no total for January"),
        (rows("month;ghi", [*MONTHS[6:], "Jnr", *MONTHS[1:6]], TOTALS), "line 8, .*'Jnr' is not a month"),
        (across(["", MONTHS], ["GHI", TOTALS], ["GHI", TOTALS + 1]), "several rows are named 'GHI'"),
    ],
    ids=lambda value: value[:20],
)
def test_months_that_are_refused(text, message):
    with pytest.raises(DataError, match=f"w.csv: .*{message}"):
        months(text)
