"""A scenario: the site with buildings added or removed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from roofsun.arrays import Array
from roofsun.errors import DataError, some
from roofsun.geometry.elevation.footing import Footing, feet_of
from roofsun.geometry.frame import describe
from roofsun.geometry.surfaces import Surfaces
from roofsun.in_memory import Source
from roofsun.options import Change
from roofsun.readers.buildings.model import Model, has_z
from roofsun.site.buildings import Buildings
from roofsun.site.loader import Loader, only_shade
from roofsun.site.merge import assemble, distinct
from roofsun.site.model import Site

# A planned building further than this from every other is taken to be in the wrong CRS.
_FAR_M = 5000.0
_ON_THE_GROUND_M = 0.01


@dataclass(frozen=True)
class Changed:
    """A site before and after a change. Buildings keep their numbers, and the added ones come last in `after`."""

    before: Site
    after: Site
    added: Array  # building numbers
    removed: Array

    @property
    def boxes(self) -> list[tuple[Array, Array]]:
        """The lowest and the highest x, y and z of each added building, then of each removed one."""
        added = [_box(self.after.surfaces, self.after.bounds, building) for building in self.added]
        removed = [_box(self.before.surfaces, self.before.bounds, building) for building in self.removed]
        return added + removed


def _box(surfaces: Surfaces, bounds: tuple[Array, Array], building: int) -> tuple[Array, Array]:
    """The box around one building, from the `bounds` of all the surfaces."""
    low, high = bounds
    own = surfaces.building == building
    return low[own].min(axis=0), high[own].max(axis=0)


def change_site(site: Site, change: Change) -> Changed:
    """Remove and add buildings, leaving `site` as it is. Added buildings shade, but are not analysed."""
    removed = np.array([_removable(site, name) for name in dict.fromkeys(change.remove or ())], np.int64)
    kept = site.surfaces.take(np.flatnonzero(~np.isin(site.surfaces.building, removed)))
    after = replace(site, surfaces=kept, notes=site.notes.copy())
    if change.add:
        after = _with_added(site, after, change.add, change.add_height or ())
    added = np.arange(len(site.buildings.ids), len(after.buildings.ids))
    return Changed(site, after, added, removed)


def _removable(site: Site, name: str) -> int:
    """The number of the building with this id. Unlike `Site.find_building`, this finds context too."""
    if name in site.buildings.ids:
        number = site.buildings.ids.index(name)
        if number in site.surfaces.building:
            return number
    return site.find_building(name)


def _with_added(before: Site, site: Site, sources: Sequence[Source], height_field: tuple[str, ...]) -> Site:
    """`site` with planned buildings, which stand on the ground of `before`: its terrain, or its buildings' feet."""
    # Plans that name no CRS are read in the buildings'.
    inputs = replace(site.inputs, crs=site.inputs.crs or site.frame.crs.to_wkt())
    loader = Loader(inputs, site.notes, site.scratch)
    reading = replace(
        loader.reading,
        layer=None,
        lod=None,
        height_field=height_field,
        storeys_field=None,
        height_options=("--add-height",),
        default_height=None,
        fallback_option="--add-height",
    )
    models = loader.read(sources, reading)
    loader.georeference(models, "added", site.frame)
    for model in models:
        _check_ground_is_known(model, before)
        if model.numbered:
            model.ids = [f"planned-{number + 1}" for number in range(len(model.ids))]
            model.numbered = False
        only_shade(model)
    ground = Footing(feet_of([_on_the_ground(before)]), site.terrain)
    surfaces, new = assemble(models, ground, site.notes)
    _check_place(some(sources, 3), surfaces, before, ground)

    old = site.buildings
    renumbered = replace(
        surfaces,
        building=surfaces.building + len(old.ids),
        part=surfaces.part + before.surfaces.part.max() + 1,
    )
    buildings = Buildings(
        ids=old.ids + distinct(new.ids, old.ids),
        roles=np.append(old.roles, new.roles),
        attributes=old.attributes + [{}] * len(new.ids),
        files=old.files + new.files,
        foot_m=np.append(old.foot_m, new.foot_m),
        has_implied_walls=old.has_implied_walls,
    )
    return replace(
        site,
        surfaces=Surfaces.concat([site.surfaces, renumbered]),
        buildings=buildings,
        records=site.records + loader.records,
        origins=site.origins + loader.origins,
    )


def _on_the_ground(site: Site) -> Surfaces:
    """The surfaces of all buildings but those that start above the ground, such as canopies and bridges."""
    lowest_m = np.full(len(site.buildings.ids), np.inf)
    np.minimum.at(lowest_m, site.surfaces.building, site.bounds[0][:, 2])
    is_lifted = lowest_m > site.buildings.foot_m + _ON_THE_GROUND_M
    return site.surfaces.take(np.flatnonzero(~is_lifted[site.surfaces.building]))


def _check_ground_is_known(model: Model, site: Site) -> None:
    """A 2D footprint needs ground to stand on, and implied walls do not say where that is."""
    if site.terrain is None and site.buildings.has_implied_walls and not has_z(model.surfaces.polygons):
        raise DataError(
            f"{model.name}: the height of the ground under it is not known, since the buildings have no walls. "
            "Pass a terrain, or give the planned building in 3D."
        )


def _check_place(name: str, surfaces: Surfaces, site: Site, ground: Footing) -> None:
    """Refuse a plan that is far away or underground: it would shade nothing, which would look like an answer."""
    if not len(surfaces):
        raise DataError(
            f"{name}: it holds no usable building. Give a footprint its height with --add-height."
        )
    bounds = surfaces.polygons.bounds()
    for building in np.unique(surfaces.building):
        low, high = _box(surfaces, bounds, building)
        middle = (low + high) / 2
        away_m = np.nanmin(np.linalg.norm(site.anchors[:, :2] - middle[:2], axis=1))
        if away_m > _FAR_M:
            raise DataError(
                f"{name}: it lies {away_m / 1000:,.0f} km from the nearest building. Check its CRS; with none, "
                f"it is read in {describe(site.frame.crs)}."
            )
        top_m = high[2]
        ground_m = ground.heights(middle[None])[0]
        if top_m < ground_m:
            raise DataError(
                f"{name}: its top is at {top_m:.1f} m, under the ground at {ground_m:.1f} m. Give it heights "
                "above the same datum as the other buildings, or give a 2D footprint and --add-height."
            )
