"""Published layouts of weather: each is written from one made-up fortnight, and held against pvlib's transposition."""

import io
import json
import zipfile
from functools import cache

import numpy as np
import pandas as pd
import pvlib
import pytest
from planes import PLANES, open_planes

import roofsun
from roofsun.notes import Notes
from roofsun.readers.files import Scratch, one_file
from roofsun.readers.weather.detect import read_weather
from roofsun.readers.weather.record import ColumnChoice

pytestmark = pytest.mark.filterwarnings("ignore::roofsun.RoofsunWarning")

LATITUDE, LONGITUDE = 48.5, 10.9
COMPARED = ["flat", "east", "west"]
HOUR = pd.Timedelta("1h")


@cache
def sky():
    """Every five minutes of 14 days in UTC: a clear sky that is dimmed day by day, with foggy mornings."""
    times = pd.date_range("2023-06-01", periods=14 * 288, freq="5min", tz="UTC")
    sun = pvlib.solarposition.get_solarposition(times, LATITUDE, LONGITUDE)
    clear = pvlib.clearsky.simplified_solis(sun.apparent_elevation)
    fog = np.interp(times.hour + times.minute / 60, [5, 10], [0.3, 1])
    dni = clear.dni * np.resize([1, 0.6, 0.9], 14).repeat(288) * fog * (sun.elevation > 0)
    bhi = dni * pvlib.tools.cosd(sun.zenith).clip(0)
    dhi = clear.dhi * fog
    return pd.DataFrame(
        {"ghi": bhi + dhi, "dhi": dhi, "dni": dni, "bhi": bhi, "zenith": sun.zenith, "azimuth": sun.azimuth}
    )


def means(step="1h", stamp=0.0, zone_h=0, lag="0min"):
    """Means over each step, stamped at that share of it, on the clock of the zone."""
    centred = (sky() + sky().shift(-1).fillna(0)) / 2
    table = centred.resample(step, offset=lag).mean().round(2)
    return table.set_axis(table.index.tz_localize(None) + stamp * pd.Timedelta(step) + zone_h * HOUR)


