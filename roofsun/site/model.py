"""A loaded city: everything that is known before any option about time, sky or detail."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zoneinfo import ZoneInfo

import numpy as np

from roofsun.arrays import Array, group, rank_within
from roofsun.errors import UsageError, did_you_mean, some
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame
from roofsun.geometry.planes import fit_planes, tilt_deg
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes
from roofsun.options.settings import Inputs
from roofsun.readers.buildings.model import Role
from roofsun.readers.files import Scratch
from roofsun.site.merge import Buildings, distinct
from roofsun.sky.clock import time_zone

if TYPE_CHECKING:
    from roofsun.geometry.occluders import Occluder

# A face flatter than this looks no way at all, and is given the azimuth 180.
_LEVEL_DEG = 0.01
# The attribute that says why a footprint has no roof from the scan.
FLAG = "flag"


@dataclass(frozen=True)
class Faces:
    """The faces of one kind that can be analysed. `row` is each one's number among the site's surfaces."""

    row: Array
    id: Array
    building: Array
    building_id: Array
    anchor: Array  # the middle of its building, which decides its tile and its sky
    kind: Array
    area_m2: Array
    tilt: Array
    azimuth: Array
    centre: Array
    height_m: Array  # of the centre above the ground; NaN if the ground is unknown
    flagged: Array  # it only holds the place of a roof that a scan does not show

    def __len__(self) -> int:
        return len(self.row)

    def take(self, index: Array) -> "Faces":
        return Faces(*(column[index] for column in vars(self).values()))

    @classmethod
    def concat(cls, parts: list["Faces"]) -> "Faces":
        if len(parts) == 1:
            return parts[0]
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


@dataclass
class Site:
    frame: Frame
    surfaces: Surfaces
    buildings: Buildings
    inputs: Inputs
    notes: Notes
    scratch: Scratch = field(repr=False)
    terrain: Terrain | None = None  # what things stand on
    hills: Terrain | None = None  # what shades; a scan's own ground does that as part of its surface
    horizon: tuple[Array, Array] | None = None
    occluders: list["Occluder"] = field(default_factory=list)
    # For roofs from a scan, by the surface's own id: the error of the fit, and the points per m².
    quality: dict[str, tuple[float, float]] | None = None
    level_m: float | None = None  # the site's height, if it has no buildings to tell it
    records: list[dict[str, Any]] = field(default_factory=list)  # the files read, for the summary
    origins: list[Path] = field(default_factory=list)  # the user's files, which results must never replace

    @cached_property
    def zone(self) -> ZoneInfo:
        return time_zone(self.frame.longitude, self.frame.latitude)

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        return self.surfaces.polygons.bounds()

    @cached_property
    def anchors(self) -> Array:
        """The middle of each building in plan, at the height of its top."""
        least, most = np.full((2, len(self.buildings.ids), 3), np.nan)
        np.fmin.at(least, self.surfaces.building, self.bounds[0])
        np.fmax.at(most, self.surfaces.building, self.bounds[1])
        return np.column_stack([(least + most)[:, :2] / 2, most[:, 2]])

    @cached_property
    def height_m(self) -> float:
        """Of a typical building's top."""
        return float(np.nanmedian(self.anchors[:, 2])) if self.level_m is None else self.level_m

    @cached_property
    def surfaces_by_building(self) -> tuple[Array, Array]:
        return group(self.surfaces.building, len(self.buildings.ids))

    @cached_property
    def roofs(self) -> Faces:
        return self._faces(Kind.ROOF, "", [])

    @cached_property
    def walls(self) -> Faces:
        return self._faces(Kind.WALL, "w", self.roofs.id.tolist())

    @cached_property
    def building_numbers(self) -> dict[str, int]:
        """Of the buildings that have a face, by id."""
        owners = self.surfaces.building[np.isin(self.surfaces.kind, [Kind.ROOF, Kind.WALL])]
        return {
            self.buildings.ids[k]: k
            for k in np.unique(owners).tolist()
            if self.buildings.roles[k] == Role.BUILDING
        }

    def faces(self, kinds: tuple[str, ...]) -> Faces:
        return Faces.concat([self.roofs if name == "roofs" else self.walls for name in kinds])

    def face_fields(self, faces: Faces) -> dict[str, Array]:
        """What is known about how the faces were made."""
        if self.quality is None:
            return {}
        rows = np.array(
            [self.quality.get(name, (np.nan, np.nan)) for name in self.surfaces.own_id[faces.row]]
        )
        return {"fit_m": rows[:, 0], "points_m2": rows[:, 1]}

    def find_building(self, building_id: str) -> int:
        if building_id not in self.building_numbers:
            raise _unknown("building", building_id, list(self.building_numbers))
        return self.building_numbers[building_id]

    def find_face(self, face_id: str) -> Faces:
        faces = self.roofs if face_id in self.roofs.id else self.walls
        if not len(found := np.flatnonzero(faces.id == face_id)):
            raise _unknown("face", face_id, self.roofs.id.tolist())
        return faces.take(found)

    def _faces(self, kind: Kind, letter: str, taken: list[str]) -> Faces:
        surfaces = self.surfaces
        row = np.flatnonzero(
            (surfaces.kind == kind) & (self.buildings.roles[surfaces.building] == Role.BUILDING)
        )
        building = surfaces.building[row]
        planes = fit_planes(surfaces.polygons.take(row))
        tilt = tilt_deg(planes.normal)
        azimuth = np.degrees(np.arctan2(planes.normal[:, 0], planes.normal[:, 1])) + self.frame.north_deg(
            planes.centre
        )
        azimuth = np.where(tilt < _LEVEL_DEG, 180, azimuth.round(6) % 360)
        ground_m = self.buildings.foot_m[building]
        if self.terrain is not None:
            under_m = self.terrain.heights(planes.centre)
            # A building's own foot beats a coarse terrain, but not a fine one, which knows what is cellar.
            first, second = (ground_m, under_m) if self.terrain.resolution_m > 10 else (under_m, ground_m)
            ground_m = np.where(np.isnan(first), second, first)
        ids = self._ids(surfaces.own_id[row].tolist(), building, letter)
        unique = np.array(distinct(ids, taken), object)
        flagged = np.array(
            [self.quality is not None and bool(own.get(FLAG)) for own in self.buildings.attributes]
        )[building]
        return Faces(
            row,
            unique,
            building,
            np.array(self.buildings.ids, object)[building],
            self.anchors[building],
            surfaces.kind[row],
            planes.area_m2,
            tilt,
            azimuth,
            planes.centre,
            planes.centre[:, 2] - ground_m,
            flagged,
        )

    def _ids(self, own: list[str | None], building: Array, letter: str) -> list[str]:
        """The input's id, numbered if several faces share it; else the building's id and a number."""
        counts, seen = Counter(own), Counter[str]()
        ids = []
        for own_id, owner, rank in zip(own, building.tolist(), rank_within(building).tolist(), strict=True):
            if own_id is None:
                ids.append(f"{self.buildings.ids[owner]}_{letter}{rank}")
            else:
                ids.append(own_id if counts[own_id] == 1 else f"{own_id}_{seen[own_id]}")
                seen[own_id] += 1
        return ids


def _unknown(what: str, asked: str, known: list[str]) -> UsageError:
    hint = did_you_mean(asked, known[:5000])
    return UsageError(f"There is no {what} {asked!r}.{hint} The ids look like this: {some(known, 4)}.")
