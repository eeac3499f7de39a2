"""The overview picture: the results in plan, true north up."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from roofsun.arrays import Array
from roofsun.geometry.frame import Frame
from roofsun.plots.plan import PIXELS, View, draw_plan, xyz_of
from roofsun.plots.scale import Scale, make_scale
from roofsun.plots.words import period_in_words
from roofsun.tables.layer import Layer

MARGIN, _DPI = 40, 150
_PAPER, _INK = "#eef0f2", "#22262b"


def write_overview(
    path: Path, faces: Layer, cells: Layer | None, scale: Scale, frame: Frame, summary: dict[str, Any]
) -> None:
    centres = np.concatenate([frame.to_local(xyz_of(table)) for table in faces.tables()])
    reach_m = math.sqrt(max(table["area_m2"].to_numpy().max(initial=1) for table in faces.tables()))
    view = View.around(centres[:, :2].min(axis=0) - reach_m, centres[:, :2].max(axis=0) + reach_m)
    image, edges = draw_plan(faces, cells, scale.field, view, frame, summary["settings"]["cell_size"])
    save(framed(image, edges, view.pixel_m, scale, _titles(summary)), path)


def write_raster_overview(path: Path, raster: Path, frame: Frame, summary: dict[str, Any]) -> Scale:
    """Returns the scale that it chose."""
    import rasterio

    with rasterio.open(raster) as source:
        step = max(source.shape) // PIXELS + 1
        values = source.read(1, out_shape=tuple(max(size // step, 1) for size in source.shape))
        corners = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
        xy = frame.to_local(
            np.column_stack([*source.xy(*(corners[:, ::-1] * source.shape).T, offset="ul"), np.zeros(4)])
        )[:, :2]
    corner, pixel_m, shape = View.around(xy.min(axis=0), xy.max(axis=0))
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
    image = np.pad(values, 1, constant_values=np.nan)[row, column]
    save(framed(image, None, pixel_m, scale, _titles(summary)), path)
    return scale


def save(figure: Figure, path: Path) -> None:
    figure.savefig(path, pil_kwargs={"compress_level": 3})


def framed(
    image: Array, edges: Array | None, pixel_m: float, scale: Scale, titles: tuple[str, str]
) -> Figure:
    """With title, legend, north arrow and scale bar. The first axes count pixels from the figure's corner."""
    rows, columns = image.shape
    width, height = max(columns + 290, 1150), rows + 190
    figure = Figure(figsize=(width / _DPI, height / _DPI), dpi=_DPI)
    colours, norm = (
        colormaps[scale.colours].with_extremes(bad=_PAPER),
        Normalize(scale.breaks[0], scale.breaks[-1]),
    )
    picture = colours(norm(np.ma.masked_invalid(image)), bytes=True)
    if edges is not None:
        picture[edges, :3] //= 2
    figure.figimage(picture, MARGIN, MARGIN, origin="lower", zorder=-1)

    def place(x: float, y: float, wide: float, high: float) -> Any:
        return figure.add_axes((x / width, y / height, wide / width, high / height))

    page = place(0, 0, width, height)
    page.set(xlim=(0, width), ylim=(0, height))
    page.set_axis_off()
    title, subtitle = titles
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
    return figure


def _titles(summary: dict[str, Any]) -> tuple[str, str]:
    quantity = "irradiance" if "at" in summary["period"] else "irradiation"
    sky = "clear sky, no cloud" if summary["sky"]["clear_sky"] else "real sky"
    totals = summary["totals"]
    count = f"{totals['pixels']:,} pixels" if "pixels" in totals else f"{totals['faces']:,} faces"
    return (
        f"Solar {quantity}: {sky}",
        f"{period_in_words(summary)}  ·  {count}, {totals['area_m2']:,.0f} m²",
    )
