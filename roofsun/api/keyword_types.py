"""The keywords of the public functions, for editors and type checkers. None stands for the default.

`python docs/make_options.py` writes this file from the definitions in `roofsun.options`. Do not edit it.
"""

from datetime import timedelta
from typing import Literal, TypedDict

import pandas as pd

from roofsun.api.types import Crs, FilePath, Geometries, Moment, Names, Numbers


class _Config(TypedDict, total=False):
    config: FilePath | None
    """A TOML file of options, which those given beside it overrule."""


class _Reading(_Config, total=False):
    crs: Crs | None
    """The buildings' CRS, such as EPSG:25832, if the file does not say or is wrong."""
    dtm_crs: Crs | None
    """The terrain's CRS, if the file does not say or is wrong."""
    dtm_offset: float | None
    """Add this to the terrain, to bring it to the buildings' height datum. Unit: m."""
    axis_order: Literal['xy', 'yx'] | None
    """Whether easting (xy) or northing (yx) comes first, where both would fit."""
    layer: str | None
    """The layer to read from a file that has several."""
    lod: float | str | None
    """The level of detail to read, instead of each building's best."""
    id_field: Names | None
    """The attribute with the building's id. Of several, the first that is filled."""
    height_field: Names | float | None
    """The attribute with the height of footprints or terrain points, or one height for all footprints."""
    storeys_field: str | None
    """The attribute with the number of storeys, each taken as 3 m."""
    height_unit: Literal['m', 'ft', 'us-ft'] | None
    """The unit of the buildings' heights, in Z and in fields, if the file does not say or is wrong."""
    default_height: float | None
    """The height of footprints that have none. By default they shade at their neighbours' height, and get no
    figures. Unit: m."""
    keep_fields: Names | None
    """Attributes to carry to the faces and buildings, or `all`."""
    origin: Numbers | None
    """Where a mesh file's origin lies, in the CRS given by `crs`. Unit: the CRS's unit."""
    mesh_unit: Literal['m', 'cm', 'mm', 'in', 'ft', 'us-ft'] | None
    """The unit of a mesh's coordinates, if the file does not say or is wrong."""
    up_axis: Literal['y', 'z'] | None
    """A mesh file's vertical axis: by default y for glTF and z for the rest."""
    context: Geometries | None
    """Buildings or other objects that shade but are not analysed. Can be a list."""
    canopy: FilePath | None
    """Trees: a raster of their heights, a classified scan, or points with a height and a crown."""
    horizon: FilePath | None
    """A distant horizon: from PVGIS, or rows of azimuth and elevation."""


class _Light(_Config, total=False):
    step: str | timedelta | None
    """Time between sun positions. Default: '30min'."""
    representative_days: bool | None
    """Let the sun's path on one day stand for each month. Default: False."""
    weather: FilePath | pd.DataFrame | Numbers | None
    """A weather file with GHI (and DNI or DHI), twelve monthly totals of GHI in kWh/m², or `pvgis` to
    download the site's typical year. In Python, also a pvlib-style DataFrame in W/m²."""
    weather_columns: Names | dict[str, str] | None
    """Which columns of a weather table hold ghi, dhi, dni, bhi, temp_air or wind_speed, if that is not
    clear."""
    weather_zone: float | str | None
    """The weather file's time zone, such as UTC+1 or Europe/Rome, if it is misjudged."""
    weather_stamp: Literal['start', 'middle', 'end'] | None
    """Where in its interval a weather row's time stands, if that is misjudged."""
    model: Literal['muneer', 'rsun', 'perez', 'haydavies', 'klucher', 'isotropic', 'koronakis', 'kumar', 'fu-rich', 'fu-rich-overcast'] | None
    """The sky (transposition) model: muneer, rsun, perez, haydavies, klucher, isotropic, koronakis, kumar,
    fu-rich, fu-rich-overcast. Default: 'muneer'."""
    linke: float | Numbers | None
    """Linke turbidity, one value or twelve. By default from a world map."""
    albedo: float | Numbers | FilePath | None
    """Ground albedo: one value, twelve, or a raster. Unit: share of 1. Default: 0.2."""
    clear_sky_index: float | Numbers | None
    """The ratio of real to clear-sky GHI, one value or twelve."""
    clear_sky_index_beam: float | Numbers | None
    """That ratio for the beam (DNI) alone."""
    clear_sky_index_diffuse: float | Numbers | None
    """That ratio for the diffuse part (DHI) alone; often above 1."""
    transmissivity: float | None
    """For fu-rich: the share of the beam that the air passes at the zenith. By default 0.5, or fitted to
    `weather`."""
    diffuse_proportion: float | None
    """For fu-rich: the diffuse share of the global normal light. By default 0.3, or fitted to `weather`."""
    leaf_on: float | None
    """The share of light that passes through trees in leaf. Default: 0.1."""
    leaf_off: float | None
    """The share of light that passes through bare trees. Default: 0.5."""
    leaf_months: Numbers | None
    """The months in leaf. By default 5:10 in the north, 11:4 in the south, and all in the tropics."""
    bbox: Numbers | None
    """Only faces whose middle is in this box, in the buildings' CRS. Unit: the CRS's unit."""
    cell_size: float | None
    """The side of a cell. Unit: m. Default: 1."""
    exact: bool | None
    """Trace every time step, with no binning and no shared horizons. Default: False."""
    no_shading: bool | None
    """Leave out all shadows, of buildings and terrain alike. Default: False."""
    horizon_sectors: int | None
    """The number of azimuths in the terrain's horizon. Default: 360."""
    jobs: int | None
    """The number of threads. By default one for each core."""
    tile_size: float | None
    """The side of the squares that are computed one after another. By default, what keeps memory small. Unit:
    m."""
    scheduler: str | None
    """Run the tiles on this dask cluster."""
    class_limits: Numbers | None
    """Where classes 1, 2 and 3 start, as shares of the site's best open plane. Unit: shares of 1. Default:
    '0.68,0.77,0.87'."""
    cells: Literal['points', 'polygons', 'none'] | None
    """The geometry of the cells layer. Default: 'points'."""