def instants(step="1h", first=0, zone_h=0):
    table = sky()[first :: pd.Timedelta(step) // pd.Timedelta("5min")].round(2)
    return table.set_axis(table.index.tz_localize(None) + zone_h * HOUR)


def text(top, table, row, below=""):
    return (
        top
        + "\n"
        + "".join(row(t, r) + "\n" for t, r in zip(table.index, table.itertuples(), strict=True))
        + below
    )


def parts(t, r):
    return f"{t:%Y,%m,%d,%H,%M},{r.ghi},{r.dni},{r.dhi}"


def nsrdb():
    top = (
        "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\n"
        f"NSRDB,1,-,-,-,{LATITUDE},{LONGITUDE},0,260,1\nYear,Month,Day,Hour,Minute,GHI,DNI,DHI"
    )
    return text(top, instants("30min"), parts)


def power(zone, unit, names, table, row):
    top = (
        f"-BEGIN HEADER-\nNASA/POWER\nDates (month/day/year): 06/01/2023 through 06/14/2023 in {zone}\n"
        f"Location: Latitude  {LATITUDE}   Longitude {LONGITUDE}\n"
        "The value for missing source data that cannot be computed: -999\n"
        f"ALLSKY_SFC_SW_DWN   CERES SYN1deg All Sky Surface Shortwave Downward Irradiance ({unit})\n"
        f"ALLSKY_SFC_SW_DIFF   CERES SYN1deg All Sky Surface Shortwave Diffuse Irradiance ({unit})\n"
        f"-END HEADER-\n{names}"
    )
    return text(top, table, row)


def open_meteo(table, suffix=""):
    top = (
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        f"{LATITUDE},{LONGITUDE},260.0,7200,Europe/Berlin,GMT+2\n\n"
        f"time,global_tilted_irradiance (W/m²),shortwave_radiation{suffix} (W/m²),diffuse_radiation{suffix} (W/m²),"
        "temperature_2m (°F),wind_speed_10m (km/h)"
    )
    days = "\ntime,sunshine_duration (s)\n2023-06-01,40000\n"
    return text(top, table, lambda t, r: f"{t:%Y-%m-%dT%H:%M},{r.dni},{r.ghi},{r.dhi},68,18", days)


def open_meteo_json():
    table = means(stamp=1, zone_h=2)
    hourly = {
        "time": [int(t.timestamp()) - 7200 for t in table.index],
        "shortwave_radiation": table.ghi.tolist(),
        "diffuse_radiation": table.dhi.tolist(),
    }
    about = {"latitude": LATITUDE, "longitude": LONGITUDE, "utc_offset_seconds": 7200}
    return json.dumps(about | {"hourly_units": {"time": "unixtime"}, "hourly": hourly}, indent=1)


PVGIS_TOP = (
    f"Latitude (decimal degrees):\t{LATITUDE}\nLongitude (decimal degrees):\t{LONGITUDE}\nElevation (m):\t260\n"
    "Radiation database:\tPVGIS-SARAH3\n\n"
)
PVGIS_LEGEND = "\nT2m: 2-m air temperature (degree Celsius)\n\nPVGIS (c) European Union, 2001-2024\n"


def cams():
    top = (
        f"# Latitude (positive North, ISO 19115): {LATITUDE}\n# Longitude (positive East, ISO 19115): {LONGITUDE}\n"
        "# Time reference: Universal time (UT)\n"
        "# Summarization (integration) period: 0 year 0 month 0 day 0 h 15 min 0 s\n"
        "# 1. Observation period. Beginning/end of the time period\n# Observation period;Clear sky GHI;GHI;DHI"
    )
    iso = "%Y-%m-%dT%H:%M:%S.0"
    return text(
        top,
        means("15min"),
        lambda t, r: f"{t:{iso}}/{t + HOUR / 4:{iso}};250;{r.ghi / 4:.4f};{r.dhi / 4:.4f}",
    )


def solargis(day, spelling):
    top = (
        f"#File type: Solargis_TS60\n#Latitude: {LATITUDE}\n#Longitude: {LONGITUDE}\n"
        "#Time - time reference UTC+1, time step 60 min, center of the interval\n"
        "#GHI - Global horizontal irradiation [kWh/m2], no data value -9\n#DIF - Diffuse [Wh/m2], no data value -9\n"
        f"#Data:\n{day};Time;GHI;DIF;TEMP"
    )
    return text(
        top, means(stamp=0.5, zone_h=1), lambda t, r: f"{t:{spelling};%H:%M};{r.ghi / 1000:.5f};{r.dhi};-9"
    )


def dwd_hours():
    """Hours of true solar time, which in June is 45 minutes ahead of UTC here."""
    table = means(stamp=1, lag="15min")[1:-1]
    table["zenith"] = instants(first=9).zenith.to_numpy()[:-1]
    return text(
        "STATIONS_ID;MESS_DATUM;QN_592;FD_LBERG;FG_LBERG;ZENIT;MESS_DATUM_WOZ;eor",
        table,
        lambda t, r: (
            f"  1;{t - pd.Timedelta(minutes=(-1) ** t.day):%Y%m%d%H:%M}; 1;{r.dhi * 0.36:.1f};{r.ghi * 0.36:.1f};"
            f"{r.zenith};{t + 0.75 * HOUR:%Y%m%d%H:%M};eor"
        ),
    )


def dwd_ten_minutes():
    top = "STATIONS_ID;MESS_DATUM;  QN;DS_10;GS_10;SD_10;LS_10;eor"
    row = "  1;{:%Y%m%d%H%M};  3;{:.1f};{:.1f};0.000;-999;eor".format
    return text(top, means("10min", 1), lambda t, r: row(t, r.dhi * 0.06, r.ghi * 0.06))


LAYOUTS = {
    "NSRDB": nsrdb,
    "SAM CSV": lambda: text(
        f"Source,lat,lon,tz,elev\nTMY3,{LATITUDE},{LONGITUDE},1,260\nYear,Month,Day,Hour,GH,DN,DF,Tdry",
        means(zone_h=1),
        lambda t, r: f"{t:%Y,%m,%d,%H},{r.ghi},{r.dni},{r.dhi},20",
    ),
    "NASA POWER": lambda: power(
        "LST",
        "MJ/hr",
        "YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DIFF",
        means(zone_h=1),
        lambda t, r: f"{t:%Y,%m,%d,%H},{r.ghi * 0.0036:.4f},{r.dhi * 0.0036:.4f}",
    ),
    "Open-Meteo": lambda: open_meteo(means(stamp=1, zone_h=2)),
    "Open-Meteo: instants": lambda: open_meteo(instants(zone_h=2), "_instant"),
    "Open-Meteo: JSON": open_meteo_json,
    "PVGIS hourly CSV": lambda: text(
        PVGIS_TOP + "Slope: 0 deg.\nAzimuth: 0 deg.\ntime,Gb(i),Gd(i),Gr(i),Int",
        instants(first=2),
        lambda t, r: f"{t:%Y%m%d:%H%M},{r.bhi},{r.dhi},0.0,0.0",
        PVGIS_LEGEND,
    ),
    "CAMS": cams,
    "Solargis": lambda: solargis("Date", "%d.%m.%Y"),
    "Solargis: typical year": lambda: solargis("Day", "%j"),
    "Solcast": lambda: text(
        "PeriodEnd,PeriodStart,Period,AirTemp,Dhi,Ghi,GtiFixedTilt,WindDirection10m,WindSpeed10m",
        means("30min", 1),
        lambda t, r: f"{t:%FT%TZ},{t - HOUR / 2:%FT%TZ},PT30M,20,{r.dhi},{r.ghi},{r.dni},270,2",
    ),
    "SolarAnywhere": lambda: text(
        f'0,Here,NA,1,{LATITUDE},{LONGITUDE},41,"Data Version: 3.6 / Averaging Method: End of Period"\n'
        "ObservationTime(LST),Global Horizontal Irradiance (GHI) W/m2,Diffuse Horizontal Irradiance (DIF) W/m2",
        means(stamp=1, zone_h=1),
        lambda t, r: f"{t:%m/%d/%Y %H:%M},{r.ghi},{r.dhi}",
    ),
    "DWD hourly": dwd_hours,
    "DWD 10-minute": dwd_ten_minutes,
    "table: stated": lambda: text(
        "# Lat: 48°30' N, Lon: 10°54' E\n# Time zone: UTC+05:30, end of interval\n"
        "# GHI - global [J/cm2]\n# DHI - diffuse [J/cm2]\ntime,GHI,DHI",
        means("15min", 1, 5.5),
        lambda t, r: f"{t},{r.ghi * 0.09:.2f},{r.dhi * 0.09:.2f}",
    ),
    "table: instants in fog": lambda: text(
        "Year,Month,Day,Hour,Minute,GHI,DNI,DHI", instants("30min", 0, 2), parts
    ),
}


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    return open_planes(tmp_path_factory.mktemp("planes"), LONGITUDE, LATITUDE)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "weather.csv").write_text(content, "utf-8")
        return tmp_path / "weather.csv"

    return save


