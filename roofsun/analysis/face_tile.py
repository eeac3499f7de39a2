"""The work on one tile, from its faces to its tables. It needs nothing else of the site, so it runs anywhere."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import pandas as pd

from roofsun.analysis.scheduler import Tables
from roofsun.arrays import Array, row_labels
from roofsun.geometry.cells import cell_outlines
from roofsun.geometry.frame import Frame
from roofsun.geometry.polygons import Polygons
from roofsun.geometry.surfaces import Kind, Surfaces
from roofsun.irradiance.faces import FaceIrradiation, light_faces, total
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options.settings import Settings
from roofsun.site.model import Faces
from roofsun.tables import fields as tables
from roofsun.tables import suitability

# A chunk is one thread's piece of work: long enough to be worth it, short enough to share out evenly.
_CHUNK_CELLS = 10_000
# A face counts for this many cells, because sums hold a row of directions for each.
_FACE_CELLS = 20

Columns = dict[str, Any]


class Extension(Protocol):
    """Further work on the faces of whole buildings, while their tile is on stage."""

    def compute(
        self, work: "FaceTile", index: Array, stage: TileScene, lit: FaceIrradiation
    ) -> dict[str, Columns]:
        """Tables by name. `faces` has a row for each face, and `buildings` one for each building."""

    def summarise(self, table: Callable[[str], pd.DataFrame]) -> tuple[dict[str, Any], Tables]:
        """From the whole run's tables: more for the summary, and small tables to go beside the layers."""

    @property
    def settings(self) -> dict[str, Any]: ...


