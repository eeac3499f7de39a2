"""The picture of a comparison: who gains and who loses around what is added or removed."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import Patch, Polygon

from roofsun.geometry.frame import Frame
from roofsun.plots.drawable import drawable_cells, drawable_faces
from roofsun.plots.overview import MARGIN, framed, save
from roofsun.plots.plan import View, draw_plan
from roofsun.plots.scale import GAIN_FIELD, Scale, gain_scale
from roofsun.plots.words import period_in_words, sky_in_words
from roofsun.site.model import Site
from roofsun.tables import fields
from roofsun.tables.arrow import GEOMETRY, to_frame
from roofsun.tables.layer import Layer
from roofsun.tables.summary import Summary, has_stale_totals

# The picture takes in the faces that change by at least this share, and this much around them.
_LEAST_SHOWN_GAIN = 0.01
_AROUND_M = 20.0
# Matplotlib's keywords for the outline of a building, by its `change`.
_STYLES: dict[str, dict[str, Any]] = {
    "added": {"facecolor": "#3c434b", "edgecolor": "#3c434b"},
    "removed": {"facecolor": "none", "edgecolor": "#3c434b", "hatch": "///", "linestyle": "--"},
}


def write_changes(
    path: Path, layers: dict[str, Layer], frame: Frame, summary: Summary, site: Site | None
) -> Scale:
    """Draw the gains and losses in plan. Returns the colour scale that it chose.

    With `site`, the roofs that the change does not reach are drawn too.
    """
    face_layer = drawable_faces(layers["faces"], [GAIN_FIELD, "gain"])
    faces = to_frame(pa.concat_tables(face_layer.tables()))
    cells = drawable_cells(layers.get("cells"), GAIN_FIELD)
    changed = _changed_buildings(layers["buildings"])

    noticeable = faces[faces["gain"].abs() >= _LEAST_SHOWN_GAIN]
    shapes = np.concatenate([changed[GEOMETRY], noticeable[GEOMETRY]])
    view = View.around(frame.to_local(shapely.get_coordinates(shapes, include_z=True))[:, :2], _AROUND_M)
    scale = gain_scale((cells or face_layer).column(GAIN_FIELD))

    drawn = faces[["face_id", "area_m2", GAIN_FIELD, "z", GEOMETRY]]
    # A face that the user has dropped was not untouched, and must not be drawn as if it were.
    if site is not None and not has_stale_totals(summary):
        drawn = pd.concat([drawn, _untouched_roofs(site, view, faces, summary["comparison"]["removed"])])
    plan = draw_plan(
        Layer.from_frame("faces", drawn),
        cells if len(faces) else None,
        GAIN_FIELD,
        view,
        frame,
        summary["settings"]["cell_size"],
    )
    if has_stale_totals(summary):
        outcome = "edited after the analysis"
    else:
        outcome = f"{summary['comparison']['gain_kwh']:+,.0f} kWh on the neighbours in all"
    title = f"Sun gained and lost: {sky_in_words(summary)}"
    figure = framed(plan, scale, title, f"{period_in_words(summary)}  ·  {outcome}")
    _draw_outlines(figure.axes[0], changed, view, frame)
    save(figure, path)
    return scale


def _changed_buildings(buildings: Layer) -> pd.DataFrame:
    """The `change` and geometry of what was added or removed, as far as an edited layer still has them."""
    table = (
        to_frame(pa.concat_tables(buildings.tables())).reindex(columns=["change", GEOMETRY]).astype(object)
    )
    return table[table["change"].isin(_STYLES) & table[GEOMETRY].notna()]


def _draw_outlines(page: Axes, changed: pd.DataFrame, view: View, frame: Frame) -> None:
    """Draw the added and removed buildings, with a legend."""
    for change, rows in changed.groupby("change"):
        rings = shapely.get_exterior_ring(shapely.get_parts(rows[GEOMETRY].to_numpy()))
        corners = (view.to_pixels(frame, shapely.get_coordinates(ring, include_z=True)) for ring in rings)
        outlines = [Polygon(xyz[:, :2] + MARGIN) for xyz in corners]
        page.add_collection(PatchCollection(outlines, **_STYLES[change]))
    keys = [Patch(label=change, **_STYLES[change]) for change in changed["change"].unique()]
    if keys:
        page.legend(handles=keys, loc="upper right", frameon=False, ncols=2, borderaxespad=1.5)


def _untouched_roofs(site: Site, view: View, faces: pd.DataFrame, removed: list[str]) -> pd.DataFrame:
    """The roofs in view that were not recomputed, as rows with no gain."""
    low, high = (bound[site.roofs.row, :2] for bound in site.bounds)
    far_corner = view.corner + view.shape[::-1] * view.pixel_m
    in_view = ((high > view.corner) & (low < far_corner)).all(axis=1)
    is_recomputed = pd.Index(site.roofs.id).isin(faces["face_id"])
    is_removed = pd.Index(site.roofs.building_id).isin(removed)
    roofs = site.roofs.take(np.flatnonzero(in_view & ~is_recomputed & ~is_removed))
    return pd.DataFrame(
        {
            "face_id": pd.array(roofs.id, "str"),
            "area_m2": roofs.area_m2,
            GAIN_FIELD: 0.0,
            "z": roofs.centre[:, 2] / site.frame.z_unit_m,
            GEOMETRY: fields.shapes(site.frame, site.surfaces.polygons.take(roofs.row)),
        }
    )
