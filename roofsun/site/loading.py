"""From buildings and terrain, in files or in memory, to a `Site`.

The steps are: read each source into a `Model`; georeference the models; load the terrain; extrude, repair and
merge the models; check the result; add the distant horizon and the trees.
"""

from collections.abc import Sequence

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import some
from roofsun.geometry.elevation.sources import TriangleSource
from roofsun.geometry.elevation.terrain import Terrain
from roofsun.in_memory import InMemory, Source
from roofsun.notes import Notes
from roofsun.options import Inputs
from roofsun.readers.buildings.model import Model
from roofsun.site.arguments import sort_arguments
from roofsun.site.checks.essentials import check_buildings, check_fields, check_standing
from roofsun.site.checks.plausibility import check_proportions
from roofsun.site.loader import Loader
from roofsun.site.merge import assemble
from roofsun.site.model import Site

# A TIN's edges are break lines, which are sharp however large its triangles are. So it counts as this fine.
_RELIEF_RESOLUTION_M = 4


def load_site(buildings: Sequence[Source], dtm: Sequence[Source], inputs: Inputs) -> Site:
    """Read and check a site. With `--surface`, the buildings are footprints whose roofs come from that scan."""
    loader = Loader(inputs)
    buildings, dtm = sort_arguments(buildings, dtm, loader.notes, loader.scratch)
    if inputs.surface:
        from roofsun.site.lidar_roofs import scanned_site  # it brings all the code for laser scans

        return scanned_site(loader, buildings, inputs.surface, dtm)
    models = loader.read(buildings, loader.reading)
    if len(buildings) == 1 and isinstance(buildings[0], InMemory):
        # Its row numbers stay its ids whatever the context is, so that results can be joined back to it.
        models[0].numbered = False
    return build_site(loader, some(buildings, 3), models, dtm)


def build_site(loader: Loader, name: str, buildings: list[Model], dtm: Sequence[Source] = ()) -> Site:
    """A site from models as they were read, which this uses up. Messages call them `name`."""
    inputs = loader.inputs
    notes = loader.notes
    frame = loader.georeference(buildings, "buildings")
    models = buildings + loader.context(frame)
    terrain = loader.terrain(dtm, frame, _one_vertex_each(buildings)) if dtm else _own_relief(models, notes)
    check_fields(buildings, loader.other_fields, inputs)
    surfaces, table = assemble(models, terrain, notes)
    check_buildings(name, surfaces, table, frame, notes)
    check_proportions(name, surfaces, table, inputs.height_unit is not None, notes)
    if terrain is not None:
        terrain_name = some(dtm, 3) if dtm else "the model's TIN relief"
        refuse = bool(dtm) and inputs.dtm_offset is None
        check_standing(surfaces, table, terrain, terrain_name, refuse, notes)
    site = Site(frame, surfaces, table, inputs, notes, loader.scratch, terrain=terrain, hills=terrain)
    return loader.finish(site)


def _one_vertex_each(models: Sequence[Model]) -> Array:
    """The first usable vertex of each building, as (buildings, 3)."""
    vertices = []
    for model in models:
        polygons = model.surfaces.polygons
        usable = np.flatnonzero(np.isfinite(polygons.xyz[:, :2]).all(axis=1))
        building = model.surfaces.building[polygons.polygon_of_vertex[usable]]
        _, first = np.unique(building, return_index=True)
        vertices.append(polygons.xyz[usable[first]])
    return np.asarray(np.nan_to_num(np.concatenate(vertices)))


def _own_relief(models: Sequence[Model], notes: Notes) -> Terrain | None:
    """The terrain that city models bring along as a triangulated irregular network (TIN), if they do."""
    corners = np.concatenate([model.relief for model in models])
    corners = corners[np.isfinite(corners).all(axis=(1, 2))]
    if not len(corners):
        return None
    notes.remark(f"The model's own TIN relief ({len(corners):,} triangles) is the terrain.")
    return Terrain([TriangleSource(corners, coarsest_m=_RELIEF_RESOLUTION_M)])
