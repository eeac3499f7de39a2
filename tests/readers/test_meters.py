"""Meter and demand files: which columns are the use, in which unit, and on which clock."""

from functools import partial
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pandas as pd
import pytest

from roofsun import DataError, limits
from roofsun.in_memory import snapshot
from roofsun.notes import Notes
from roofsun.readers.files import Scratch, one_file
from roofsun.readers.meters.findings import describe_meter
from roofsun.readers.meters.intervals import as_intervals, on_utc, stamp_of
from roofsun.readers.meters.sources import read_readings
from roofsun.readers.meters.yearly import read_yearly
from roofsun.weather.timestamps import to_utc

ZONE = ZoneInfo("Europe/Amsterdam")
HOUR = pd.Timedelta(hours=1)
# Four days around each clock change.
STARTS = pd.date_range("2023-03-24", "2023-03-28", freq="h", tz=ZONE, inclusive="left").append(
    pd.date_range("2023-10-27", "2023-10-31", freq="h", tz=ZONE, inclusive="left")
)
LOCAL = STARTS.tz_localize(None)
KWH = np.random.default_rng(1).integers(10, 200, len(STARTS)) / 100
IS_DAY = (STARTS.hour >= 7) & (STARTS.hour < 22)
DAY, NIGHT = KWH * IS_DAY, KWH * ~IS_DAY
GERMAN = {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"}


def csv(columns, above="", **style):
    return above + pd.DataFrame(columns).to_csv(index=False, float_format="%.6f", **style)


def count(kwh, first=12_000):
    """A register at the start of each hour."""
    return first + np.cumsum(kwh) - kwh


@pytest.fixture
def saved(tmp_path):
    def save(text, name="m.csv"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return one_file(str(tmp_path / name), Scratch())

    return save


def read(source, named=None):
    """The mean kW by the start of each interval, and the notes."""
    notes = Notes()
    readings = read_readings(source, notes, named)
    stamp = stamp_of(readings, notes)
    found = as_intervals(on_utc(readings, stamp, partial(to_utc, site_zone=ZONE), notes), stamp, notes)
    return pd.Series(found.kw, pd.to_datetime(found.start_s, unit="s", utc=True)), notes


def assert_is_the_use(kw, unknown=0):
    by_hour = kw.reindex(STARTS).to_numpy()
    is_known = ~np.isnan(by_hour)
    assert (~is_known).sum() == unknown
    assert by_hour[is_known] == pytest.approx(KWH[is_known])


def assumed(notes):
    return {assumption.what: assumption.value for assumption in notes.assumptions}


ENDS = (STARTS + HOUR).tz_localize(None)
INTERVALS = {
    "Enphase": csv(
        {"Date/Time": LOCAL, "Energy Produced (Wh)": DAY * 3000, "Energy Consumed (Wh)": KWH * 1000},
        date_format="%m/%d/%Y %H:%M",
    ),
    "two tariffs": csv({"Zeitstempel": LOCAL, "Bezug HT (kWh)": DAY, "Bezug NT (kWh)": NIGHT}, **GERMAN),
    "tariffs with empty cells": csv(
        {
            "time": LOCAL,
            "Peak (kWh)": np.where(IS_DAY, KWH, np.nan),
            "Off-peak (kWh)": np.where(IS_DAY, np.nan, KWH),
        }
    ),
    "tariffs and their sum": csv(
        {"time": LOCAL, "Import T1 kWh": DAY, "Import kWh": KWH, "Import T2 kWh": NIGHT}
    ),
    "phases": csv({"time": LOCAL} | {f"Power L{k} (W)": KWH * k * 1000 / 6 for k in (1, 2, 3)}),
    "phases and a total": csv({"time": LOCAL, "Power L1 (kW)": KWH / 3, "Total power (kW)": KWH}),
    "energy beside power": csv({"time": LOCAL, "Demand (kW)": KWH * 2, "Usage (kWh)": KWH}),
    "a site with PV": csv(
        {"time": LOCAL, "Import (kWh)": NIGHT, "Export (kWh)": DAY, "Consumption (kWh)": KWH}
    ),
    "ends on the new clock": csv(
        {"Datum": ENDS.strftime("%d.%m.%Y"), "Uhrzeit": ENDS.strftime("%H:%M"), "Wert (kW)": KWH}, **GERMAN
    ),
    "ends on the old clock": csv({"Interval end": LOCAL + HOUR, "kWh": KWH}),
    "a calendar is no end": csv({"Kalendertag": LOCAL, "kWh": KWH}),
    "an empty skipped hour": csv(
        {"time": LOCAL.insert(50, pd.Timestamp("2023-03-26 02:00")), "kWh": np.insert(KWH, 50, np.nan)}
    ),
    "pandas": pd.Series(KWH, STARTS, name="kWh").to_csv(),
    "a row of units": csv({"time": LOCAL, "PV": DAY, "Load": KWH}).replace("\n", "\n,kW,kW\n", 1),
    "a unit in each cell": csv({"time": LOCAL, "use": [f"{kwh * 1000:.0f} Wh" for kwh in KWH]}),
    "a unit in the title": csv({"Zeit": LOCAL, "Lastgang": KWH}, "Alle Werte in kW\n", **GERMAN),
    "Green Button": csv(
        {
            "TYPE": "Electric usage",
            "DATE": LOCAL.date,
            "START TIME": LOCAL.strftime("%H:%M"),
            "END TIME": LOCAL.strftime("%H:59"),
            "USAGE": KWH,
            "UNITS": "kWh",
            "COST": "$0.10",
        },
        'Name,A B\nAddress,"1 W Water St"\n\n',
    ),
    "a block of fields": csv(
        {
            "Meter Number": 7,
            "Date": LOCAL.strftime("%m/%d/%Y"),
            "Start Time": LOCAL.strftime("%I:%M %p"),
            "Duration": 60,
            "Consumption": KWH,
            "Generation": "",
            "Net": KWH,
        },
        "Interval UOM,Minute(s)\nReading Start,3/24/2023 00:00\nTotal Usage,200\nUOM,kWh\n",
    ),
    "Enedis": csv(
        {"Horodate": [end.isoformat() for end in STARTS + HOUR], "Valeur": KWH * 1000},
        "Identifiant PRM;Date de debut;Date de fin;Grandeur metier;Unite;Pas en minutes\n"
        "0;24/03/2023;31/10/2023;Consommation;W;\n",
        sep=";",
    ),
    "rows of import and export": csv(
        {
            "Van (datum)": LOCAL.repeat(2).strftime("%d-%m-%Y"),
            "Van (tijdstip)": LOCAL.repeat(2).strftime("%H:%M:%S"),
            "Register": ["Afname Dag", "Injectie Dag"] * len(KWH),
            "Volume": np.column_stack([KWH, 0 * KWH]).ravel(),
            "Eenheid": "kWh",
        },
        **GERMAN,
    ),
    "newest first, a unit in the kind": csv(
        {
            "MPRN": 1,
            "Read Value": KWH[::-1],
            "Read Type": "Active Import Interval (kW)",
            "Read Date and End Time": ENDS[::-1],
        },
        date_format="%d-%m-%Y %H:%M",
    ),
    "numbered hours": csv(
        {
            "Fecha": LOCAL.strftime("%d/%m/%Y"),
            "Hora": pd.Series(KWH).groupby(LOCAL.date).cumcount() + 1,
            "Consumo_kWh": KWH,
        },
        **GERMAN,
    ),
}


@pytest.mark.parametrize("layout", INTERVALS)
def test_every_layout_gives_the_same_hours(saved, layout):
    file = saved(INTERVALS[layout])
    kw, notes = read(file)
    assert_is_the_use(kw)
    assert not notes.warnings
    assert describe_meter(file, Notes())["kwh_a_year"] == pytest.approx(KWH.mean() * 8760, abs=0.1)


def test_an_empty_tariff_beside_a_zero_is_a_gap(saved):
    kw, _ = read(saved(INTERVALS["two tariffs"].replace(f"{KWH[0]:.6f}".replace(".", ","), "", 1)))
    assert_is_the_use(kw, unknown=1)


def test_each_decision_is_recorded(saved):
    assert assumed(read(saved(INTERVALS["two tariffs"]))[1]) == {
        "the electricity use": "'Bezug HT (kWh)' + 'Bezug NT (kWh)'",
        "the unit of use": "kWh",
        "each reading": "the energy of its interval",
        "the moment of its interval that a time marks": "start",
        "the meter's clock": "the site's civil time",
    }


DECOYS = [
    "Energy Produced (Wh)", "Export T1 kWh", "Einspeisung (kWh)", "Verbrauch Gas (kWh)", "Hot water usage (kWh)",
    "Wärmeverbrauch [kWh]", "Cost (ct/kWh)", "Reactive energy import (kvarh)", "Blindleistung (kW)", "L1 max W",
    "Peak demand (kW)", "Teruglevering (kWh)", "PV power (W)", "2.8.0 (kWh)", "A- (kWh)", "Self-consumption (kWh)",
    "Temperature (°C)", "Voltage L1 (V)", "gasUsage_kWh", "Énergie injectée (Wh)",
]  # fmt: skip
USES = [
    {"Consumption (kWh)": KWH},
    {"1.8.1 (kWh)": DAY, "1.8.2 (kWh)": NIGHT},
    {"A+ (Wh)": KWH * 1000},
    {"Verbruik dal (kWh)": NIGHT, "Verbruik normaal (kWh)": DAY, "Verbruik totaal (kWh)": KWH},
    {"Leistung L1 (kW)": KWH / 4, "Leistung L2 (kW)": KWH / 4, "Leistung L3 (kW)": KWH / 2},
]


@pytest.mark.parametrize("seed", range(20))
def test_order_and_decoys_do_not_matter_and_a_rival_is_named(saved, seed):
    random = np.random.default_rng(seed)
    columns = {"time": LOCAL} | USES[seed % len(USES)]
    columns |= {str(name): random.random(len(KWH)) for name in random.choice(DECOYS, 5)}

    def shuffled():
        return saved(csv({name: columns[name] for name in random.permutation(list(columns))}))

    assert_is_the_use(read(shuffled())[0])
    if seed % len(USES) == 0:
        columns["Usage flat 2 (kWh)"] = KWH / 2
        with pytest.raises(DataError, match=r"(?=.*'Consumption)(?=.*'Usage flat 2).*--meter-column"):
            read(shuffled())


def test_named_columns_are_summed_whatever_they_mean(saved):
    kw, notes = read(
        saved(csv({"time": LOCAL, "Heat pump (kWh)": NIGHT, "house (Wh)": DAY * 1000})),
        ["heat pump (kWh)", "house (Wh)"],
    )
    assert_is_the_use(kw)
    assert notes.as_json()["assumptions"][0]["basis"] == "option"


REGISTERS = {
    "local time": {"time": LOCAL, "Import kWh": count(KWH)},
    "P1": {
        "time": STARTS,
        "Import T1 kWh": count(DAY),
        "Import T2 kWh": count(NIGHT),
        "Export T1 kWh": 0,
        "L1 max W": 900,
    },
    "an idle tariff": {"time": STARTS, "Import T1 kWh": count(KWH), "Import T2 kWh": 4000},
}


@pytest.mark.parametrize("layout", REGISTERS)
def test_a_register_gives_its_steps(saved, layout):
    kw, notes = read(saved(csv(REGISTERS[layout])))
    assert_is_the_use(kw, unknown=2)  # no reading ends the last hour of March or of October
    assert assumed(notes)["each reading"] == "a register's count"
    assert not notes.warnings


@pytest.mark.parametrize(
    ("rows", "change", "unknown"),
    [
        (slice(20, None), -12_010, 1),
        (slice(20, None), 50_000, 1),
        (20, -12_000, 2),
        (20, -5, 2),
        (20, 9000, 2),
    ],
    ids=["restarts", "jumps", "drops once", "dips once", "spikes once"],
)
def test_a_fault_in_a_register_is_left_out_and_told(saved, rows, change, unknown):
    counts = count(KWH)
    counts[rows] += change
    kw, notes = read(saved(csv({"time": LOCAL, "Import kWh": counts})))
    assert_is_the_use(kw, 2 + unknown)
    assert "'Import kWh' drops or jumps at line 22" in notes.warnings[0]


@pytest.mark.parametrize(
    "kwh", [np.repeat([0.4, 0.8], 100), np.repeat([40, 80], 100), np.linspace(0.4, 0.5, 200)]
)
def test_use_that_never_falls_is_no_register(kwh):
    kw, _ = read(snapshot(pd.Series(kwh, pd.date_range("2023-01-01", periods=200, freq="h"))))
    assert kw.sum() == pytest.approx(kwh.sum())


def test_a_change_of_beat_keeps_the_energy():
    ends = pd.date_range("2023-01-01 01:00", periods=48, freq="h", name="end")
    ends = ends.append(pd.date_range(ends[-1], periods=97, freq="30min", name="end")[1:])
    kw, _ = read(snapshot(pd.Series([2.0] * 48 + [1.0] * 96, ends)))
    assert kw.tolist() == [2] * 192
    assert kw.index.equals(pd.date_range("2023-01-01", periods=192, freq="30min", tz=ZONE).tz_convert("UTC"))


@pytest.mark.parametrize(
    ("text", "kw", "is_doubtful"),
    [
        ("0.5\n" * 8760, 0.5, False),
        ("0,5\n" * 8784, 0.5, False),
        ("Load (kW)\n" + "0.5\n" * 35_040, 0.5, False),
        ("0.5\n" * 35_040, 2, True),
        ("500\n" * 8760, 500, True),
        ("Hour,Load (W)\n" + "".join(f"{hour},500\n" for hour in range(8760)), 0.5, False),
    ],
    ids=["hours", "leap year", "heading", "kW or kWh", "W or kWh", "numbered"],
)
def test_a_year_of_bare_values(saved, text, kw, is_doubtful):
    found, notes = read(saved(text))
    assert found.to_numpy() == pytest.approx(kw)
    assert f"{found.index[0].tz_convert(ZONE):%j %H:%M}" == "001 00:00"
    assert ["the unit of use is taken as kWh" in warning for warning in notes.warnings] == [
        True
    ] * is_doubtful


def workbook(tmp_path, **worksheets):
    book = openpyxl.Workbook()
    book.active.append(["Exported for customer", 17])
    for title, rows in worksheets.items():
        worksheet = book.create_sheet(title)
        for row in rows:
            worksheet.append(row)
    book.save(tmp_path / "m.xlsx")
    return one_file(str(tmp_path / "m.xlsx"), Scratch())


def test_a_workbook_is_read(tmp_path, monkeypatch):
    rows = [["Date", "Time", "Usage (kWh)"], *zip(LOCAL.date, LOCAL.time, KWH.tolist(), strict=True)]
    assert_is_the_use(
        read(
            workbook(tmp_path, Cover=[["Date", "By"], ["2024-01-05", "me"]], Production=rows[:9], Home=rows)
        )[0]
    )
    assert read_yearly(workbook(tmp_path, A=[["id", "MWh"], ["a;b", 3.125]]), Notes()) == {"a,b": 3125}
    with pytest.raises(DataError, match="which worksheet holds electricity use: 'A', 'B'"):
        read(workbook(tmp_path, A=rows[:9], B=rows[:9]))
    monkeypatch.setattr(limits, "UNPACKED_FREELY_BYTES", 100)
    with pytest.raises(DataError, match="too large"):
        read(workbook(tmp_path, A=rows[:9]))


def feed(*series):
    """Green Button's XML, with a flow direction, a unit's code and values in tenths of it for each series."""
    entries = ""
    for k, (flow, uom, values) in enumerate(series):
        readings = "".join(
            f"<IntervalReading><timePeriod><duration>3600</duration><start>{start.timestamp():.0f}</start>"
            f"</timePeriod><value>{value:.0f}</value></IntervalReading>"
            for start, value in zip(STARTS, values, strict=True)
        )
        entries += f"""
        <entry><link rel="self" href="M/{k}"/><link rel="related" href="M/{k}/B"/><link rel="related" href="T/{k}"/>
          <content><MeterReading xmlns="http://naesb.org/espi"/></content></entry>
        <entry><link rel="self" href="T/{k}"/><content><ReadingType xmlns="http://naesb.org/espi">
          <flowDirection>{flow}</flowDirection><powerOfTenMultiplier>-1</powerOfTenMultiplier><uom>{uom}</uom>
          </ReadingType></content></entry>
        <entry><link rel="up" href="M/{k}/B"/><content>
          <IntervalBlock xmlns="http://naesb.org/espi">{readings}</IntervalBlock></content></entry>"""
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{entries}</feed>'


def test_green_button_xml_gives_the_delivered_electricity(saved):
    file = saved(feed((19, 72, DAY), (1, 169, DAY), (1, 72, KWH * 10_000)), "m.xml")
    assert_is_the_use(read(file)[0])
    assert describe_meter(file, Notes()) == {
        "format": "Green Button XML",
        "columns": ["delivered energy"],
        "rows": len(KWH),
        "first": "2023-03-23 23:00",
        "last": "2023-10-30 22:00",
        "clock": "UTC, a row every 60 min, each stamped at its start",
        "kwh_a_year": pytest.approx(KWH.mean() * 8760, abs=0.1),
    }


def table(**columns):
    return csv({"time": LOCAL} | columns)


MONTH = pd.date_range("2023-01-01", periods=720, freq="h")
REFUSED = {
    "'gas_kWh' is gas, 'export_kWh' is export": table(gas_kWh=KWH, export_kWh=KWH),
    "could be 'use_kWh' or 'use_NT_kWh'": table(use_kWh=DAY, use_NT_kWh=NIGHT),
    "its column 'units' says 'therms'": table(usage=KWH, units="therms"),
    "Grandeur metier is 'Production'": INTERVALS["Enedis"].replace("Consommation", "Production"),
    "line 9, column 'unit': 'kW' is not in kWh": table(
        usage=KWH, unit=np.where(LOCAL.hour == 7, "kW", "kWh")
    ),
    "starts again 29 times": csv({"time": MONTH, "kWh": MONTH.hour / 2}),
    "line 1.*a use of 0 or more": "-1\n" * 8760,
    "not a year of 8,760": "0.5\n" * 8000,
    "cannot be read as an .xlsx workbook": b"PK\3\4 cut off",
    "no intervals of delivered electricity": feed((1, 169, KWH)),
    "the use of 2 meters": feed((1, 72, KWH), (1, 72, DAY)),
    "'-1' is no valid value": feed((1, 72, -np.ones(len(KWH)))),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_that_is_refused(saved, message):
    text = REFUSED[message]
    name = "m.xlsx" if isinstance(text, bytes) else "m.xml" if text.startswith("<") else "m.csv"
    with pytest.raises(DataError, match=f"{name}: .*{message}"):
        read(saved(text, name))


@pytest.mark.parametrize(
    ("named", "message"),
    [
        (["c_kWh"], "no column 'c_kWh'.*'a_kWh', 'b_kW'"),
        (["a_kWh", "b_kW"], "add an energy to a power"),
        (["n"], "unit"),
    ],
)
def test_named_columns_that_are_refused(saved, named, message):
    with pytest.raises(DataError, match=message):
        read(saved(table(a_kWh=KWH, b_kW=KWH, n=KWH)), named)


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"import_kWh": KWH, "export_kWh": DAY}, "already makes electricity"),
        ({"import_T1_kWh": KWH}, "the only tariff"),
        ({"pv_kWh": DAY, "shed_kWh": KWH}, "no other column can be"),
    ],
)
def test_a_doubtful_choice_is_warned_of(saved, columns, warning):
    kw, notes = read(saved(table(**columns)))
    assert_is_the_use(kw)
    assert warning in notes.warnings[0]