@pytest.fixture
def read(saved):
    def run(content, notes=None, **named):
        scratch = Scratch()
        return read_weather(
            one_file(str(saved(content)), scratch), scratch, ColumnChoice(notes or Notes(), named)
        )

    return run


@pytest.fixture
def analyze(city, saved):
    def run(content):
        return city.analyze(
            weather=saved(content),
            building=COMPARED,
            surfaces="roofs,walls",
            no_shading=True,
            model="isotropic",
        )

    return run


def assert_near_pvlib(results, light, hours):
    found = results.faces.drop_duplicates("bldg_id").set_index("bldg_id").kwh_m2
    for name in COMPARED:
        poa = pvlib.irradiance.get_total_irradiance(
            *PLANES[name], light.zenith, light.azimuth, light.dni, light.ghi, light.dhi, albedo=0.2
        )
        assert found[name] == pytest.approx(poa["poa_global"].sum() * hours / 1000, rel=0.01), name


def assumed(results):
    return {entry["what"]: (entry["value"], entry["basis"]) for entry in results.summary["assumptions"]}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_is_within_a_percent_of_pvlib(analyze, name):
    results = analyze(LAYOUTS[name]())
    assert_near_pvlib(results, sky(), 1 / 12)
    assert results.summary["sky"]["weather"]["format"] == name.partition(":")[0]
    assert [
        text for text in results.summary["warnings"] if "weather.csv" in text and "PART YEAR" not in text
    ] == []