@dataclass(frozen=True)
class FaceTile:
    """`faces` are sorted by building."""

    faces: Faces
    polygons: Polygons
    cell_counts: Array  # estimated, by face
    plans: Surfaces  # what the buildings' outlines are made from
    face_fields: Columns
    building_fields: Columns  # a row for each face here too
    frame: Frame
    site_sky: SiteSky
    settings: Settings
    extension: Extension | None = None

    def chunks(self) -> Iterator[Array]:
        """Runs of faces that share a sky."""
        zone, first = row_labels(self.site_sky.zones(self.faces.anchor))
        for index in (np.flatnonzero(zone == label) for label in range(len(first))):
            directions = len(self.site_sky.steps.hours) / 2 if self.settings.exact else 0
            cost = np.cumsum(np.maximum(self.cell_counts[index], max(_FACE_CELLS, directions / 100)))
            if self.extension:
                cost = cost[np.searchsorted(self.faces.building[index], self.faces.building[index])]
            size = min(_CHUNK_CELLS, max(cost[-1] / 32, 1000))
            yield from np.split(index, np.flatnonzero(np.diff(cost // size)) + 1)

    def light(self, index: Array, stage: TileScene) -> FaceIrradiation:
        return light_faces(
            self.faces.take(index), self.polygons.take(index), stage, self.site_sky, self.settings
        )

    def compute(
        self, make_stage: Callable[[], TileScene], pool: Executor, advance: Callable[[float], None]
    ) -> Tables:
        return _compute_tile(self, make_stage, pool, advance)


def _compute_tile(
    work: FaceTile,
    make_stage: Callable[[], TileScene],
    pool: Executor,
    advance: Callable[[float], None],
) -> Tables:
    stage = pool.submit(make_stage).result()
    chunks = {pool.submit(_compute, work, index, stage): index for index in work.chunks()}
    outlines = pool.submit(tables.outlines, work.frame, work.plans)
    for chunk, index in chunks.items():
        chunk.result()
        advance(work.cell_counts[index].sum())
    pieces = [chunk.result() for chunk in chunks]
    del stage, chunks
    return pool.submit(_tables, work, pieces, outlines.result()).result()


def _compute(work: FaceTile, index: Array, stage: TileScene) -> dict[str, Columns]:
    settings, lit = work.settings, work.light(index, stage)
    cells, plain = lit.cells, len(tables.MEANS) - len(tables.MONTHS)
    means = tables.weighted_means(lit.values[:, :plain], cells.area_m2, cells.face, len(index))[1]
    found: dict[str, Columns] = {
        "sums": {
            "face": index,
            "cells": np.bincount(cells.face, minlength=len(index)),
            "area_m2": lit.area_m2,
            "means": np.column_stack([means, lit.months]),
            "by_class": suitability.by_class(
                total(lit.values),
                cells.area_m2,
                cells.face,
                len(index),
                suitability.limits(work.settings, work.site_sky),
            ),
        }
    }
    if settings.cells != "none":
        found["cells"] = {"face": index[cells.face], "cell": lit.number, "area_m2": cells.area_m2}
        found["cells"] |= {"values": lit.values, "xyz": work.frame.to_input(cells.xyz)}
    if settings.cells == "polygons":
        outlines = cell_outlines(cells, work.polygons.take(index))
        found["cells"]["geometry"] = tables.multi_shapes(work.frame, *outlines, len(cells))
    return found | (work.extension.compute(work, index, stage, lit) if work.extension else {})


def _tables(work: FaceTile, pieces: list[dict[str, Columns]], outlines: dict[int, Any]) -> Tables:
    joined = {
        name: {key: np.concatenate([piece[name].pop(key) for piece in pieces]) for key in list(columns)}
        for name, columns in pieces[0].items()
    }
    order = np.argsort(joined["sums"]["face"])
    sums, more = (
        {key: column[order] for key, column in joined.pop(name, {}).items()} for name in ("sums", "faces")
    )
    faces, limits, area_m2 = work.faces, suitability.limits(work.settings, work.site_sky), sums["area_m2"]
    labels = {name: pd.array(column, "str") for name, column in tables.labels(faces).items()}
    # A wall with nothing exposed is a party wall or underground.
    listed = (faces.kind == Kind.ROOF) | (area_m2 > 0)
    face_table = {
        **labels,
        "area_m2": area_m2,
        "buried_m2": tables.buried_area(faces, area_m2),
        "tilt": faces.tilt,
        "azimuth": faces.azimuth,
        "height_m": faces.height_m,
        **tables.energy_fields(sums["means"], area_m2, limits, sums["by_class"]),
        **work.face_fields,
        **more,
        **tables.position(work.frame, faces.centre),
        **work.building_fields,
        "geometry": tables.shapes(work.frame, work.polygons),
    }
    found = {
        "faces": tables.without_figures(pd.DataFrame(face_table), faces.flagged)[listed].reset_index(
            drop=True
        ),
        "buildings": _buildings(work, sums, listed, joined.pop("buildings", {}), outlines),
        "counts": pd.DataFrame({"cells": [sums["cells"].sum()]}),
    }
    if cells := joined.pop("cells", None):
        face = cells["face"]
        columns = {name: column.take(face) for name, column in labels.items()}
        columns |= {"cell": cells["cell"], "area_m2": cells["area_m2"]}
        columns |= {"tilt": faces.tilt[face], "azimuth": faces.azimuth[face]}
        columns |= tables.energy_fields(cells["values"], cells["area_m2"], limits)
        columns |= dict(zip("xyz", cells["xyz"].T, strict=True))
        found["cells"] = pd.DataFrame(
            columns | {name: cells[name] for name in cells.keys() & {"geometry"}}, copy=False
        )
    return found | {name: pd.DataFrame(columns, copy=False) for name, columns in joined.items()}


def _buildings(
    work: FaceTile, sums: Columns, listed: Array, more: Columns, outlines: dict[int, Any]
) -> pd.DataFrame:
    """One row for each building and kind of surface."""
    faces, area_m2 = work.faces, sums["area_m2"]
    keys, first, label = np.unique(faces.building * 2 + faces.kind, return_index=True, return_inverse=True)
    total_m2, means = tables.weighted_means(sums["means"], area_m2, label, len(keys))
    by_class = np.zeros((len(keys), sums["by_class"].shape[1]))
    np.add.at(by_class, label, sums["by_class"])
    # They go in each building's first row, which is that of its roofs if it has any.
    further = (
        pd.DataFrame(more)
        .set_index(keys[np.searchsorted(keys, more["building"] * 2)])
        .drop(columns="building")
        .reindex(keys)
        if more
        else {}
    )
    if "modules" in further:
        further["modules"] = further["modules"].fillna(0).astype(np.int64)
    table = pd.DataFrame(
        {
            "bldg_id": pd.array(faces.building_id[first], "str"),
            "kind": pd.array(tables.KIND_NAMES[keys % 2], "str"),
            "faces": np.bincount(label[listed], minlength=len(keys)),
            "area_m2": total_m2,
            "buried_m2": np.bincount(label, tables.buried_area(faces, area_m2)),
            **tables.energy_fields(
                means, total_m2, suitability.limits(work.settings, work.site_sky), by_class
            ),
            **{name: further[name].array for name in further},
            **tables.position(
                work.frame, tables.weighted_means(faces.centre, faces.area_m2, label, len(keys))[1]
            ),
            **{name: column.take(first) for name, column in work.building_fields.items()},
            "geometry": np.array([outlines[building] for building in (keys // 2).tolist()], object),
        }
    )
    return tables.without_figures(table, faces.flagged[first])
