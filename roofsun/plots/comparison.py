"""The picture of a comparison: who gains and who loses around what is added or removed."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely
from matplotlib.collections import PatchCollection
from matplotlib.patches import Patch, Polygon

from roofsun.geometry.frame import Frame
from roofsun.plots.overview import MARGIN, framed, save
from roofsun.plots.plan import View, draw_plan
from roofsun.plots.scale import Scale, gain_scale
from roofsun.plots.words import period_in_words
from roofsun.site.model import Site
from roofsun.tables import fields as tables
from roofsun.tables.arrow import to_arrow, to_frame
from roofsun.tables.layer import Layer

# The picture takes in the faces that change by at least this share, and this much around them.
_SHOWN, _AROUND_M = 0.01, 20.0
_STYLES: dict[str, dict[str, Any]] = {
    "added": {"facecolor": "#3c434b", "edgecolor": "#3c434b"},
    "removed": {"facecolor": "none", "edgecolor": "#3c434b", "hatch": "///", "linestyle": "--"},
}


def write_changes(
    path: Path, layers: dict[str, Layer], frame: Frame, summary: dict[str, Any], site: Site | None
) -> Scale:
    """Returns the scale that it chose. With `site`, the roofs that were not reached are drawn too."""
    faces, buildings = (to_frame(pa.concat_tables(layers[name].tables())) for name in ("faces", "buildings"))
    changed = buildings[buildings["change"] != "neighbour"]
    shapes = np.concatenate([changed["geometry"], faces["geometry"][faces["gain"].abs() >= _SHOWN]])
    xy = frame.to_local(shapely.get_coordinates(shapes, include_z=True))[:, :2]
    view = View.around(xy.min(axis=0) - _AROUND_M, xy.max(axis=0) + _AROUND_M)
    finest = layers.get("cells", layers["faces"])
    scale = gain_scale(np.concatenate([table["gain_kwhm2"].to_numpy() for table in finest.tables()]))
    drawn = faces[["face_id", "area_m2", scale.field, "z", "geometry"]]
    if site is not None:
        drawn = pd.concat([drawn, _untouched(site, view, faces, summary["comparison"]["removed"])])
    plan, cells = Layer("faces", lambda: iter([to_arrow(drawn)])), layers.get("cells") if len(faces) else None
    image, edges = draw_plan(plan, cells, scale.field, view, frame, summary["settings"]["cell_size"])
    sky = "clear sky, no cloud" if summary["sky"]["clear_sky"] else "real sky"
    titles = (
        f"Sun gained and lost: {sky}",
        f"{period_in_words(summary)}  ·  {summary['comparison']['gain_kwh']:+,.0f} kWh on the neighbours in all",
    )
    figure = framed(image, edges, view.pixel_m, scale, titles)
    page = figure.axes[0]
    for word, rows in changed.groupby("change"):
        rings = shapely.get_exterior_ring(shapely.get_parts(rows["geometry"].to_numpy()))
        corners = (view.to_pixels(frame, shapely.get_coordinates(ring, include_z=True)) for ring in rings)
        page.add_collection(
            PatchCollection([Polygon(xyz[:, :2] + MARGIN) for xyz in corners], **_STYLES[word])
        )
    keys = [Patch(label=word, **_STYLES[word]) for word in changed["change"].unique()]
    page.legend(handles=keys, loc="upper right", frameon=False, ncols=2, borderaxespad=1.5)
    save(figure, path)
    return scale


def _untouched(site: Site, view: View, faces: pd.DataFrame, removed: list[str]) -> pd.DataFrame:
    low, high = (bound[site.roofs.row, :2] for bound in site.bounds)
    near = ((high > view.corner) & (low < view.corner + view.shape[::-1] * view.pixel_m)).all(axis=1)
    near &= ~pd.Index(site.roofs.id).isin(faces["face_id"]) & ~pd.Index(site.roofs.building_id).isin(removed)
    roofs = site.roofs.take(np.flatnonzero(near))
    return pd.DataFrame(
        {
            "face_id": pd.array(roofs.id, "str"),
            "area_m2": roofs.area_m2,
            "gain_kwhm2": 0.0,
            "z": roofs.centre[:, 2] / site.frame.z_unit_m,
            "geometry": tables.shapes(site.frame, site.surfaces.polygons.take(roofs.row)),
        }
    )
