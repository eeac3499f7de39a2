"""The steps that every way of loading a site shares: reading buildings, context, terrain, horizon and trees."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.geometry.frame import Frame, describe
from roofsun.in_memory import Source
from roofsun.notes import InputRecord, Notes
from roofsun.options import Inputs
from roofsun.readers.buildings import detect
from roofsun.readers.buildings.model import Model, Reading, Role
from roofsun.readers.elevation.horizon import read_horizon
from roofsun.readers.files import File, Scratch, find_sources, one_file
from roofsun.site.checks.accounts import account
from roofsun.site.checks.essentials import check_buildings, check_fields, nothing_usable
from roofsun.site.georeference import localise, make_frame, place
from roofsun.site.merge import assemble
from roofsun.site.model import Site
from roofsun.site.terrain import check_cover, load_ground

# As a height field: that of an ordinary house for all, where only the footprints' shape in plan matters.
ANY_HEIGHT = ("6",)


def reading_of(inputs: Inputs) -> Reading:
    """The options that the readers of buildings need."""
    return Reading(
        layer=inputs.layer,
        lod=inputs.lod,
        id_field=inputs.id_field or (),
        height_field=inputs.height_field or (),
        storeys_field=inputs.storeys_field,
        keep_fields=inputs.keep_fields or (),
        up_axis=inputs.up_axis,
        height_unit=inputs.height_unit,
        mesh_unit=inputs.mesh_unit,
        default_height=inputs.default_height,
    )


class Loader:
    """Reads a site's inputs one kind after another, and keeps track of them."""

    def __init__(self, inputs: Inputs, notes: Notes | None = None, scratch: Scratch | None = None) -> None:
        self.inputs = inputs
        self.reading = reading_of(inputs)
        self.notes = notes or Notes()
        self.scratch = scratch or Scratch()
        self.files: list[File] = []  # all that were read; data in memory is not among them
        self.records: list[InputRecord] = []  # for the summary
        self.other_fields: list[str] = []  # of the context and the terrain

    @property
    def origins(self) -> list[Path]:
        """The user's own files that were read, each once."""
        return list(dict.fromkeys(file.origin.resolve() for file in self.files))

    def read(self, sources: Sequence[Source], reading: Reading) -> list[Model]:
        """A model, in its own coordinates, of each file or object that has surfaces. At least one must."""
        found = find_sources(sources, detect.FORMATS, detect.WANTED, self.scratch)
        self.files += [item for item in found if isinstance(item, File)]
        read = [detect.read_buildings(item, reading, self.notes, self.scratch) for item in found]
        models = [model for model in read if model is not None]
        name = some(sources, 3)
        if not models:
            raise DataError(
                f"{name}: it has points or lines, but no polygons. Pass the buildings first, then the terrain."
            )
        if not any(len(model.surfaces) for model in models):
            raise nothing_usable(name, self.notes)
        for model in models:
            model.fallback = reading.fallback
            if not len(model.surfaces):
                self.notes.remark(f"{model.name}: holds no buildings.")
                account(model, 0, 0, self.notes)
        return [model for model in models if len(model.surfaces)]

    def georeference(self, models: list[Model], use: str, frame: Frame | None = None) -> Frame:
        """Move models into the frame, or into a new one around them. The summary lists them under `use`."""
        placements = [place(model, self.inputs, self.notes, is_context=frame is not None) for model in models]
        frame = frame or make_frame(placements)
        for model, placement in zip(models, placements, strict=True):
            localise(model, placement, frame)
            model.fallback = model.fallback or self.reading.fallback
            crs = describe(placement.reference.crs)
            self.records.append(InputRecord(file=model.name, use=use, format=model.format, crs=crs))
        return frame

    def context(self, frame: Frame) -> list[Model]:
        """The context geometry of `--context`, in the frame. All of it only shades."""
        if not self.inputs.context:
            return []
        models = self.read(self.inputs.context, replace(self.reading, lod=None))
        self.georeference(models, "context", frame)
        for model in models:
            only_shade(model)
            self.other_fields += model.fields
        return models

    def footprints(self, sources: Sequence[Source], frame: Frame | None = None) -> Site:
        """A site that is good only for its buildings' ids, attributes and footprints, and not their heights."""
        reading = replace(self.reading, height_field=ANY_HEIGHT, storeys_field=None, plan_only=True)
        models = self.read(sources, reading)
        frame = self.georeference(models, "footprints", frame)
        check_fields(models, [], replace(self.inputs, height_field=None))
        earlier_assumptions = self.notes.copy().assumptions
        surfaces, buildings = assemble(models, None, self.notes)
        self.notes.assumptions = earlier_assumptions  # the rest are about heights that nothing will use
        check_buildings(some(sources, 3), surfaces, buildings, frame, self.notes)
        return Site(frame, surfaces, buildings, self.inputs, self.notes, self.scratch)

    def terrain(self, dtm: Sequence[Source], frame: Frame, needed_at: Array) -> Terrain:
        """The terrain, which must cover some of the points `needed_at` (points, 3), such as one a building."""
        box = np.concatenate([needed_at[:, :2].min(axis=0), needed_at[:, :2].max(axis=0)])
        ground = load_ground(dtm, frame, box, self.inputs, self.notes, self.scratch)
        check_cover(ground, needed_at, frame, self.notes)
        self.files += ground.files
        self.records += ground.records
        self.other_fields += ground.fields
        return ground.terrain

    def finish(self, site: Site) -> Site:
        """Add the distant horizon, the trees and the list of inputs to the site."""
        if self.inputs.horizon:
            file = one_file(self.inputs.horizon, self.scratch)
            site.horizon = read_horizon(file, self.notes, site.frame.latitude)
            self.files.append(file)
            self.records.append(InputRecord(file=file.name, use="horizon"))
        site.records = self.records
        site.origins = self.origins
        if self.inputs.canopy:
            from roofsun.site.trees import add_trees  # it brings all the code for laser scans

            add_trees(site, self.inputs.canopy)
        return site


def only_shade(model: Model) -> None:
    """Make a model's buildings obstacles. Its vegetation stays vegetation."""
    model.roles = np.where(model.roles == Role.BUILDING, np.int8(Role.OBSTACLE), model.roles)