def test_what_is_not_use_is_told(saved):
    both = {
        "time": LOCAL.append(LOCAL),
        "type": np.repeat(["import", "export"], len(KWH)),
        "value_kWh": [*KWH, *DAY],
    }
    assert "'export' shows that the building already makes" in read(saved(csv(both)))[1].warnings[0]
    assert "speaks of production" in read(snapshot(pd.Series(KWH, STARTS, name="pv")))[1].warnings[0]
    assert "rows are not electricity use" in read(saved(INTERVALS["rows of import and export"]))[1].remarks[0]


@pytest.mark.parametrize(
    "text",
    [
        table(ghi=KWH),
        csv({"time": LOCAL, "power (W/m²)": KWH}),
        "bldg_id,kWh\na,1\nb,2\nc,3\n",
        "1 2 3\n" * 9,
    ],
    ids=["weather", "light", "demand", "points"],
)
def test_other_tables_are_no_meters(saved, text):
    assert describe_meter(saved(text), Notes()) is None


@pytest.mark.parametrize(
    ("text", "kwh"),
    [
        ("bldg_id;Verbrauch Gas (kWh);Verbrauch Strom (kWh)\na;18000;3500\n", 3500),
        ("bldg_id,demand (kWh/month)\na,300\n", 3600),
        ("bldg_id,demand (kWh/day)\na,10\n", 3650),
        ("bldg_id,demand (kWh/m²),demand (kWh/a)\na,30,3000\n", 3000),
        ("bldg_id,Verbrauch 12 Monate (kWh)\na,3000\n", 3000),
        ("bldg_id,HT (kWh),NT (kWh)\na,2000,1500\n", 3500),
    ],
)
def test_a_demand_table_gives_a_year_of_electricity(saved, text, kwh):
    assert read_yearly(saved(text), Notes()) == {"a": kwh}


def test_the_option_gives_a_unit_to_a_column_that_has_none(saved):
    file = saved(csv({"Datum": STARTS, "Verbruik": KWH * 1000}))
    with pytest.raises(DataError, match=r'pass --meter-column "NAME \(kWh\)"'):
        read_readings(file, Notes())
    assert read_readings(file, Notes(), ["verbruik (Wh)"]).use.values[0] == pytest.approx(KWH)


def test_downloads_that_overlap_are_told_from_the_end_of_summer_time(saved):
    for repeated_rows, warnings in (0, 0), (60, 1):
        notes = Notes()
        rows = np.append(np.arange(len(LOCAL)), np.arange(repeated_rows))
        describe_meter(saved(csv({"time": LOCAL[rows], "demand (kWh)": KWH[rows]})), notes)
        assert sum("times come twice" in warning for warning in notes.warnings) == warnings


def test_a_stamp_with_its_offset_overrules_the_parts_beside_it(saved):
    parts = {"Year": 2023, "Month": 6.5, "Day": 15.5, "Hour": 11.5}
    readings = read_readings(saved(csv({"measured_on": STARTS, **parts, "demand (kWh)": KWH})), Notes())
    assert readings.times.seconds.tolist() == [moment.timestamp() for moment in STARTS]
