"""Every option, defined once for Python, the command line and config files."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, TypeVar

from roofsun.errors import UsageError, did_you_mean
from roofsun.options import parsers as v
from roofsun.sky.models import MODELS

FORMATS = ("shp", "gpkg", "geojson", "csv", "parquet", "cityjson")

# These are about a model's faces, which a surface model does not have.
NOT_FOR_PIXELS = tuple(
    "surface surface_crs surfaces face building azimuth tilt min_area min_height cell_months".split()
)


def option(group: str, parse: v.Parser, metavar: str | None, help: str, default: Any = None) -> Any:
    """`default` is written as a user would type it."""
    parsed = None if default is None else parse(default)
    described = {"group": group, "parse": parse, "metavar": metavar, "help": help, "default": default}
    return field(default=parsed, metadata=described)


@dataclass(frozen=True)
class Inputs:
    """How to read the files: the keywords of `roofsun.load`."""

    crs: str | None = option(
        "input",
        v.text,
        "CRS",
        "The buildings' CRS, such as EPSG:25832, if the file does not say or is wrong.",
    )
    dtm_crs: str | None = option("input", v.text, "CRS", "The same for the terrain.")
    dtm_offset: float | None = option(
        "input",
        v.number(-9000, 9000, " m"),
        "METRES",
        "Add this to the terrain, to bring it to the buildings' height datum.",
    )
    axis_order: str | None = option(
        "input",
        v.choice("xy", "yx"),
        "xy|yx",
        "Whether easting (xy) or northing (yx) comes first, where both would fit.",
    )
    layer: str | None = option("input", v.text, "NAME", "The layer to read from a file that has several.")
    lod: str | None = option(
        "input", v.lod, "LEVEL", "The level of detail to read, instead of each building's best."
    )
    id_field: tuple[str, ...] | None = option(
        "input",
        v.names,
        "FIELD",
        "The attribute with the building's id. Of several, the first that is filled.",
    )
    height_field: tuple[str, ...] | None = option(
        "input",
        v.names,
        "FIELD",
        "The attribute with the height of footprints or terrain points, or one height for all footprints.",
    )
    storeys_field: str | None = option(
        "input", v.text, "FIELD", "The attribute with the number of storeys, each taken as 3 m."
    )
    keep_fields: tuple[str, ...] | None = option(
        "input", v.names, "FIELDS", "Attributes to carry to the faces and buildings, or `all`."
    )
    origin: tuple[float, ...] | None = option(
        "input", v.point, "X,Y,Z", "Where a mesh file's origin lies, in the CRS given by --crs."
    )
    up_axis: str | None = option(
        "input",
        v.choice("y", "z"),
        "y|z",
        "A mesh file's vertical axis: by default y for glTF and z for the rest.",
    )
    context: tuple[str, ...] | None = option(
        "input",
        v.paths,
        "FILE",
        "Buildings or other objects that shade but are not analysed. Can be repeated.",
    )
    surface: str | None = option(
        "input",
        v.path,
        "FILE",
        "A laser scan or surface model from which to take the footprints' roofs and surroundings.",
    )
    surface_crs: str | None = option(
        "input", v.text, "CRS", "Its CRS, if it does not say and is not the footprints'."
    )
    canopy: str | None = option(
        "input",
        v.path,
        "FILE",
        "Trees: a raster of their heights, a classified scan, or points with a height and a crown.",
    )
    horizon: str | None = option(
        "input", v.path, "FILE", "A distant horizon: from PVGIS, or rows of azimuth and elevation."
    )


@dataclass(frozen=True)
class Settings:
    """What to compute: the keywords of `City.analyze`."""

    start: datetime | None = option(
        "time",
        v.moment,
        "TIME",
        "Start of the period, in the site's civil time unless it has an offset. By default the year 2023.",
    )
    end: datetime | None = option(
        "time", v.moment, "TIME", "End of the period. A date is the midnight at which it begins."
    )
    step: timedelta = option("time", v.duration, "LENGTH", "Time between sun positions.", "30min")
    at: datetime | None = option(
        "time", v.moment, "TIME", "One instant instead of a period; results are in W/m²."
    )

    representative_days: bool = option(
        "time", v.flag, None, "Let the sun's path on one day stand for each month.", False
    )
    weather: str | tuple[float, ...] | None = option(
        "sky",
        v.weather,
        "FILE",
        "A weather file, twelve monthly totals in kWh/m², or `pvgis` to download the site's typical year.",
    )
    weather_zone: float | str | None = option(
        "sky",
        v.zone,
        "ZONE",
        "The weather file's time zone, such as UTC+1 or Europe/Rome, if it is misjudged.",
    )
    weather_stamp: str | None = option(
        "sky",
        v.choice("start", "middle", "end"),
        "start|middle|end",
        "Where in its interval a weather row's time stands, if that is misjudged.",
    )
    model: str = option("sky", v.choice(*MODELS), "NAME", f"The sky model: {', '.join(MODELS)}.", "muneer")
    linke: tuple[float, ...] | None = option(
        "sky",
        v.monthly(1, 10),
        "VALUES",
        "Linke turbidity, one value or twelve. By default from a world map.",
    )
    albedo: tuple[float, ...] | str = option(
        "sky", v.albedo, "VALUES", "Ground albedo: one value, twelve, or a raster.", "0.2"
    )
    clear_sky_index: tuple[float, ...] | None = option(
        "sky", v.monthly(0, 1.5), "VALUES", "Real ÷ clear-sky irradiation, one value or twelve."
    )
    clear_sky_index_beam: tuple[float, ...] | None = option(
        "sky", v.monthly(0, 1.5), "VALUES", "The same for the beam alone."
    )
    clear_sky_index_diffuse: tuple[float, ...] | None = option(
        "sky", v.monthly(0, 5), "VALUES", "The same for the diffuse part alone; often above 1."
    )

    transmissivity: float | None = option(
        "sky", v.number(0.01, 1), "SHARE", "For fu-rich. By default 0.5, or fitted to --weather."
    )
    diffuse_proportion: float | None = option(
        "sky", v.number(0.001, 0.95), "SHARE", "For fu-rich. By default 0.3, or fitted to --weather."
    )
    leaf_on: float = option(
        "tree", v.number(0, 1), "SHARE", "The light that passes through trees in leaf.", "0.1"
    )
    leaf_off: float = option(
        "tree", v.number(0, 1), "SHARE", "The light that passes through bare trees.", "0.5"
    )
    leaf_months: tuple[int, int] | None = option(
        "tree",
        v.months,
        "FIRST:LAST",
        "The months in leaf. By default 5:10 in the north, 11:4 in the south, and all in the tropics.",
    )
    surfaces: tuple[str, ...] = option(
        "what", v.choices("roofs", "walls"), "roofs,walls", "Which surfaces to analyse.", "roofs"
    )
    face: tuple[str, ...] | None = option("what", v.ids, "ID", "Only this face. Can be repeated.")
    building: tuple[str, ...] | None = option("what", v.ids, "ID", "Only this building. Can be repeated.")
    bbox: tuple[float, ...] | None = option(
        "what", v.box, "W,S,E,N", "Only faces whose middle is in this box, in the buildings' CRS."
    )
    azimuth: tuple[float, float] | None = option(
        "what",
        v.span(360, wraps=True),
        "FROM:TO",
        "Only faces that look this way, clockwise from north. Flat roofs always pass.",
    )
    tilt: tuple[float, float] | None = option(
        "what", v.span(180), "FROM:TO", "Only faces with this tilt; 0 is flat."
    )
    min_area: float | None = option(
        "what", v.number(0, 1e9, " m²"), "M2", "Only faces of at least this area."
    )
    min_height: float | None = option(
        "what",
        v.number(0, 1000, " m"),
        "METRES",
        "Only faces whose middle is at least this far above the ground.",
    )

    cell_size: float = option("detail", v.number(0.001, 1000, " m"), "METRES", "The side of a cell.", "1")
    exact: bool = option(
        "detail", v.flag, None, "Trace every time step, with no binning and no shared horizons.", False
    )
    no_shading: bool = option(
        "detail", v.flag, None, "Leave out all shadows, of buildings and terrain alike.", False
    )
    horizon_sectors: int = option(
        "detail", v.whole(8, 3600), "N", "Azimuths in the terrain's horizon.", "360"
    )

    jobs: int | None = option("run", v.whole(1, 1024), "N", "Threads. By default one for each core.")
    tile_size: float | None = option(
        "run",
        v.number(20, 8000, " m"),
        "METRES",
        "The side of the squares that are computed one after another. By default, what keeps memory small.",
    )
    scheduler: str | None = option("run", v.text, "ADDRESS", "Run the tiles on this dask cluster.")
    class_limits: tuple[float, ...] = option(
        "output",
        v.rising_shares,
        "A,B,C",
        "Where classes 1, 2 and 3 start, as shares of the site's best open plane.",
        "0.68,0.77,0.87",
    )
    cells: str = option(
        "output",
        v.choice("points", "polygons", "none"),
        "points|polygons|none",
        "The geometry of the cells layer.",
        "points",
    )
    cell_months: bool = option("output", v.flag, None, "Give cells the fields m01 to m12 too.", False)

    def __post_init__(self) -> None:
        if self.at and (self.start or self.end):
            raise UsageError(
                "--at is one instant, and --start and --end are a period. Give one or the other."
            )
        fitted, own_sky = (
            ["transmissivity", "diffuse_proportion"],
            self.model.startswith(("kumar", "fu-rich")),
        )
        cloud = ["linke", "clear_sky_index", "clear_sky_index_beam", "clear_sky_index_diffuse"]
        for names, applies, reason in (
            (cloud + fitted, self.weather, "with --weather, which gives the light itself"),
            (["weather"], self.model == "kumar", "with --model kumar, which is a clear sky"),
            (["linke"], own_sky, f"with --model {self.model}, which has its own atmosphere"),
            (fitted, not self.model.startswith("fu-rich"), "without --model fu-rich"),
            (["weather_zone", "weather_stamp"], not self.weather, "without --weather"),
        ):
            for name in names if applies else ():
                if getattr(self, name) is not None:
                    raise UsageError(f"{flag_name(name)} would have no effect {reason}. Leave it out.")
        apart = [self.clear_sky_index_beam, self.clear_sky_index_diffuse]
        if self.clear_sky_index is None and apart.count(None) == 1:
            raise UsageError(
                "Cloud changes both beam and diffuse light. Give --clear-sky-index-beam and "
                "--clear-sky-index-diffuse together, or --clear-sky-index for the one that is missing."
            )

    @property
    def is_real_sky(self) -> bool:
        return bool(self.weather or self.clear_sky_index or self.clear_sky_index_beam)

    @property
    def threads(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return self.jobs or cores or 1


@dataclass(frozen=True)
class RasterOptions:
    """What `roofsun surface` makes besides its rasters of light."""

    footprints: str | None = option(
        "surface", v.path, "FILE", "Also sum the pixels within each of these footprints."
    )
    no_facades: bool = option("surface", v.flag, None, "Leave out the facades.", False)
    save_models: bool = option(
        "surface", v.flag, None, "Also write a scan's dsm.tif, dtm.tif and canopy.tif.", False
    )
    orientation: bool = option(
        "surface", v.flag, None, "Also map the best tilt and azimuth, and where panels could stand.", False
    )
    shadow_limits: tuple[float, float] = option(
        "surface",
        v.shares,
        "FREE:UNSUITABLE",
        "Shadow shares under which a pixel is free, and over which it is unsuitable.",
        "0.55:0.85",
    )
    min_patch: float = option(
        "surface", v.number(0, 1e9, " m²"), "M2", "The smallest patch of free pixels that is of use.", "4"
    )


@dataclass(frozen=True)
class Change:
    """What `roofsun compare` changes."""

    add: tuple[str, ...] | None = option(
        "change", v.paths, "FILE", "Planned buildings, in 3D or as footprints with a height. Can be repeated."
    )
    add_height: tuple[str, ...] | None = option(
        "change",
        v.names,
        "FIELD|METRES",
        "The attribute with those footprints' height, or one height for all.",
    )
    remove: tuple[str, ...] | None = option(
        "change", v.ids, "ID", "A building to take away. Can be repeated."
    )

    def __post_init__(self) -> None:
        if not (self.add or self.remove) or (self.add_height and not self.add):
            raise UsageError(
                "There is nothing to compare. Pass --add with a file, --remove with an id, or both."
            )


@dataclass(frozen=True)
class MapOptions:
    """How `roofsun map` presents results: the keywords of `Results.write_map`."""

    title: str = option("map", v.text, "TEXT", "The map's heading.", "Solar map")
    address_field: tuple[str, ...] | None = option(
        "map", v.names, "FIELDS", "The kept attributes that make up the address, if it was not recognised."
    )
    overall_efficiency: float | None = option(
        "map",
        v.rate(0.01, 0.5),
        "SHARE",
        "Electricity ÷ irradiation, for the figures by class. By default that of the results' modules, or 0.13.",
    )
    currency: str = option("map", v.text, "SIGN", "What the results' money is in.", "€")
    background: str | None = option(
        "map", v.tile_url, "URL", "Street or aerial tiles that visitors can switch on, with {z}, {x} and {y}."
    )
    credit: str | None = option(
        "map", v.text, "TEXT", "Whose data and background these are, for the map's foot."
    )


@dataclass(frozen=True)
class Output:
    """Where results go: the keywords of `Results.write`."""

    output: str = option("output", v.path, "DIR", "The folder for the results.", "roofsun-results")
    format: str = option(
        "output", v.choice(*FORMATS), "FORMAT", f"The layers' format: {', '.join(FORMATS)}.", "shp"
    )
    resume: bool = option("run", v.flag, None, "Go on with a run into that folder that was stopped.", False)
    overwrite: bool = option("output", v.flag, None, "Replace earlier results in that folder.", False)


_Options = TypeVar("_Options")
_CALLED_BY: dict[Any, str] = {}
OPTIONS: dict[str, Any] = {}


def register(kind: Any, called_by: str) -> None:
    """Make a class of options known to config files and to messages."""
    _CALLED_BY[kind] = called_by
    OPTIONS.update({field.name: field for field in fields(kind)})


for _kind, _call in (
    (Inputs, "roofsun.load"),
    (Settings, "analyze"),
    (RasterOptions, "roofsun.surface"),
    (Change, "compare"),
    (MapOptions, "write_map"),
    (Output, "write"),
):
    register(_kind, _call)


def flag_name(name: str) -> str:
    return "--" + name.replace("_", "-")


def parse(kind: type[_Options], given: Mapping[str, Any]) -> _Options:
    """Check the given keywords. `config` names a TOML file, which they overrule; None means not given."""
    own = {option.name for option in fields(kind)}  # type: ignore[arg-type]
    for name in given.keys() - own - {"config"}:
        elsewhere = [call for other, call in _CALLED_BY.items() if name in other.__dataclass_fields__]
        hint = f" It belongs to {elsewhere[0]}()." if elsewhere else did_you_mean(name, own)
        raise UsageError(f"{_CALLED_BY[kind]}() has no option {name!r}.{hint}")
    stored = read_config(given["config"]) if given.get("config") is not None else {}
    merged = stored | {name: value for name, value in given.items() if value is not None}
    return kind(**{name: checked(name, value) for name, value in merged.items() if name in own})


def parse_each(given: Mapping[str, Any], *kinds: Any) -> list[Any]:
    """As `parse`, for keywords of several kinds."""
    shared = {
        name: value
        for name, value in given.items()
        if not any(name in kind.__dataclass_fields__ for kind in kinds)
    }
    return [
        parse(kind, shared | {name: given[name] for name in given.keys() & kind.__dataclass_fields__})
        for kind in kinds
    ]


def checked(name: str, value: Any) -> Any:
    try:
        return OPTIONS[name].metadata["parse"](value)
    except ValueError as error:
        raise UsageError(f"{flag_name(name)}: expected {error}, not {value!r}.") from None


def read_config(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Options from TOML, at the top or in tables of any name. Paths count from the file's folder."""
    from roofsun.readers.text import open_text

    try:
        with open_text(Path(path)) as stream:
            document = tomllib.loads(stream.read())
    except OSError as error:
        raise UsageError(f"--config: {path} cannot be read ({error.strerror}). Check the path.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise UsageError(
            f"--config: {path} is not valid TOML ({error}). Text needs quotes, and numbers a point."
        ) from None
    found = {}
    for table in [document, *(value for value in document.values() if isinstance(value, dict))]:
        for key, value in table.items():
            if table is document and isinstance(value, dict):
                continue
            name = key.replace("-", "_")
            if name not in OPTIONS:
                raise UsageError(
                    f"--config: {path} has the unknown option {key!r}.{did_you_mean(name, OPTIONS)}"
                )
            parser = OPTIONS[name].metadata["parse"]
            if parser in (v.path, v.paths) or (
                parser in (v.weather, v.albedo, v.demand) and v.is_path(checked(name, value))
            ):
                moved = [
                    p if p[0] == "~" else str(Path(path).parent / p) for p in v.paths(checked(name, value))
                ]
                value = moved if parser is v.paths else moved[0]
            found[name] = value
    return found


def as_json(options: Any) -> dict[str, Any]:
    """The options in a form that JSON holds and that `parse` takes back."""

    def plain(value: Any) -> Any:
        if isinstance(value, timedelta):
            seconds = value.total_seconds()
            return f"{seconds / 60:g}min" if seconds % 60 == 0 else f"{seconds:g}s"
        return (
            value.isoformat()
            if isinstance(value, datetime)
            else list(value)
            if isinstance(value, tuple)
            else value
        )

    return {option.name: plain(getattr(options, option.name)) for option in fields(options)}