def test_strang_json_holds_instants_of_ghi_alone(analyze):
    light = instants().tz_localize("UTC")
    results = analyze(
        json.dumps([{"date_time": f"{t:%FT%TZ}", "value": ghi} for t, ghi in light.ghi.items()])
    )
    split = pvlib.irradiance.erbs(light.ghi, light.zenith, light.index)
    assert_near_pvlib(results, light.assign(dni=split.dni, dhi=split.dhi), 1)


@pytest.mark.parametrize(
    ("write", "reader"), [(nsrdb, pvlib.iotools.read_nsrdb_psm4), (cams, pvlib.iotools.read_cams)]
)
def test_pvlibs_readers_find_the_same_rows(read, write, reader):
    weather = read(write())
    table, about = reader(io.StringIO(write()))
    assert weather.place == (about["longitude"], about["latitude"])
    assert weather.values["ghi"] == pytest.approx(table.ghi.to_numpy())
    assert weather.seconds.tolist() == [time.timestamp() for time in table.index]


def test_what_a_file_states_is_recorded_and_a_far_place_is_named(analyze):
    results = analyze(LAYOUTS["Open-Meteo"]().replace(str(LATITUDE), "52.5", 1))
    assert (
        assumed(results).items()
        >= {
            "the place of the weather": ("52.5000° N, 10.9000° E", "file"),
            "the time zone": ("UTC+2", "file"),
            "each row's time": ("the end of its interval", "file"),
            "ghi": ("the column 'shortwave_radiation (W/m²)', in W/m²", "file"),
        }.items()
    )
    assert any("445 km from the site" in warning for warning in results.summary["warnings"])


@pytest.mark.parametrize(("top", "basis"), [("# no data value -9\n", "file"), ("", "evidence")])
def test_minus_nine_is_a_gap_and_not_darkness(analyze, top, basis):
    table = means().tz_localize("UTC")[["ghi"]].rename_axis("period_start")
    table.iloc[72:96] = -9
    results = analyze(top + table.to_csv())
    assert assumed(results)["the mark for no value"] == ("-9", basis)
    assert "gaps of 17 h" in " ".join(results.summary["warnings"])


def test_the_case_of_a_key_does_not_matter(read):
    content = (
        LAYOUTS["Open-Meteo"]().replace("utc_offset_seconds", "UTC Offset Seconds").partition("\ntime,sun")[0]
    )
    assert [(clock.zone, clock.stamp) for clock in read(content).clocks] == [(2, "end")]


def test_air_is_converted_and_may_be_as_cold_as_a_mark(read):
    air = read(LAYOUTS["Open-Meteo"]()).values
    assert (air["temp_air"][0], air["wind_speed"][0]) == pytest.approx((20, 5))
    assert read(LAYOUTS["Solargis"]()).values["temp_air"][0] == -9


def test_a_named_column_overrules_the_layout_but_not_a_fixed_format(read):
    assert set(read(cams(), ghi="Clear sky GHI").values["ghi"]) == {1000}
    with pytest.raises(roofsun.DataError, match=r"no column 'Global'.*Clear sky GHI"):
        read(cams(), ghi="Global")
    read(REFERENCE_YEAR, notes := Notes(), ghi="B")
    assert "--weather-columns is not used" in notes.warnings[0]


REFERENCE_YEAR = "RW HW MM DD HH t WG B D\n*** \n" + "".join(
    f"3731500 2677500 1 1 {hour} 10.0 3.0 0 0\n" for hour in range(1, 25)
)


def test_the_place_of_a_dwd_file(read):
    assert read(REFERENCE_YEAR).place == pytest.approx((6.05, 50.79), abs=0.01)
    assert read(dwd_hours()).place == pytest.approx((LONGITUDE, LATITUDE), abs=0.1)


