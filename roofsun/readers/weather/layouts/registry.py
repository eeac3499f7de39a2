"""One entry for each published layout. The names of columns are pvlib's, where it has a reader for the service."""

from collections.abc import Mapping
from dataclasses import replace

from pvlib.iotools import psm4, sodapro, solaranywhere, solargis

from roofsun.readers.weather.layouts import stations, times
from roofsun.readers.weather.layouts.layout import Layout
from roofsun.readers.weather.layouts.reshape import JSON_LIST
from roofsun.readers.weather.national import GERMANY, NORTHERN_EUROPE

_QUANTITIES = ("ghi", "dhi", "dni", "bhi", "temp_air", "wind_speed")


def _of_use(columns: Mapping[str, str]) -> dict[str, str]:
    return {column: quantity for column, quantity in columns.items() if quantity in _QUANTITIES}


_SAM_COLUMNS = _of_use(psm4.VARIABLE_MAP) | {
    **dict.fromkeys(["GH", "Global"], "ghi"),
    **dict.fromkeys(["DN", "Beam"], "dni"),
    **dict.fromkeys(["DF", "Diffuse"], "dhi"),
    **dict.fromkeys(["Tdry", "Temp"], "temp_air"),
    "Wspd": "wind_speed",
}
_OPEN_METEO_LIGHT = {
    "shortwave_radiation": "ghi",
    "diffuse_radiation": "dhi",
    "direct_normal_irradiance": "dni",
    "direct_radiation": "bhi",
}
_OPEN_METEO_AIR = {
    **dict.fromkeys(["temperature_2m", "temperature_2m_mean"], "temp_air"),
    **dict.fromkeys(["wind_speed_10m", "wind_speed_10m_mean"], "wind_speed"),
}

_SAM = Layout(
    "SAM CSV",
    header="month day hour",
    signature=r"(?i)\blat(itude)?\b.*\b(time ?zone|tz)\b|\b(time ?zone|tz)\b.*\blat(itude)?\b",
    columns=_SAM_COLUMNS,
    seconds=times.in_parts,
    stamps=("start", "end", "middle"),
)
_OPEN_METEO = Layout(
    "Open-Meteo",
    header="time",
    signature="(?i)utc.offset.seconds",
    columns=_OPEN_METEO_LIGHT | {"shortwave_radiation_sum": "ghi"} | _OPEN_METEO_AIR,
    stamps=("end",),
)
_SOLARGIS = Layout(
    "Solargis",
    header="date",
    signature="(?i)solargis",
    columns=_of_use({column.solargis_name: column.pvlib_name for column in solargis.VARIABLE_MAP}),
)
_DWD = Layout(
    "DWD hourly",
    header="messdatum",
    columns={"FG_LBERG": "ghi", "FD_LBERG": "dhi"},
    unit="J/cm2",
    seconds=times.dwd_hours,
    zone=0.0,
    stamps=("end",),
    place=stations.dwd_place,
    region=GERMANY,
)

# The first that fits a file reads it.
LAYOUTS = (
    replace(
        _SAM,
        name="NSRDB",
        header="month day hour minute",
        signature=r'(?m)^"?NSRDB\b',
        stamps=("middle",),
        instants=True,
    ),
    replace(_SAM, header="month day hour minute", stamps=("middle", "start", "end")),
    _SAM,
    Layout(
        "NASA POWER",
        header="year",
        columns={
            "ALLSKY_SFC_SW_DWN": "ghi",
            "ALLSKY_SFC_SW_DIFF": "dhi",
            "ALLSKY_SFC_SW_DNI": "dni",
            "T2M": "temp_air",
            "WS10M": "wind_speed",
            "WS2M": "wind_speed",
        },
        unit=None,  # it differs with the user's community
        seconds=times.in_parts,
        stamps=("start",),
    ),
    _OPEN_METEO,
    replace(
        _OPEN_METEO,
        columns={f"{name}_instant": light for name, light in _OPEN_METEO_LIGHT.items()} | _OPEN_METEO_AIR,
        stamps=("middle",),
        instants=True,
    ),
    Layout(
        "PVGIS",
        header="year month",
        columns={"H(h)_m": "ghi", "Hd(h)_m": "dhi"},
        diffuse_fraction="Kd",
        unit="kWh/m2",
        seconds=times.year_and_month,
    ),
    Layout(
        "CAMS",
        header="observationperiod",
        columns=_of_use(sodapro.VARIABLE_MAP),
        unit="Wh/m2",
        seconds=times.period_start,
        stamps=("start",),
    ),
    _SOLARGIS,
    replace(_SOLARGIS, header="day time", seconds=times.day_of_year),
    Layout(
        "Solcast",
        header="periodend period",
        columns={
            "ghi": "ghi",
            "dhi": "dhi",
            "dni": "dni",
            "ebh": "bhi",
            "air_temp": "temp_air",
            "wind_speed_10m": "wind_speed",
        },
        stamps=("end",),
    ),
    Layout(
        "SolarAnywhere",
        header="observationtime",
        columns=_of_use(solaranywhere.VARIABLE_MAP),
        seconds=times.month_first,
        zone=stations.tmy3_zone_h,
        stamps=("end",),
        place=stations.tmy3_place,
    ),
    _DWD,
    replace(
        _DWD, name="DWD 10-minute", columns={"GS_10": "ghi", "DS_10": "dhi"}, seconds=times.dwd_ten_minutes
    ),
    replace(_DWD, name="DWD", columns={"FG_STRAHL": "ghi", "FD_STRAHL": "dhi"}),
    Layout(
        "SMHI STRÅNG",
        header="datetime value",
        signature=JSON_LIST,
        columns={"value": "ghi"},
        stamps=("middle",),
        instants=True,
        region=NORTHERN_EUROPE,
    ),
)
