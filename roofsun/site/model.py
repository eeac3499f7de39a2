"""A loaded site: everything that is known before any option about time, sky or detail."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from roofsun.arrays import Array, group, rank_within
from roofsun.errors import UsageError, did_you_mean, some
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame
from roofsun.geometry.planes import fit_planes, tilt_deg
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import InputRecord, Notes
from roofsun.options import Inputs
from roofsun.readers.buildings.model import FLAG, NoFigures, Role
from roofsun.readers.files import Scratch
from roofsun.site.buildings import Buildings
from roofsun.site.merge import distinct
from roofsun.sky.clock import time_zone

if TYPE_CHECKING:
    from roofsun.geometry.occluders import Occluder

# A face flatter than this looks no way at all, and is given the azimuth 180.
_LEVEL_DEG = 0.01
# A terrain coarser than this says less about the ground at a building than the building's own foot does.
_FINE_TERRAIN_M = 10
# A mistyped id is compared with no more than this many, since that is slow.
_MOST_SUGGESTED = 5000


class FitQuality(NamedTuple):
    """How well a scan shows one roof face."""

    fit_m: float  # the RMS distance of its points from its plane
    points_m2: float  # its points for each square metre in plan


@dataclass(frozen=True)
class Faces:
    """The roofs or walls that can be analysed, as columns with one row a face. Points are in the local frame."""

    row: Array  # its number among the site's surfaces
    id: Array
    building: Array  # its building's number
    building_id: Array
    anchor: Array  # (faces, 3): the middle of its building, which decides its tile and its sky
    kind: Array
    area_m2: Array
    tilt: Array  # in degrees from the horizontal
    azimuth: Array  # in degrees clockwise from true north
    centre: Array  # (faces, 3)
    height_m: Array  # of the centre above the ground; NaN if the ground is unknown
    flagged: Array  # its building is flagged with `NoFigures`

    def __len__(self) -> int:
        return len(self.row)

    def take(self, index: Array) -> "Faces":
        return Faces(*(column[index] for column in vars(self).values()))

    @classmethod
    def concat(cls, parts: list["Faces"]) -> "Faces":
        if len(parts) == 1:
            return parts[0]
        return cls(
            **{name: np.concatenate([getattr(part, name) for part in parts]) for name in vars(parts[0])}
        )


@dataclass
class Site:
    """Buildings, terrain and whatever else shades, checked and in one local frame.

    A building's number is its row in `buildings`, which also holds the objects that only shade.
    """

    frame: Frame
    surfaces: Surfaces
    buildings: Buildings
    inputs: Inputs
    notes: Notes
    scratch: Scratch = field(repr=False)
    terrain: Terrain | None = None  # what things stand on
    hills: Terrain | None = None  # what shades; a scan's own ground does that as part of its surface
    horizon: tuple[Array, Array] | None = None  # the azimuths and elevations of `--horizon`
    occluders: list["Occluder"] = field(default_factory=list)  # trees, and the surface of a scan
    quality: dict[str, FitQuality] | None = None  # of roofs from a scan, by the surface's own id
    level_m: float | None = None  # the site's height, if it has no buildings to tell it
    records: list[InputRecord] = field(default_factory=list)  # what was read, for the summary
    origins: list[Path] = field(default_factory=list)  # the user's files, which results must never replace

    @cached_property
    def zone(self) -> ZoneInfo:
        """The civil time zone."""
        return time_zone(self.frame.longitude, self.frame.latitude)

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        """The lowest and the highest x, y and z of each surface, both (surfaces, 3)."""
        return self.surfaces.polygons.bounds()

    @cached_property
    def anchors(self) -> Array:
        """(buildings, 3): the middle of each one's bounding box in plan, at the height of its top."""
        low, high = self.bounds
        building_low = np.full((len(self.buildings.ids), 3), np.nan)
        np.fmin.at(building_low, self.surfaces.building, low)
        building_high = np.full((len(self.buildings.ids), 3), np.nan)
        np.fmax.at(building_high, self.surfaces.building, high)
        return np.column_stack([(building_low + building_high)[:, :2] / 2, building_high[:, 2]])

    @cached_property
    def height_m(self) -> float:
        """The site's altitude: that of the median building's top."""
        return float(np.nanmedian(self.anchors[:, 2])) if self.level_m is None else self.level_m

    @cached_property
    def surfaces_by_building(self) -> tuple[Array, Array]:
        """The surfaces' numbers sorted by building, and the offsets of each building among them."""
        return group(self.surfaces.building, len(self.buildings.ids))

    @cached_property
    def roofs(self) -> Faces:
        return self._faces(Kind.ROOF, id_prefix="", taken_ids=[])

    @cached_property
    def walls(self) -> Faces:
        return self._faces(Kind.WALL, id_prefix="w", taken_ids=self.roofs.id.tolist())

    @cached_property
    def building_numbers(self) -> dict[str, int]:
        """The number of each building that is analysed and has a face, by id."""
        owners = self.surfaces.building[np.isin(self.surfaces.kind, [Kind.ROOF, Kind.WALL])]
        return {
            self.buildings.ids[number]: number
            for number in np.unique(owners).tolist()
            if self.buildings.roles[number] == Role.BUILDING
        }

    def faces(self, kinds: tuple[str, ...]) -> Faces:
        """The faces of the kinds that `--surfaces` names: `roofs`, `walls` or both."""
        return Faces.concat([self.roofs if name == "roofs" else self.walls for name in kinds])

    def face_fields(self, faces: Faces) -> dict[str, Array]:
        """The result fields that say how well a scan shows the faces; none if there is no scan."""
        if self.quality is None:
            return {}
        unknown = FitQuality(np.nan, np.nan)
        fits = [self.quality.get(own_id, unknown) for own_id in self.surfaces.own_id[faces.row]]
        return {
            "fit_m": np.array([fit.fit_m for fit in fits], float),
            "points_m2": np.array([fit.points_m2 for fit in fits], float),
        }

    def find_building(self, building_id: str) -> int:
        """The building's number. An unknown id raises `UsageError`."""
        if building_id not in self.building_numbers:
            raise _unknown("building", building_id, list(self.building_numbers))
        return self.building_numbers[building_id]

    def find_face(self, face_id: str) -> Faces:
        """The one roof or wall with this id. An unknown id raises `UsageError`."""
        faces = self.roofs if face_id in self.roofs.id else self.walls
        found = np.flatnonzero(faces.id == face_id)
        if not len(found):
            raise _unknown("face", face_id, self.roofs.id.tolist())
        return faces.take(found)

    def _faces(self, kind: Kind, id_prefix: str, taken_ids: list[str]) -> Faces:
        """The surfaces of one kind that belong to analysed buildings, measured and named."""
        surfaces = self.surfaces
        is_analysed = self.buildings.roles[surfaces.building] == Role.BUILDING
        row = np.flatnonzero((surfaces.kind == kind) & is_analysed)
        building = surfaces.building[row]
        planes = fit_planes(surfaces.polygons.take(row))
        tilt = tilt_deg(planes.normal)
        grid_azimuth = np.degrees(np.arctan2(planes.normal[:, 0], planes.normal[:, 1]))
        azimuth = grid_azimuth + self.frame.north_deg(planes.centre)
        ids = self._face_ids(surfaces.own_id[row].tolist(), building, id_prefix)
        is_flagged = np.array([isinstance(own.get(FLAG), NoFigures) for own in self.buildings.attributes])
        return Faces(
            row=row,
            id=np.array(distinct(ids, taken_ids), object),
            building=building,
            building_id=np.array(self.buildings.ids, object)[building],
            anchor=self.anchors[building],
            kind=surfaces.kind[row],
            area_m2=planes.area_m2,
            tilt=tilt,
            # Rounding keeps a face that looks due north from getting 359.9999999°.
            azimuth=np.where(tilt < _LEVEL_DEG, 180, azimuth.round(6) % 360),
            centre=planes.centre,
            height_m=planes.centre[:, 2] - self._ground_m(planes.centre, building),
            flagged=is_flagged[building],
        )

    def _ground_m(self, points: Array, building: Array) -> Array:
        """The ground under a point of each of the numbered buildings; NaN where it is not known.

        A building's own foot beats a coarse terrain, but not a fine one, which knows what is cellar.
        """
        foot_m: Array = self.buildings.foot_m[building]
        if self.terrain is None:
            return foot_m
        terrain_m = self.terrain.heights(points)
        if self.terrain.resolution_m > _FINE_TERRAIN_M:
            return np.where(np.isnan(foot_m), terrain_m, foot_m)
        return np.where(np.isnan(terrain_m), foot_m, terrain_m)

    def _face_ids(self, own_ids: list[str | None], building: Array, prefix: str) -> list[str]:
        """The input's id, numbered if several faces share it; else the building's id, `prefix` and a number."""
        sharing = Counter(own_ids)
        seen = Counter[str]()
        ranks = rank_within(building).tolist()
        ids = []
        for own_id, number, rank in zip(own_ids, building.tolist(), ranks, strict=True):
            if own_id is None:
                ids.append(f"{self.buildings.ids[number]}_{prefix}{rank}")
            else:
                ids.append(own_id if sharing[own_id] == 1 else f"{own_id}_{seen[own_id]}")
                seen[own_id] += 1
        return ids


def _unknown(what: str, asked: str, known: list[str]) -> UsageError:
    hint = did_you_mean(asked, known[:_MOST_SUGGESTED])
    return UsageError(f"There is no {what} {asked!r}.{hint} The ids look like this: {some(known, 4)}.")