class _Period(TypedDict, total=False):
    start: Moment | None
    """Start of the period, in the site's civil time unless it has an offset. By default the year 2023."""
    end: Moment | None
    """End of the period. A date is the midnight at which it begins."""


class _Instant(TypedDict, total=False):
    at: Moment | None
    """One instant instead of a period; results are in W/m²."""


class _Files(TypedDict, total=False):
    format: Literal['shp', 'gpkg', 'geojson', 'csv', 'parquet', 'cityjson'] | None
    """The layers' format: shp, gpkg, geojson, csv, parquet, cityjson. Default: 'shp'."""
    resume: bool | None
    """Go on with a run into that folder that was stopped. Default: False."""
    overwrite: bool | None
    """Replace earlier results in that folder. Default: False."""


class _Folder(_Files, total=False):
    output: FilePath | None
    """The folder for the results. Default: 'roofsun-results'."""


class LoadKeywords(_Reading, total=False):
    surface: FilePath | None
    """A laser scan or surface model (DSM) from which to take the footprints' roofs and surroundings."""
    surface_crs: Crs | None
    """The CRS of `surface`, if the file does not say and it is not the footprints'."""


class LightKeywords(_Light, total=False):
    surfaces: Names | None
    """Which surfaces to analyse. Default: 'roofs'."""
    face: Names | None
    """Only this face. Can be a list."""
    building: Names | None
    """Only this building. Can be a list."""
    azimuth: Numbers | None
    """Only faces that look this way, clockwise from north. Flat roofs always pass. Unit: °."""
    tilt: Numbers | None
    """Only faces with this tilt; 0 is flat. Unit: °."""
    min_area: float | None
    """Only faces of at least this area. Unit: m²."""
    min_height: float | None
    """Only faces whose middle is at least this far above the ground. Unit: m."""
    cell_months: bool | None
    """Give cells the fields m01 to m12 too. Default: False."""


class PeriodKeywords(LightKeywords, _Period, total=False):
    pass


class AnalyzeKeywords(PeriodKeywords, _Instant, _Folder, total=False):
    pass


class CompareKeywords(PeriodKeywords, _Folder, total=False):
    add_height: Names | float | None
    """The attribute with those footprints' height, or one height for all."""


