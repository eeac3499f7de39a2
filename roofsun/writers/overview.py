"""The overview picture: the results in plan, true north up."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from PIL import Image, ImageDraw

from roofsun.arrays import Array
from roofsun.geometry.frame import Frame
from roofsun.writers.arrow import GEOMETRY
from roofsun.writers.layers import Layer
from roofsun.writers.scale import COLOUR_MAP, Scale, make_scale
from roofsun.writers.words import period_in_words

_PIXELS, _DPI = 1500, 150
_PAPER, _INK = "#eef0f2", "#22262b"


def write_overview(
    path: Path, faces: Layer, cells: Layer | None, scale: Scale, frame: Frame, summary: dict[str, Any]
) -> None:
    centres = np.concatenate([_local(table, frame) for table in faces.tables()])
    reach_m = math.sqrt(max(_column(t, "area_m2").max(initial=1) for t in faces.tables()))
    low, high = centres[:, :2].min(axis=0) - reach_m, centres[:, :2].max(axis=0) + reach_m
    corner, pixel_m, shape = _view(low, high)

    def to_pixels(xyz: Array) -> Array:
        return np.column_stack([(frame.to_local(xyz)[:, :2] - corner) / pixel_m, xyz[:, 2]])

    shown = _draw_faces(faces, centres[:, 2], shape, to_pixels)
    image = np.append(np.concatenate([_column(table, scale.field) for table in faces.tables()]), np.nan)[
        shown
    ]
    if cells is not None and pixel_m < 0.8 * summary["settings"]["cell_size"]:
        _draw_cells(image, shown, faces, cells, scale.field, to_pixels)
    _frame_picture(path, image, _edges(shown) if pixel_m < 0.3 else None, pixel_m, scale, summary)


def write_raster_overview(path: Path, raster: Path, frame: Frame, summary: dict[str, Any]) -> Scale:
    """Returns the scale that it chose."""
    import rasterio

    with rasterio.open(raster) as source:
        step = max(source.shape) // _PIXELS + 1
        values = source.read(1, out_shape=tuple(max(size // step, 1) for size in source.shape))
        corners = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
        xy = frame.to_local(
            np.column_stack([*source.transform * (corners * source.shape[::-1]).T, np.zeros(4)])
        )[:, :2]
    corner, pixel_m, shape = _view(xy.min(axis=0), xy.max(axis=0))
    to_raster = np.linalg.lstsq(np.column_stack([xy, np.ones(4)]), corners * values.shape[::-1])[0]
    north, east = np.ogrid[: shape[0], : shape[1]]
    column, row = (
        ((east + 0.5) * pixel_m + corner[0]) * a + ((north + 0.5) * pixel_m + corner[1]) * b + c
        for a, b, c in to_raster.T
    )
    row, column = (
        np.clip(along + 1, 0, size + 1).astype(int)
        for along, size in zip((row, column), values.shape, strict=True)
    )
    scale = make_scale(values.ravel(), np.ones(values.size), "at" in summary["period"])
    _frame_picture(
        path, np.pad(values, 1, constant_values=np.nan)[row, column], None, pixel_m, scale, summary
    )
    return scale


def _view(low: Array, high: Array) -> tuple[Array, float, Any]:
    """The corner of the picture in the frame, the size of its pixels, and its rows and columns."""
    size = np.maximum(high - low, (high - low).max() * 0.45) * 1.06
    pixel_m = size.max() / _PIXELS
    return (low + high - size) / 2, pixel_m, np.ceil(size / pixel_m).astype(int)[::-1]


def _column(table: pa.Table, name: str) -> Array:
    return table[name].to_numpy()


def _xyz(table: pa.Table) -> Array:
    return np.column_stack([_column(table, axis) for axis in "xyz"])


def _local(table: pa.Table, frame: Frame) -> Array:
    return frame.to_local(_xyz(table))


def _draw_faces(faces: Layer, height_m: Array, shape: Array, to_pixels: Callable[[Array], Array]) -> Array:
    """The number of the highest face at each pixel, or −1. Walls are lines."""
    order = np.argsort(height_m, kind="stable")
    rank = np.argsort(order)
    top = np.zeros(shape, np.int32)
    first = 0
    for table in faces.tables():
        picture = Image.new("I", tuple(shape[::-1]))
        pen = ImageDraw.Draw(picture)
        shapes = shapely.from_wkb(_column(table, GEOMETRY))
        _, xyz, (ring_start, first_ring) = shapely.to_ragged_array(shapes, include_z=True)
        points = (to_pixels(xyz)[:, :2]).ravel().tolist()
        ranks, exposed = rank[first : first + len(table)], _column(table, "area_m2") > 0
        for k in np.argsort(ranks)[exposed[np.argsort(ranks)]].tolist():
            outline, *holes = (
                points[2 * ring_start[r] : 2 * ring_start[r + 1]]
                for r in range(first_ring[k], first_ring[k + 1])
            )
            if holes:  # through a stencil, so that a lower roof shows in the hole
                x, y = math.floor(min(outline[::2])), math.floor(min(outline[1::2]))
                stencil = Image.new("1", (int(max(outline[::2]) - x) + 2, int(max(outline[1::2]) - y) + 2))
                for ring in (outline, *holes):
                    ImageDraw.Draw(stencil).polygon(
                        (np.reshape(ring, (-1, 2)) - [x, y]).ravel().tolist(), ring is outline
                    )
                picture.paste(int(ranks[k]) + 1, (x, y), stencil)
            else:
                pen.polygon(outline, int(ranks[k]) + 1)
        top = np.maximum(top, np.asarray(picture))
        first += len(table)
    return np.append(-1, order)[top]


def _draw_cells(
    image: Array, shown: Array, faces: Layer, cells: Layer, field: str, to_pixels: Callable[[Array], Array]
) -> None:
    """Give each pixel of a roof the value of that roof's nearest cell."""
    from scipy.spatial import KDTree

    ids = pa.chunked_array(
        [chunk for table in faces.tables() for chunk in table["face_id"].chunks]
    ).combine_chunks()
    apart = 4.0 * _PIXELS  # a third coordinate keeps each face's cells far from all others
    points, values = [], []
    for table in cells.tables():
        roofs = table.filter(pc.equal(table["kind"], "roof"))
        face = pc.index_in(roofs["face_id"], ids).to_numpy()
        points.append(np.column_stack([to_pixels(_xyz(roofs))[:, :2], face * apart]))
        values.append(_column(roofs, field))
    row, column = np.nonzero(shown >= 0)
    pixels = np.column_stack([column + 0.5, row + 0.5, shown[row, column] * apart])
    distance, nearest = KDTree(np.concatenate(points), balanced_tree=False).query(
        pixels, distance_upper_bound=apart / 2, workers=-1
    )
    found = np.isfinite(distance)
    image[row[found], column[found]] = np.concatenate(values)[nearest[found]]


