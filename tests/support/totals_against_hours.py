"""Monthly totals against the hourly year that they were summed from, through the public interface."""

import warnings

import pandas as pd
from planes import PVLIB_DATA
from scenes import Place, plane, write_cityjson

import roofsun

# Longitude and latitude of the years that pvlib ships: Greensboro, Sand Point and Miami.
PVLIB_YEARS = {
    PVLIB_DATA / "723170TYA.CSV": (-79.95, 36.1),
    PVLIB_DATA / "703165TY.csv": (-160.517, 55.317),
    PVLIB_DATA / "12839.tm2": (-80.267, 25.8),
}
# Tilt and azimuth, in degrees.
ROOFS = {"flat": (0, 180), "south": (35, 180), "east": (35, 90), "west": (35, 270)}
FIGURES = ["south", "east", "west", "own use", "peak"]
_ROOF_SIDE_M = 6
_DEMAND_KWH = 4000


def roofs(folder, longitude, latitude):
    """A city of one building for each of `ROOFS`."""
    scene = {
        name: [plane(*angles, _ROOF_SIDE_M, (k * 50, 0, 10))]
        for k, (name, angles) in enumerate(ROOFS.items())
    }
    place = Place(longitude, latitude, "EPSG:3857")
    return roofsun.load(write_cityjson(folder / "roofs.city.json", scene, place))


def monthly_totals(city, **hourly):
    """`ghi` and `dhi` in kWh/m², by month. Under an isotropic sky, they are what an open flat roof gets."""
    hours = city.building("flat").timeseries(**hourly, model="isotropic", no_shading=True)
    light = pd.DataFrame({"ghi": hours.poa_global, "dhi": hours.diffuse})
    return light.groupby(hours.index.month.rename("month")).sum() / 1000


def figures(city, **weather):
    """kWh/m² on the sloped roofs; and own use in kWh and peak power in kW, of modules on the south one."""
    settings = {**weather, "no_shading": True, "cell_size": _ROOF_SIDE_M, "step": "30min"}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*has no temp_air")
        kwh_m2 = city.analyze(**settings).faces.set_index("bldg_id").kwh_m2
        pv = city.pv(**settings, building="south", demand=_DEMAND_KWH)
    power = {"own use": pv.buildings.self_kwh[0], "peak": pv.tables["district"].production_kw.max()}
    return pd.concat([kwh_m2, pd.Series(power)])[FIGURES]


def errors(folder, longitude, latitude, **hourly):
    """Totals ÷ hours − 1 for each of `figures`: in one row from GHI alone, and in another with DHI."""
    city = roofs(folder, longitude, latitude)
    totals = monthly_totals(city, **hourly)
    totals.to_csv(folder / "months.csv")
    made = {
        "GHI": figures(city, weather=totals.ghi.tolist()),
        "GHI and DHI": figures(city, weather=folder / "months.csv"),
    }
    return pd.DataFrame(made).T / figures(city, **hourly) - 1