class ReportKeywords(PeriodKeywords, total=False):
    module_size: Numbers | None
    """A module's sides in metres. Unit: m. Default: '1.13,1.72'."""
    module_power: float | None
    """A module's rated power (STC). Unit: W. Default: 430."""
    mounting: Literal['best', 'portrait', 'landscape'] | None
    """Which way modules lie. `best` fits the most on a slope, and is landscape in rows. Default: 'best'."""
    setback: float | None
    """The distance kept from edges and obstacles. Unit: m. Default: 0.3."""
    min_yield: float | None
    """The least yearly yield of a module. By default half the irradiation of the site's best open plane.
    Unit: kWh/kWp."""
    min_modules: int | None
    """The fewest modules that may stand together. Default: 3."""
    flat_layout: Literal['equator', 'east-west', 'flush'] | None
    """How modules stand on roofs under 10°. Default: 'equator'."""
    row_tilt: float | None
    """The tilt of rows. By default the lowest that gets 95 % of the best; 10 for east-west. Unit: °."""
    row_spacing: float | None
    """From one row, or east-west pair, to the next. By default clear of shade at midwinter noon. Unit: m."""
    efficiency: float | str | None
    """A fixed share of the light on the modules, in place of the hourly model. Unit: share of 1."""
    temperature_coefficient: float | str | None
    """The change in power for each kelvin of cell temperature. Unit: 1/K. Default: -0.0037."""
    system_losses: float | str | None
    """Soiling, wiring, mismatch and downtime, but not shade. Unit: share of 1. Default: 0.11."""
    inverter_efficiency: float | str | None
    """The inverter's nominal efficiency. Unit: share of 1. Default: 0.96."""
    dc_ac_ratio: float | None
    """The modules' power ÷ the inverter's. Default: 1.15."""
    cost: float | None
    """What a kWp costs, installed. Unit: currency/kWp. Default: 1500."""
    subsidy: float | None
    """The grant for a kWp, paid at once. Unit: currency/kWp. Default: 0."""
    upkeep: float | str | None
    """Yearly operation and maintenance (O&M), as a share of the cost. Unit: share of 1. Default: 0.01."""
    price: float | None
    """What a kWh from the grid costs today. Unit: currency/kWh. Default: 0.3."""
    price_growth: float | str | None
    """The yearly rise of the grid's price. Unit: share of 1. Default: 0.02."""
    export_tariff: float | None
    """The feed-in tariff: what an exported kWh earns; it does not rise. Unit: currency/kWh. Default: 0.08."""
    interest: float | str | None
    """The discount rate: the yearly cost of capital. Unit: share of 1. Default: 0.03."""
    degradation: float | str | None
    """The yearly loss of yield after the first. Unit: share of 1. Default: 0.005."""
    lifetime: int | None
    """How long the system runs. Unit: years. Default: 25."""
    payback: Literal['discounted', 'ruiter'] | None
    """Discounted payback, or Ruiter's, in which the cost gathers interest and earnings do not. Default:
    'discounted'."""
    co2: float | None
    """The CO₂ of the grid's power. Unit: kg/kWh. Default: 0.35."""
    allow_clear_sky: bool | None
    """Go on without weather, though yield and money will be far too high. Default: False."""
    demand: float | FilePath | pd.Series | None
    """Yearly kWh: of every building, from an attribute, or from a table of ids and kWh. In Python, also a
    Series by building id, or one of readings by time. Unit: kWh a year."""
    profile: Literal['h25', 'g25', 'l25'] | None
    """The BDEW standard load profile: h25 for homes, g25 for trade, l25 for farms. Default: 'h25'."""
    meter: FilePath | pd.Series | None
    """A year of meter readings: one building's demand, or with `demand` the profile of all. In Python, also a
    Series of the kWh in each interval."""
    meter_column: Names | None
    """The column of a meter or demand table that holds the use, if that is not clear. Several are summed. Can
    be a list."""
    self_use: float | str | None
    """The share of the yield used on site, where demand is not known. Unit: share of 1. Default: 0.3."""
    uptake: float | str | None
    """For the district: the share of all this PV that is built. Unit: share of 1. Default: 1."""
    min_grid_load: float | None
    """The load over which the district's production is surplus. By default its lowest hour. Unit: kW."""


class WriteReportKeywords(ReportKeywords, _Files, total=False):
    pass


class PvKeywords(ReportKeywords, _Folder, total=False):
    pass


class SurfaceKeywords(_Reading, _Light, _Period, _Instant, _Folder, total=False):
    footprints: FilePath | None
    """Also sum the pixels within each of these footprints."""
    no_facades: bool | None
    """Leave out the facades. Default: False."""
    save_models: bool | None
    """Also write a scan's dsm.tif, dtm.tif and canopy.tif. Default: False."""
    orientation: bool | None
    """Also map the best tilt and azimuth, and where panels could stand. Default: False."""
    shadow_limits: Numbers | None
    """Shadow shares under which a pixel is free, and over which it is unsuitable. Unit: shares of 1. Default:
    '0.55:0.85'."""
    min_patch: float | None
    """The smallest patch of free pixels that is of use. Unit: m². Default: 4."""


class MapKeywords(_Config, total=False):
    title: str | None
    """The map's heading. Default: 'Solar map'."""
    address_field: Names | None
    """The kept attributes that make up the address, if it was not recognised."""
    overall_efficiency: float | str | None
    """Electricity ÷ irradiation, for the figures by class. By default that of the results' modules, or 0.13.
    Unit: share of 1."""
    currency: str | None
    """What the results' money is in. Default: '€'."""
    background: str | None
    """Street or aerial tiles that visitors can switch on, with {z}, {x} and {y}."""
    credit: str | None
    """Whose data and background these are, for the map's foot."""