def test_dwds_archive_is_read_without_its_descriptions(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("Metadaten_Geographie_00001.txt", "Stations_id;Stationshoehe")
        archive.writestr("produkt_st_stunde_00001.txt", "STATIONS_ID;MESS_DATUM")
    assert one_file(str(tmp_path / "a.zip"), Scratch()).name.endswith("produkt_st_stunde_00001.txt")


def power_days(unit="MJ/m^2/day", values=(18, -999, 9)):
    table = pd.DataFrame({"ghi": values}, pd.date_range("2023-02-01", periods=3))
    return power("LST", unit, "YEAR,DOY,ALLSKY_SFC_SW_DWN", table, lambda t, r: f"{t:%Y,%j},{r.ghi}")


def power_months(*rows, names="PARAMETER,YEAR"):
    names += ",JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN"
    return power("LST", "kW-hr/m^2/day", names, pd.DataFrame(), None) + "".join(
        f"ALLSKY_SFC_SW_DWN{year}" + f",{value}" * 13 + "\n" for year, value in rows
    )


def test_days_and_months_give_totals(read):
    days = read(power_days())
    assert days.ghi == pytest.approx([5, np.nan, 2.5], nan_ok=True)
    assert str(days.days[0].astype("datetime64[D]")) == "2023-02-01"
    for content in (
        power_months((",2020", 2), (",2021", 4), (",2022", -999)),
        power_months(("", 3), names="PARAMETER"),
    ):
        months = read(content)
        assert months.ghi[:3] == pytest.approx([93, 84, 93])
        assert months.place == (LONGITUDE, LATITUDE)


def test_pvgis_months_are_the_mean_of_their_years(read):
    rows = [
        {"year": year, "month": month, "H(i_opt)_m": 200, "H(h)_m": ghi, "Kd": 0.5}
        for year, ghi in ((2021, 90.5), (2022, 109.5))
        for month in range(1, 13)
    ]
    table = pd.DataFrame(rows)
    table["month"] = pd.to_datetime(table.month.astype(str), format="%m").dt.strftime("%b")
    inputs = {"location": {"latitude": LATITUDE, "longitude": LONGITUDE}, "meteo_data": {}}
    for content in (
        PVGIS_TOP + table.to_csv(sep="\t", index=False).replace("\t", "\t\t") + PVGIS_LEGEND,
        json.dumps({"inputs": inputs, "outputs": {"monthly": rows}}),
    ):
        months = read(content)
        assert (months.ghi, months.dhi) == (pytest.approx([100] * 12), pytest.approx([50] * 12))
        assert months.place == (LONGITUDE, LATITUDE)


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (
            lambda: "time,sensor 1\n2023-06-01 00:00,1\n",
            "columns are: time, sensor 1.*--weather-columns ghi=NAME",
        ),
        (lambda: "y,m,d,h,rain\n" + "2023,1,1,1,0\n" * 20, "no known kind.*rain"),
        (lambda: "Dear reader", "no known kind of weather file. Pass EPW"),
        (lambda: power_days().replace(",033,", ",039,").replace(",034,", ",046,"), "neither days nor months"),
        (lambda: nsrdb().replace("2023,06,02", "2023,,02", 1), "line 52, column 'Month'"),
        (lambda: power_days("?"), "states no known unit"),
        (lambda: power_days(values=[-999] * 3), "no totals of global horizontal"),
        (lambda: power_days() + "2023,032,4\n", "comes twice"),
        (lambda: power_days().replace("DOY", "X"), "no column for the month"),
        (
            lambda: power_months((",2020", -999), (",2021", 4)).replace(",4,", ",-999,", 1),
            "January|month 1",
        ),
        (lambda: power_months((",2020", 2), (",2020", 4)), "several places"),
        (lambda: json.dumps([{"utc_offset_seconds": 0}] * 2), "holds 2 places"),
        (lambda: nsrdb().replace("2023,06,02", "2023,06,31", 1), "line 52.*valid date"),
        (lambda: LAYOUTS["PVGIS hourly CSV"]().replace("Slope: 0", "Slope: 30"), "tilted"),
        (lambda: open_meteo_json()[:500], "cut off"),
    ],
)
def test_what_cannot_be_read_is_refused(read, write, message):
    with pytest.raises(roofsun.DataError, match=message):
        read(write())
