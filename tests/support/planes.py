"""Open planes under any sky, through the public interface."""

from pathlib import Path

import pandas as pd
import pvlib
from scenes import Place, plane, write_cityjson

import roofsun

PVLIB_DATA = Path(pvlib.__file__).parent / "data"
# Tilt and azimuth, in degrees.
WALLS = {"north": (90, 0), "east": (90, 90), "south": (90, 180), "west": (90, 270)}
PLANES = {"flat": (0, 180), "roof": (35, 180), "steep": (60, 110), "away": (30, 10), **WALLS}
# The weather files, where each is from, and its own global irradiation in kWh/m² a year.
WEATHER = {
    "ITA_Bolzano.160200_IGDG.epw": (11.33, 46.47, 1064.2),
    "tmy_45.000_8.000_2005_2023.csv": (8, 45, 1435.9),
    "tmy_45.000_8.000_2005_2023.json": (8, 45, 1435.9),
    "tmy_45.000_8.000_2005_2023.epw": (8, 45, 1435.9),
    "TRY2015_511676144222_Jahr.dat": (14.422, 51.168, 1065.8),
    "GBG_TMY_1977.txt": (11.96, 57.71, 970.0),
    "uurgeg_344_2011-2020.zip": (4.447, 51.962, None),
}


def open_planes(folder, longitude, latitude, height_m=0.0):
    """A city of one building for each of `PLANES`."""
    scene = {name: [plane(*angles, 1, (k * 50, 0, 10))] for k, (name, angles) in enumerate(PLANES.items())}
    return roofsun.load(
        write_cityjson(folder / "planes.city.json", scene, Place(longitude, latitude, "EPSG:3857", height_m))
    )


OPEN = {"surfaces": "roofs,walls", "no_shading": True}


def totals(city, **settings):
    """kWh/m² on each of `PLANES`."""
    return city.analyze(**OPEN, **settings).faces.drop_duplicates("bldg_id").set_index("bldg_id").kwh_m2


def face_of(city, name):
    """The face of one of `PLANES`."""
    return city.face(city.analyze(**OPEN, building=name, at="2023-06-21").faces.face_id[0])


def knmi_ghi_by_year(path):
    """kWh/m² in each year of a KNMI file, read without roofsun. Its Q is in J/cm², and 360 of those are 1 kWh/m²."""
    table = pd.read_csv(path, skiprows=31, skipinitialspace=True, usecols=["YYYYMMDD", "Q"])
    return table.groupby(table.YYYYMMDD // 10_000).Q.sum() / 360


def pvlib_errors(folder, model):
    """Ours ÷ pvlib's − 1 on each plane, for the TMY3 year of Greensboro. pvlib has the sun at mid-hour."""
    path = PVLIB_DATA / "723170TYA.CSV"
    hourly, about = pvlib.iotools.read_tmy3(path, coerce_year=2023)
    hourly.index -= pd.Timedelta("30min")
    sun = pvlib.solarposition.get_solarposition(hourly.index, about["latitude"], about["longitude"])
    light = hourly.dni, hourly.ghi, hourly.dhi, pvlib.irradiance.get_extra_radiation(hourly.index)
    ours = totals(open_planes(folder, about["longitude"], about["latitude"]), weather=path, model=model)
    for name, angles in PLANES.items():
        parts = pvlib.irradiance.get_total_irradiance(
            *angles, sun.zenith, sun.azimuth, *light, albedo=0.2, model=model
        )
        ours[name] = ours[name] / (parts.poa_global.sum() / 1000) - 1
    return ours


def holzkirchen_errors(folder, path):
    """Bias as a share, and RMSE in W/m², on each wall with the sun above 3°."""
    measured = pd.read_csv(path, index_col="time", parse_dates=True).dropna()
    measured = measured[pvlib.solarposition.get_solarposition(measured.index, 47.874, 11.728).elevation > 3]
    city = open_planes(folder, 11.728, 47.874, 690)
    errors = {}
    for wall in WALLS:
        series = (
            face_of(city, wall)
            .timeseries(weather=path, albedo=0.23, step="10min", no_shading=True)
            .poa_global
        )
        ours = series.reindex(measured.index, method="ffill", tolerance="9min").fillna(0)
        errors[wall] = {
            "bias": ours.sum() / measured[wall].sum() - 1,
            "rmse": ((ours - measured[wall]) ** 2).mean() ** 0.5,
        }
    return pd.DataFrame(errors).T
