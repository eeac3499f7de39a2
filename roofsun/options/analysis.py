"""The options that say what to compute, and under what sky."""

import os
from dataclasses import dataclass
from datetime import datetime, timedelta

from roofsun.errors import UsageError
from roofsun.in_memory import InMemory
from roofsun.options import parsers
from roofsun.options.definition import flag_name, option
from roofsun.sky.models import MODELS

# These are about a model's faces, which a surface model does not have.
NOT_FOR_PIXELS = tuple(
    "surface surface_crs surfaces face building azimuth tilt min_area min_height cell_months".split()
)


@dataclass(frozen=True)
class Settings:
    """What to compute: the keywords of `City.analyze`."""

    start: datetime | None = option(
        "time",
        parsers.moment,
        "TIME",
        "Start of the period, in the site's civil time unless it has an offset. By default the year 2023.",
    )
    end: datetime | None = option(
        "time", parsers.moment, "TIME", "End of the period. A date is the midnight at which it begins."
    )
    step: timedelta = option("time", parsers.duration, "LENGTH", "Time between sun positions.", "30min")
    at: datetime | None = option(
        "time", parsers.moment, "TIME", "One instant instead of a period; results are in W/m²."
    )

    representative_days: bool = option(
        "time", parsers.flag, None, "Let the sun's path on one day stand for each month.", False
    )
    weather: str | InMemory | tuple[float, ...] | None = option(
        "sky",
        parsers.weather,
        "FILE",
        "A weather file with GHI (and DNI or DHI), twelve monthly totals of GHI in kWh/m², or `pvgis` to download "
        "the site's typical year. In Python, also a pvlib-style DataFrame in W/m².",
    )
    weather_columns: tuple[str, ...] | None = option(
        "sky",
        parsers.weather_columns,
        "ghi=NAME,...",
        "Which columns of a weather table hold ghi, dhi, dni, bhi, temp_air or wind_speed, if that is not clear.",
    )
    weather_zone: float | str | None = option(
        "sky",
        parsers.zone,
        "ZONE",
        "The weather file's time zone, such as UTC+1 or Europe/Rome, if it is misjudged.",
    )
    weather_stamp: str | None = option(
        "sky",
        parsers.choice("start", "middle", "end"),
        "start|middle|end",
        "Where in its interval a weather row's time stands, if that is misjudged.",
    )
    model: str = option(
        "sky",
        parsers.choice(*MODELS),
        "NAME",
        f"The sky (transposition) model: {', '.join(MODELS)}.",
        "muneer",
    )
    linke: tuple[float, ...] | None = option(
        "sky",
        parsers.monthly(1, 10),
        "VALUES",
        "Linke turbidity, one value or twelve. By default from a world map.",
    )
    albedo: tuple[float, ...] | str = option(
        "sky", parsers.albedo, "VALUES", "Ground albedo: one value, twelve, or a raster.", "0.2"
    )
    clear_sky_index: tuple[float, ...] | None = option(
        "sky", parsers.monthly(0, 1.5), "VALUES", "The ratio of real to clear-sky GHI, one value or twelve."
    )
    clear_sky_index_beam: tuple[float, ...] | None = option(
        "sky", parsers.monthly(0, 1.5), "VALUES", "That ratio for the beam (DNI) alone."
    )
    clear_sky_index_diffuse: tuple[float, ...] | None = option(
        "sky", parsers.monthly(0, 5), "VALUES", "That ratio for the diffuse part (DHI) alone; often above 1."
    )

    transmissivity: float | None = option(
        "sky",
        parsers.number(0.01, 1),
        "SHARE",
        "For fu-rich: the share of the beam that the air passes at the zenith. By default 0.5, or fitted to --weather.",
    )
    diffuse_proportion: float | None = option(
        "sky",
        parsers.number(0.001, 0.95),
        "SHARE",
        "For fu-rich: the diffuse share of the global normal light. By default 0.3, or fitted to --weather.",
    )
    leaf_on: float = option(
        "tree", parsers.number(0, 1), "SHARE", "The share of light that passes through trees in leaf.", "0.1"
    )
    leaf_off: float = option(
        "tree", parsers.number(0, 1), "SHARE", "The share of light that passes through bare trees.", "0.5"
    )
    leaf_months: tuple[int, int] | None = option(
        "tree",
        parsers.months,
        "FIRST:LAST",
        "The months in leaf. By default 5:10 in the north, 11:4 in the south, and all in the tropics.",
    )
    surfaces: tuple[str, ...] = option(
        "what", parsers.choices("roofs", "walls"), "roofs,walls", "Which surfaces to analyse.", "roofs"
    )
    face: tuple[str, ...] | None = option("what", parsers.ids, "ID", "Only this face. Can be repeated.")
    building: tuple[str, ...] | None = option(
        "what", parsers.ids, "ID", "Only this building. Can be repeated."
    )
    bbox: tuple[float, ...] | None = option(
        "what", parsers.box, "W,S,E,N", "Only faces whose middle is in this box, in the buildings' CRS."
    )
    azimuth: tuple[float, float] | None = option(
        "what",
        parsers.angles(360, wraps=True),
        "FROM:TO",
        "Only faces that look this way, clockwise from north. Flat roofs always pass.",
    )
    tilt: tuple[float, float] | None = option(
        "what", parsers.angles(180), "FROM:TO", "Only faces with this tilt; 0 is flat."
    )
    min_area: float | None = option(
        "what", parsers.number(0, 1e9, "m²"), "M2", "Only faces of at least this area."
    )
    min_height: float | None = option(
        "what",
        parsers.number(0, 1000, "m"),
        "METRES",
        "Only faces whose middle is at least this far above the ground.",
    )

    cell_size: float = option(
        "detail", parsers.number(0.001, 1000, "m"), "METRES", "The side of a cell.", "1"
    )
    exact: bool = option(
        "detail", parsers.flag, None, "Trace every time step, with no binning and no shared horizons.", False
    )
    no_shading: bool = option(
        "detail", parsers.flag, None, "Leave out all shadows, of buildings and terrain alike.", False
    )
    horizon_sectors: int = option(
        "detail", parsers.whole(8, 3600), "N", "The number of azimuths in the terrain's horizon.", "360"
    )

    jobs: int | None = option(
        "run", parsers.whole(1, 1024), "N", "The number of threads. By default one for each core."
    )
    tile_size: float | None = option(
        "run",
        parsers.number(20, 8000, "m"),
        "METRES",
        "The side of the squares that are computed one after another. By default, what keeps memory small.",
    )
    scheduler: str | None = option("run", parsers.text, "ADDRESS", "Run the tiles on this dask cluster.")
    class_limits: tuple[float, ...] = option(
        "output",
        parsers.rising_shares,
        "A,B,C",
        "Where classes 1, 2 and 3 start, as shares of the site's best open plane.",
        "0.68,0.77,0.87",
    )
    cells: str = option(
        "output",
        parsers.choice("points", "polygons", "none"),
        "points|polygons|none",
        "The geometry of the cells layer.",
        "points",
    )
    cell_months: bool = option("output", parsers.flag, None, "Give cells the fields m01 to m12 too.", False)

    def __post_init__(self) -> None:
        if self.at and (self.start or self.end):
            raise UsageError(
                "--at is one instant, and --start and --end are a period. Give one or the other."
            )
        self._refuse_idle_options()
        separate_indices = [self.clear_sky_index_beam, self.clear_sky_index_diffuse]
        if self.clear_sky_index is None and separate_indices.count(None) == 1:
            raise UsageError(
                "Cloud changes both beam and diffuse light. Give --clear-sky-index-beam and "
                "--clear-sky-index-diffuse together, or --clear-sky-index for the one that is missing."
            )

    def _refuse_idle_options(self) -> None:
        """An option that the sky would ignore is a mistake, and the figure would not be the one meant."""
        fu_rich = ["transmissivity", "diffuse_proportion"]
        clear_sky = ["linke", "clear_sky_index", "clear_sky_index_beam", "clear_sky_index_diffuse"]
        if self.weather:
            self._refuse(clear_sky + fu_rich, "with --weather, which gives the light itself")
        if self.model == "kumar":
            self._refuse(["weather"], "with --model kumar, which is a clear sky")
        if self.model == "kumar" or self.is_fu_rich:
            self._refuse(["linke"], f"with --model {self.model}, which has its own atmosphere")
        if not self.is_fu_rich:
            self._refuse(fu_rich, "without --model fu-rich")
        if not self.weather:
            self._refuse(["weather_zone", "weather_stamp"], "without --weather")

    def _refuse(self, names: list[str], reason: str) -> None:
        for name in names:
            if getattr(self, name) is not None:
                raise UsageError(f"{flag_name(name)} would have no effect {reason}. Leave it out.")

    @property
    def is_fu_rich(self) -> bool:
        return self.model.startswith("fu-rich")

    @property
    def is_real_sky(self) -> bool:
        """Whether the sky has cloud, from weather or a clear-sky index."""
        return bool(self.weather or self.clear_sky_index or self.clear_sky_index_beam)

    @property
    def threads(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return self.jobs or cores or 1


@dataclass(frozen=True)
class RasterOptions:
    """What `roofsun surface` makes besides its rasters of light."""

    footprints: str | None = option(
        "surface", parsers.path, "FILE", "Also sum the pixels within each of these footprints."
    )
    no_facades: bool = option("surface", parsers.flag, None, "Leave out the facades.", False)
    save_models: bool = option(
        "surface", parsers.flag, None, "Also write a scan's dsm.tif, dtm.tif and canopy.tif.", False
    )
    orientation: bool = option(
        "surface",
        parsers.flag,
        None,
        "Also map the best tilt and azimuth, and where panels could stand.",
        False,
    )
    shadow_limits: tuple[float, float] = option(
        "surface",
        parsers.shares,
        "FREE:UNSUITABLE",
        "Shadow shares under which a pixel is free, and over which it is unsuitable.",
        "0.55:0.85",
    )
    min_patch: float = option(
        "surface",
        parsers.number(0, 1e9, "m²"),
        "M2",
        "The smallest patch of free pixels that is of use.",
        "4",
    )
