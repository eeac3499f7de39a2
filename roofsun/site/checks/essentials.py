"""What every site needs: the fields that its options name, buildings of a possible size, and ground under them."""

from collections.abc import Sequence

import numpy as np

from roofsun.errors import DataError, did_you_mean, some
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame, describe
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes, tally
from roofsun.options import Inputs
from roofsun.readers import fields
from roofsun.readers.buildings.model import Model, Role
from roofsun.site.buildings import Buildings
from roofsun.site.terrain import check_datum

# The median building's widest face lies between these, which are far outside any town's.
_NARROWEST_M = 0.05
_WIDEST_M = 2000


def nothing_usable(name: str, notes: Notes) -> DataError:
    """The error for input with no building left, with the commonest reasons for skipping."""
    why = f" ({'; '.join(tally(notes.as_json())[:3])})" if notes.faults else ""
    unit = " Heights must be in metres, or in the unit given by --height-unit." if "impossible" in why else ""
    return DataError(
        f"{name}: it holds no usable building{why}. Check that this is the right file and layer.{unit}"
    )


def check_fields(models: Sequence[Model], other_fields: Sequence[str], inputs: Inputs) -> None:
    """A field that an option names must exist, or a typing error would pass unseen.

    `other_fields` are those of the context and terrain, which the same options apply to. Only the buildings'
    own fields can be kept, and only as they are spelt.
    """
    own = list(dict.fromkeys(name for model in models for name in model.fields))
    every = [*own, *other_fields]
    named = {
        "--id-field": inputs.id_field or (),
        "--keep-fields": [name for name in inputs.keep_fields or () if name != "all"],
        "--height-field": [name for name in inputs.height_field or () if np.isnan(fields.as_number(name))],
        "--storeys-field": [inputs.storeys_field] if inputs.storeys_field else [],
    }
    for option, names in named.items():
        for name in names:
            if name in own or (option != "--keep-fields" and fields.first_of(every, [name])):
                continue
            raise DataError(
                f"{models[0].name}: there is no field {name!r}.{did_you_mean(name, own)} "
                f"Pass {option} with one of: {some(every, 30)}."
            )


def check_buildings(name: str, surfaces: Surfaces, buildings: Buildings, frame: Frame, notes: Notes) -> None:
    """There must be buildings, of a possible size. Degrees or millimetres read as metres make it impossible."""
    is_building = buildings.roles == Role.BUILDING
    if not (np.isin(surfaces.kind, [Kind.ROOF, Kind.WALL]) & is_building[surfaces.building]).any():
        raise nothing_usable(name, notes)
    low, high = surfaces.polygons.bounds()
    widest_m = np.zeros(len(buildings.ids))
    np.maximum.at(widest_m, surfaces.building, (high - low)[:, :2].max(axis=1))
    typical_m = np.median(widest_m[is_building & (widest_m > 0)])
    if not _NARROWEST_M < typical_m < _WIDEST_M:
        raise DataError(
            f"{name}: in {describe(frame.crs)} a typical building is {typical_m:.3g} m wide, so the CRS or the "
            "unit is wrong. Pass the right one with --crs; for a mesh, pass --mesh-unit."
        )


def check_standing(
    surfaces: Surfaces, buildings: Buildings, terrain: Terrain, terrain_name: str, refuse: bool, notes: Notes
) -> None:
    """The buildings must stand on the terrain. A large gap is an error with `refuse`, and else a warning."""
    is_roof = (surfaces.kind == Kind.ROOF) & (buildings.roles[surfaces.building] == Role.BUILDING)
    roofs = surfaces.take(np.flatnonzero(is_roof))
    building = roofs.building[roofs.polygons.polygon_of_vertex]
    ground_m = terrain.heights(roofs.polygons.xyz)
    lowest_ground_m = np.full(len(buildings.ids), np.nan)
    np.fmin.at(lowest_ground_m, building, ground_m)
    roof_gap_m = np.full(len(buildings.ids), np.nan)
    np.fmin.at(roof_gap_m, building, roofs.polygons.xyz[:, 2] - ground_m)
    check_datum(terrain, terrain_name, buildings.foot_m - lowest_ground_m, roof_gap_m, refuse, notes)
