"""From file names to a `Site`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, did_you_mean, some
from roofsun.geometry.elevation.sources import TriangleSource
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame, describe
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.notes import Notes, tally
from roofsun.options.settings import Inputs
from roofsun.readers import fields
from roofsun.readers.buildings import detect as readers
from roofsun.readers.buildings.model import Model, Reading, Role
from roofsun.readers.elevation.horizon import read_horizon
from roofsun.readers.files import File, Scratch, find, one_file
from roofsun.site.georeference import localise, make_frame, place
from roofsun.site.merge import Buildings, assemble
from roofsun.site.model import Site
from roofsun.site.terrain import check_cover, check_datum, load_ground


class Loader:
    """Reads a study's files one kind after another, and keeps track of them."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.notes, self.scratch = inputs, Notes(), Scratch()
        self.files: list[File] = []
        self.records: list[dict[str, Any]] = []
        self.fields: list[str] = []  # of the files that are not the buildings

    def read(self, patterns: Sequence[str], **changes: Any) -> list[Model]:
        files = find(patterns, readers.FORMATS, readers.WANTED, self.scratch)
        self.files += files
        return _read(
            files, some(patterns, 3), replace(reading_of(self.inputs), **changes), self.notes, self.scratch
        )

    def bring(self, models: list[Model], use: str, frame: Frame | None = None) -> Frame:
        """Move models into the frame, or into a new one around them."""
        placements = [place(model, self.inputs, self.notes, frame is not None) for model in models]
        frame = frame or make_frame(placements)
        for model, placement in zip(models, placements, strict=True):
            localise(model, placement, frame)
            self.records.append(
                {
                    "file": model.name,
                    "use": use,
                    "format": model.format,
                    "crs": describe(placement.reference.crs),
                }
            )
        return frame

    def context(self, frame: Frame) -> list[Model]:
        models = self.read(self.inputs.context, lod=None) if self.inputs.context else []
        self.bring(models, "context", frame)
        for model in models:
            model.roles = np.maximum(model.roles, Role.OBSTACLE)
            self.fields += model.fields
        return models

    def footprints(self, patterns: Sequence[str], frame: Frame | None = None) -> Site:
        """A site that is good for its buildings' ids, attributes and plans alone."""
        remarks = list(self.notes.remarks)
        models = self.read(patterns, height_field=("1",), storeys_field=None)
        frame = self.bring(models, "footprints", frame)
        _check_fields(models, [], replace(self.inputs, height_field=None))
        surfaces, table = assemble(models, None, self.notes)
        self.notes.remarks = remarks  # the rest are about heights that nothing will use
        _check_buildings(some(patterns, 3), surfaces, table, frame, self.notes)
        return Site(frame, surfaces, table, self.inputs, self.notes, self.scratch)

    def terrain(self, dtm: Sequence[str], frame: Frame, spots: Array) -> Terrain:
        """`spots` are where it is needed."""
        town = np.concatenate([spots[:, :2].min(axis=0), spots[:, :2].max(axis=0)])
        ground = load_ground(dtm, frame, town, self.inputs, self.notes, self.scratch)
        check_cover(ground, spots, frame, self.notes)
        self.files += ground.files
        self.records += ground.records
        self.fields += ground.fields
        return ground.terrain

    def finish(self, site: Site) -> Site:
        """Add the horizon, the trees and the list of files."""
        if self.inputs.horizon:
            file = one_file(self.inputs.horizon, self.scratch)
            site.horizon = read_horizon(file, self.notes, site.frame.latitude)
            self.files.append(file)
            self.records.append({"file": file.name, "use": "horizon"})
        site.records, site.origins = (
            self.records,
            list(dict.fromkeys(file.origin.resolve() for file in self.files)),
        )
        if self.inputs.canopy:
            from roofsun.site.trees import add_trees

            add_trees(site, self.inputs.canopy)
        return site


def reading_of(inputs: Inputs) -> Reading:
    ids, heights, kept = inputs.id_field or (), inputs.height_field or (), inputs.keep_fields or ()
    return Reading(inputs.layer, inputs.lod, ids, heights, inputs.storeys_field, kept, inputs.up_axis)


def load_site(buildings: Sequence[str], dtm: Sequence[str], inputs: Inputs) -> Site:
    loader = Loader(inputs)
    if inputs.surface:
        from roofsun.site.lidar_roofs import scanned_site

        return scanned_site(loader, buildings, inputs.surface, dtm)
    return build_site(loader, some(buildings, 3), loader.read(buildings), dtm)


def build_site(loader: Loader, name: str, own: list[Model], dtm: Sequence[str] = ()) -> Site:
    """From models as they were read, which this uses up."""
    inputs, notes, frame = loader.inputs, loader.notes, loader.bring(own, "buildings")
    models = own + loader.context(frame)
    terrain = loader.terrain(dtm, frame, _spots(own)) if dtm else _own_relief(models, notes)
    _check_fields(own, loader.fields, inputs)
    surfaces, table = assemble(models, terrain, notes)
    _check_buildings(name, surfaces, table, frame, notes)
    if terrain is not None:
        refuse = bool(dtm) and inputs.dtm_offset is None
        _compare_heights(
            surfaces, table, terrain, some(dtm, 3) if dtm else "the model's TIN relief", refuse, notes
        )
    return loader.finish(Site(frame, surfaces, table, inputs, notes, loader.scratch, terrain, hills=terrain))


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
    return [model for model in models if len(model.surfaces)]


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


def _check_buildings(name: str, surfaces: Surfaces, buildings: Buildings, frame: Frame, notes: Notes) -> None:
    """There must be some. Degrees read as metres, or millimetres as metres, make them an impossible size."""
    if not (
        np.isin(surfaces.kind, [Kind.ROOF, Kind.WALL]) & (buildings.roles[surfaces.building] == Role.BUILDING)
    ).any():
        raise _nothing_usable(name, notes)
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
