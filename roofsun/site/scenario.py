"""A site with buildings added or removed."""

from dataclasses import dataclass, replace

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.geometry.elevation.footing import Footing, feet_of
from roofsun.geometry.frame import describe
from roofsun.geometry.surfaces import Surfaces
from roofsun.options.settings import Change
from roofsun.readers.buildings.model import Role
from roofsun.site.loading import Loader
from roofsun.site.merge import Buildings, assemble, distinct
from roofsun.site.model import Site

_FAR_M = 5000.0


@dataclass(frozen=True)
class Changed:
    """Buildings keep their numbers. The added ones come last in `after`."""

    before: Site
    after: Site
    added: Array
    removed: Array

    @property
    def boxes(self) -> list[tuple[Array, Array]]:
        found = []
        for site, buildings in (self.after, self.added), (self.before, self.removed):
            for building in buildings:
                own = site.surfaces.building == building
                found.append((site.bounds[0][own].min(axis=0), site.bounds[1][own].max(axis=0)))
        return found


def change_site(site: Site, change: Change) -> Changed:
    removed = np.array([_find(site, name) for name in dict.fromkeys(change.remove or ())], np.int64)
    kept = site.surfaces.take(np.flatnonzero(~np.isin(site.surfaces.building, removed)))
    after = replace(site, surfaces=kept, notes=site.notes.copy())
    if change.add:
        after = _with_added(site, after, change)
    return Changed(site, after, np.arange(len(site.buildings.ids), len(after.buildings.ids)), removed)


def _find(site: Site, name: str) -> int:
    """Context can be removed too."""
    ids = site.buildings.ids
    return (
        ids.index(name)
        if name in ids and ids.index(name) in site.surfaces.building
        else site.find_building(name)
    )


def _with_added(before: Site, site: Site, change: Change) -> Site:
    assert change.add
    loader = Loader(replace(site.inputs, crs=site.inputs.crs or site.frame.crs.to_wkt()))
    loader.notes, loader.scratch = site.notes, site.scratch
    models = loader.read(
        change.add,
        layer=None,
        lod=None,
        height_field=change.add_height or (),
        storeys_field=None,
        height_options=("--add-height",),
    )
    loader.bring(models, "added", site.frame)
    for model in models:
        if (
            before.terrain is None
            and before.buildings.has_implied_walls
            and not np.nan_to_num(model.surfaces.polygons.xyz[:, 2]).any()
        ):
            raise DataError(
                f"{model.name}: the height of the ground under it is not known, since the buildings have no walls. "
                "Pass a terrain, or give the planned building in 3D."
            )
        if model.numbered:
            model.ids, model.numbered = [f"planned-{k + 1}" for k in range(len(model.ids))], False
        model.roles = np.maximum(model.roles, Role.OBSTACLE)
    ground = Footing(feet_of([before.surfaces]), site.terrain)
    surfaces, new = assemble(models, ground, site.notes)
    _check_place(some(change.add, 3), surfaces, before, ground)
    old = site.buildings
    moved = replace(
        surfaces,
        building=surfaces.building + len(old.ids),
        part=surfaces.part + before.surfaces.part.max() + 1,
    )
    buildings = Buildings(
        old.ids + distinct(new.ids, old.ids),
        np.append(old.roles, new.roles),
        old.attributes + [{}] * len(new.ids),
        old.files + new.files,
        np.append(old.foot_m, new.foot_m),
        old.has_implied_walls,
    )
    return replace(
        site,
        surfaces=Surfaces.concat([site.surfaces, moved]),
        buildings=buildings,
        records=site.records + loader.records,
        origins=site.origins + [file.origin.resolve() for file in loader.files],
    )


def _check_place(name: str, surfaces: Surfaces, site: Site, ground: Footing) -> None:
    """A plan in the wrong place would shade nothing, and that would look like an answer."""
    if not len(surfaces):
        raise DataError(
            f"{name}: it holds no usable building. Give a footprint its height with --add-height."
        )
    low, high = surfaces.polygons.bounds()
    for building in np.unique(surfaces.building):
        own = surfaces.building == building
        least, most = low[own].min(axis=0), high[own].max(axis=0)
        middle = (least + most) / 2
        if (away_m := np.nanmin(np.linalg.norm(site.anchors[:, :2] - middle[:2], axis=1))) > _FAR_M:
            raise DataError(
                f"{name}: it lies {away_m / 1000:,.0f} km from the nearest building. Check its CRS; with none, "
                f"it is read in {describe(site.frame.crs)}."
            )
        if most[2] < (ground_m := ground.heights(middle[None])[0]):
            raise DataError(
                f"{name}: its top is at {most[2]:.1f} m, under the ground at {ground_m:.1f} m. Give it heights "
                "above the same datum as the other buildings, or give a 2D footprint and --add-height."
            )