def _edges(shown: Array) -> Array:
    edges = np.zeros(shown.shape, bool)
    edges[1:] |= shown[1:] != shown[:-1]
    edges[:, 1:] |= shown[:, 1:] != shown[:, :-1]
    return edges


def _frame_picture(
    path: Path, image: Array, edges: Array | None, pixel_m: float, scale: Scale, summary: dict[str, Any]
) -> None:
    """Add the title, legend, north arrow and scale bar. Lengths here are in pixels."""
    rows, columns = image.shape
    width, height = max(columns + 290, 1150), rows + 190
    figure = Figure(figsize=(width / _DPI, height / _DPI), dpi=_DPI)
    colours, norm = (
        colormaps[COLOUR_MAP].with_extremes(bad=_PAPER),
        Normalize(scale.breaks[0], scale.breaks[-1]),
    )
    picture = colours(norm(np.ma.masked_invalid(image)), bytes=True)
    if edges is not None:
        picture[edges, :3] //= 2
    figure.figimage(picture, 40, 40, origin="lower", zorder=-1)

    def place(x: float, y: float, wide: float, high: float) -> Any:
        return figure.add_axes((x / width, y / height, wide / width, high / height))

    page = place(0, 0, width, height)
    page.set(xlim=(0, width), ylim=(0, height))
    page.set_axis_off()
    title, subtitle = _titles(summary)
    page.text(40, height - 62, title, fontsize=16, fontweight="bold", color=_INK)
    page.text(40, height - 112, subtitle, fontsize=10.5, color=_INK)

    side = columns + 85
    page.annotate(
        "",
        (side + 22, rows - 5),
        (side + 22, rows - 85),
        arrowprops={"width": 3, "headwidth": 13, "headlength": 16, "color": _INK},
    )
    page.text(side + 22, rows + 8, "N", ha="center", fontsize=14, fontweight="bold", color=_INK)
    legend = figure.colorbar(
        ScalarMappable(norm, colours), cax=place(side, 130, 44, min(rows - 280, 760)), ticks=scale.breaks
    )
    legend.set_label(scale.unit, fontsize=12, color=_INK)
    legend.outline.set_visible(False)

    power = 10.0 ** math.floor(math.log10(170 * pixel_m))
    bar_m = max(power * factor for factor in (1, 2, 5) if power * factor <= 170 * pixel_m)
    page.plot([side, side + bar_m / pixel_m], [46, 46], color=_INK, linewidth=3, solid_capstyle="butt")
    page.text(
        side, 60, f"{bar_m / 1000:g} km" if bar_m >= 1000 else f"{bar_m:g} m", fontsize=10.5, color=_INK
    )
    figure.savefig(path, pil_kwargs={"compress_level": 3})


def _titles(summary: dict[str, Any]) -> tuple[str, str]:
    quantity = "irradiance" if "at" in summary["period"] else "irradiation"
    sky = "clear sky, no cloud" if summary["sky"]["clear_sky"] else "real sky"
    totals = summary["totals"]
    count = f"{totals['pixels']:,} pixels" if "pixels" in totals else f"{totals['faces']:,} faces"
    return (
        f"Solar {quantity}: {sky}",
        f"{period_in_words(summary)}  ·  {count}, {totals['area_m2']:,.0f} m²",
    )
