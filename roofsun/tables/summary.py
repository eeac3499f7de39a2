"""The form of `summary.json`. `docs/outputs.md` explains each key."""

from typing import Any, Literal, NotRequired, TypedDict

from roofsun.notes import InputRecord, ListedNotes
from roofsun.weather.resample import WeatherSummary

FORMAT_VERSION = 1

# The fields of a layer, summed or averaged over its rows. None stands for no value.
Totals = dict[str, float | None]


class SkySummary(TypedDict):
    """The sky model, and the weather or the clear-sky parameters that drove it."""

    model: str
    clear_sky: bool
    notice: str
    weather: NotRequired[WeatherSummary]
    linke: NotRequired[list[float]]
    transmissivity: NotRequired[float]
    diffuse_proportion: NotRequired[float]


class Period(TypedDict, total=False):
    """`start` and `end`, or else `at`, in ISO 8601."""

    start: str
    end: str
    at: str


class SiteSummary(TypedDict):
    """The middle of the site, and the CRS in which the layers are written."""

    longitude: float
    latitude: float
    time_zone: str
    crs: str
    crs_wkt: str
    z_unit_m: float


class ClassSummary(TypedDict):
    """The limits of the suitability classes, and the best unshaded plane that they are shares of."""

    best_open_kwh_m2: float
    limits_kwh_m2: list[float]


class AffectedBuilding(TypedDict):
    """A neighbour's change in irradiation, in kWh and as a share."""

    bldg_id: str
    gain_kwh: float
    gain: float


class ComparisonSummary(TypedDict):
    """What `roofsun compare` adds. `gaining` and `losing` count buildings, and `most` names the first few."""

    added: list[str]
    removed: list[str]
    faces: int
    recomputed: int
    gain_kwh: float
    gaining: int
    losing: int
    most: list[AffectedBuilding]


class ReportSummary(TypedDict):
    """What `roofsun face` adds. `casters` are the first rows of the table of shade sources."""

    id: str
    skyline_of: str
    cell: int | None
    casters: list[dict[str, str | float | None]]


FieldType = Literal["text", "integer", "real", "boolean"]


class StoredLayer(TypedDict, total=False):
    """What reading a layer back needs. It is empty for results that are not written yet."""

    files: list[str]
    geometry: str
    rows: int
    fields: dict[str, FieldType]
    shortened: dict[str, str]  # a shapefile's names for the fields that have longer ones
    dtypes: dict[str, str]  # only of an edited layer: each column's pandas dtype, in the user's order


class Edits(TypedDict):
    """What is known of changes that were made to the layers after the analysis."""

    stale_totals: bool  # rows or figures changed, so the summary's totals no longer describe the layers
    digest: str  # tells one edit of the same run from another


class Heading(TypedDict):
    """When, where and under what sky."""

    format_version: int
    roofsun_version: str
    sky: SkySummary
    period: Period
    site: SiteSummary
    classes: NotRequired[ClassSummary]  # not for an instant


class Summary(Heading, ListedNotes):
    """The whole of `summary.json`."""

    totals: NotRequired[Totals]  # not for a comparison
    totals_by_kind: NotRequired[dict[str, Totals]]
    pv: NotRequired[dict[str, Any]]  # `roofsun.pv.summary` defines it
    comparison: NotRequired[ComparisonSummary]
    report: NotRequired[ReportSummary]
    settings: dict[str, Any]  # every option, by name
    inputs: list[InputRecord]
    layers: NotRequired[dict[str, StoredLayer]]
    tables: NotRequired[list[str]]
    rasters: NotRequired[dict[str, str]]
    files: NotRequired[list[str]]
    edits: NotRequired[Edits]


def has_stale_totals(summary: Summary) -> bool:
    """Whether the totals are those of an analysis whose rows or figures were changed afterwards."""
    return "edits" in summary and summary["edits"]["stale_totals"]


def is_instant(summary: Heading) -> bool:
    """Whether the results are irradiance at one moment, and not irradiation over a period."""
    return "at" in summary["period"]
