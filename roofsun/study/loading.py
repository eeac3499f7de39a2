"""From file names to a `Site`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, did_you_mean, some
from roofsun.geometry.frame import Frame, describe
from roofsun.geometry.relief import TriangleSource
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.geometry.terrain import Terrain
from roofsun.notes import Notes, tally
from roofsun.readers import buildings as readers
from roofsun.readers import fields
from roofsun.readers.files import File, Scratch, find, one_file
from roofsun.readers.model import Model, Reading, Role
from roofsun.study.assembly import Buildings, assemble
from roofsun.study.options import Inputs
from roofsun.study.placing import localise, make_frame, place
from roofsun.study.site import Site


def reading_of(inputs: Inputs) -> Reading:
    return Reading(
        inputs.layer,
        inputs.lod,
        inputs.id_field or (),
        inputs.height_field or (),
        inputs.storeys_field,
        inputs.keep_fields or (),
        inputs.up_axis,
    )


def load_site(buildings: Sequence[str], dtm: Sequence[str], inputs: Inputs) -> Site:
    notes, scratch, reading = Notes(), Scratch(), reading_of(inputs)
    files = find(buildings, readers.FORMATS, readers.WANTED, scratch)
    context_files = find(inputs.context or (), readers.FORMATS, readers.WANTED, scratch)
    own = _read(files, some(buildings, 3), reading, notes, scratch)
    context = []
    if context_files:
        context = _read(
            context_files, some(inputs.context or (), 3), replace(reading, lod=None), notes, scratch
        )
    for model in context:
        model.roles = np.maximum(model.roles, Role.OBSTACLE)
    return build_site(some(buildings, 3), own, context, files + context_files, dtm, inputs, notes, scratch)


def build_site(
    name: str,
    own: list[Model],
    context: list[Model],
    files: list[File],
    dtm: Sequence[str],
    inputs: Inputs,
    notes: Notes,
    scratch: Scratch,
) -> Site:
    """From models as they were read, which this uses up."""
    models = own + context

    solid = [model for model in models if len(model.surfaces)]
    placements = [place(model, inputs, notes, any(model is other for other in context)) for model in solid]
    frame = make_frame(placements[: sum(len(model.surfaces) > 0 for model in own)])
    records = []
    for model, placement in zip(solid, placements, strict=True):
        localise(model, placement, frame)
        use = "context" if any(model is other for other in context) else "buildings"
        records.append(
            {"file": model.name, "use": use, "format": model.format, "crs": describe(placement.reference.crs)}
        )
    spots = _spots(own)

    terrain, terrain_name, terrain_fields = (
        _own_relief(solid, notes) if not dtm else None,
        "the model's TIN relief",
        [],
    )
    if dtm:
        from roofsun.study.ground import check_cover, load_ground

        town = np.concatenate([spots[:, :2].min(axis=0), spots[:, :2].max(axis=0)])
        ground = load_ground(dtm, frame, town, inputs, notes, scratch)
        check_cover(ground, spots, frame, notes)
        terrain, terrain_name, terrain_fields = ground.terrain, ground.name, ground.fields
        files += ground.files
        records += ground.records
    _check_fields(own, [*terrain_fields, *(name for model in context for name in model.fields)], inputs)

    surfaces, table = assemble(solid, terrain, notes)
    if not (
        np.isin(surfaces.kind, [Kind.ROOF, Kind.WALL]) & (table.roles[surfaces.building] == Role.BUILDING)
    ).any():
        raise _nothing_usable(name, notes)
    _check_scale(name, surfaces, table, frame)
    if terrain is not None:
        _compare_heights(
            surfaces, table, terrain, terrain_name, bool(dtm) and inputs.dtm_offset is None, notes
        )

    horizon = None
    if inputs.horizon:
        from roofsun.readers.horizon import read_horizon

        file = one_file(inputs.horizon, scratch)
        horizon = read_horizon(file, notes)
        files.append(file)
        records.append({"file": file.name, "use": "horizon"})
    origins = list(dict.fromkeys(file.origin.resolve() for file in files))
    return Site(frame, surfaces, table, terrain, horizon, inputs, records, origins, notes, scratch)


def _read(files: list[File], name: str, reading: Reading, notes: Notes, scratch: Scratch) -> list[Model]:
    read = [readers.read_buildings(file, reading, notes, scratch) for file in files]
    models = [model for model in read if model is not None]
    if not models:
        raise DataError(
            f"{name}: it has points or lines, but no polygons. Pass the buildings first, then the terrain."
        )
    if not any(len(model.surfaces) for model in models):
        raise _nothing_usable(name, notes)
    for model in models:
        if not len(model.surfaces):
            notes.remark(f"{model.name}: holds no buildings.")
    return models


def _nothing_usable(name: str, notes: Notes) -> DataError:
    why = f" ({'; '.join(tally(notes.as_json())[:3])})" if notes.faults else ""
    return DataError(
        f"{name}: it holds no usable building{why}. Check that this is the right file and layer."
    )


def _spots(models: Sequence[Model]) -> Array:
    """One vertex of each building."""
    spots = []
    for model in models:
        polygons = model.surfaces.polygons
        known = np.flatnonzero(np.isfinite(polygons.xyz[:, :2]).all(axis=1))
        owner = model.surfaces.building[polygons.polygon_of_vertex[known]]
        spots.append(polygons.xyz[known[np.unique(owner, return_index=True)[1]]])
    return np.nan_to_num(np.concatenate(spots))


def _own_relief(models: Sequence[Model], notes: Notes) -> Terrain | None:
    corners = np.concatenate([model.relief for model in models])
    corners = corners[np.isfinite(corners).all(axis=(1, 2))]
    if not len(corners):
        return None
    notes.remark(f"The model's own TIN relief ({len(corners):,} triangles) is the terrain.")
    # Its edges are break lines, which are sharp however large the triangles are.
    return Terrain([TriangleSource(corners, coarsest_m=4)])


def _check_fields(models: Sequence[Model], elsewhere: Sequence[str], inputs: Inputs) -> None:
    """A field that is named must exist somewhere, or a typing error would pass unseen."""
    present = list(dict.fromkeys(name for model in models for name in model.fields))
    asked = {
        "--id-field": inputs.id_field or (),
        "--keep-fields": [name for name in inputs.keep_fields or () if name != "all"],
        "--height-field": [name for name in inputs.height_field or () if np.isnan(fields.as_number(name))],
        "--storeys-field": [inputs.storeys_field] if inputs.storeys_field else [],
    }
    for option, names in asked.items():
        for name in names:
            if name not in present and (
                option == "--keep-fields" or not fields.first_of([*present, *elsewhere], [name])
            ):
                raise DataError(
                    f"{models[0].name}: there is no field {name!r}.{did_you_mean(name, present)} "
                    f"Pass {option} with one of: {some([*present, *elsewhere], 30)}."
                )


def _check_scale(name: str, surfaces: Surfaces, buildings: Buildings, frame: Frame) -> None:
    """Degrees read as metres, or millimetres as metres, give buildings of impossible size."""
    low, high = surfaces.polygons.bounds()
    widest_m = np.zeros(len(buildings.ids))
    np.maximum.at(widest_m, surfaces.building, (high - low)[:, :2].max(axis=1))
    typical_m = np.median(widest_m[(buildings.roles == Role.BUILDING) & (widest_m > 0)])
    if not 0.05 < typical_m < 2000:
        raise DataError(
            f"{name}: in {describe(frame.crs)} a typical building is {typical_m:.3g} m wide, so the CRS or the "
            "unit is wrong. Pass the right one with --crs; a mesh must be in the unit of that CRS, or in metres."
        )


def _compare_heights(
    surfaces: Surfaces, buildings: Buildings, terrain: Terrain, name: str, refuse: bool, notes: Notes
) -> None:
    from roofsun.study.ground import check_datum

    rows = np.flatnonzero(
        (surfaces.kind == Kind.ROOF) & (buildings.roles[surfaces.building] == Role.BUILDING)
    )
    polygons = surfaces.polygons.take(rows)
    owner = surfaces.building[rows][polygons.polygon_of_vertex]
    under_m = terrain.heights(polygons.xyz)
    lowest_m, roof_gap_m = np.full((2, len(buildings.ids)), np.nan)
    np.fmin.at(lowest_m, owner, under_m)
    np.fmin.at(roof_gap_m, owner, polygons.xyz[:, 2] - under_m)
    check_datum(terrain, name, buildings.foot_m - lowest_m, roof_gap_m, refuse, notes)
