"""The keys of the report."""

from typing import Literal, TypedDict

from pyproj import CRS

from roofsun.geometry.frame import describe
from roofsun.notes import ListedNotes
from roofsun.sky.clock import time_zone


class Findings(TypedDict, total=False):
    """What could be found out. `kind` and `format` always are; the rest depends on the file."""

    kind: Literal["buildings", "weather", "meter", "terrain", "scan"]
    format: str
    extent: str  # in the file's own coordinates, or in time
    fields: list[str]
    rows: int  # of weather or readings, or points
    # Weather and meters.
    clock: str
    ghi_kwh_m2: float  # in `days`, or in the mean year if there are several
    days: int
    kwh_a_year: float
    # Buildings.
    lods: list[str]
    buildings: int
    roof_faces: int
    roof_m2: float
    other_objects: int
    has_terrain: bool
    # Terrain and scans.
    heights: list[float] | None  # the lowest and the highest
    no_data: float  # as a share
    # The place.
    longitude: float
    latitude: float
    time_zone: str
    crs: str
    crs_name: str


class Inspection(Findings, ListedNotes):
    """The report, as `roofsun inspect --json` prints it."""

    file: str
    files: int
    needs: list[str]  # what the file does not say
    command: str  # to run next, with placeholders for what it needs


def place_of(crs: CRS | None, longitude: float, latitude: float) -> Findings:
    found = Findings(
        longitude=round(longitude, 4),
        latitude=round(latitude, 4),
        time_zone=time_zone(longitude, latitude).key,
    )
    if crs:
        found["crs"] = describe(crs)
        found["crs_name"] = crs.name
    return found
