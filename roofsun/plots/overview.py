"""The overview picture: the results in plan, true north up."""

import math
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from roofsun.arrays import Array
from roofsun.geometry.frame import Frame
from roofsun.plots.drawable import drawable_cells, drawable_faces
from roofsun.plots.plan import PIXELS, Plan, View, draw_plan, xyz_of
from roofsun.plots.scale import Scale, main_field, make_scale
from roofsun.plots.words import period_in_words, sky_in_words
from roofsun.tables.layer import Layer
from roofsun.tables.summary import Summary, has_stale_totals, is_instant

_DPI = 150
_PAPER = "#eef0f2"
_INK = "#22262b"
_WITHOUT_FIGURES_RGBA = (178, 182, 188, 255)
# The layout, in pixels. The plan has a margin to its left and below, titles above and a side panel to its right.
MARGIN = 40
_AROUND_WIDTH = 290
_AROUND_HEIGHT = 190
_LEAST_WIDTH = 1150  # for the titles
_PANEL_GAP = 45
_LEGEND_WIDTH = 44
_LONGEST_SCALE_BAR = 170


def write_overview(path: Path, layers: dict[str, Layer], frame: Frame, summary: Summary) -> Scale:
    """Draw the faces, with their cells where those can be seen. Returns the colour scale that it chose."""
    field = main_field(is_instant(summary))
    faces = drawable_faces(layers["faces"], [field])
    area_m2 = faces.column("area_m2")
    scale = make_scale(faces.column(field), area_m2, is_instant(summary))
    middles = np.concatenate([frame.to_local(xyz_of(table)) for table in faces.tables()])
    # The side of the largest face, were it square, is room enough around the middles.
    view = View.around(middles[:, :2], math.sqrt(area_m2.max(initial=1)))
    cells = drawable_cells(layers.get("cells"), field)
    plan = draw_plan(faces, cells, field, view, frame, summary["settings"]["cell_size"])
    extent = _extent_of_edited(layers["faces"]) if has_stale_totals(summary) else _extent(summary)
    save(framed(plan, scale, *_titles(summary, extent)), path)
    return scale


def write_raster_overview(path: Path, raster: Path, frame: Frame, summary: Summary) -> Scale:
    """Draw a raster's first band, turned to true north. Returns the colour scale that it chose."""
    import rasterio

    # The raster's corners as shares of its width and height.
    corners = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
    with rasterio.open(raster) as source:
        step = max(source.shape) // PIXELS + 1
        values = source.read(1, out_shape=tuple(max(size // step, 1) for size in source.shape))
        corner_rows, corner_columns = (corners[:, ::-1] * source.shape).T
        x, y = source.xy(corner_rows, corner_columns, offset="ul")
    corners_xy = frame.to_local(np.column_stack([x, y, np.zeros(4)]))[:, :2]
    view = View.around(corners_xy)
    scale = make_scale(values.ravel(), np.ones(values.size), is_instant(summary))
    plan = Plan(_resampled(values, corners * values.shape[::-1], corners_xy, view), None, view.pixel_m)
    save(framed(plan, scale, *_titles(summary, _extent(summary))), path)
    return scale


def _resampled(values: Array, corner_pixels: Array, corners_xy: Array, view: View) -> Array:
    """The nearest of `values` at each pixel of the view, and NaN outside them.

    The corners, (4, 2) as column and row and (4, 2) in the frame, give an affine fit between the two.
    """
    to_raster, *_ = np.linalg.lstsq(np.column_stack([corners_xy, np.ones(4)]), corner_pixels)
    view_row, view_column = np.ogrid[: view.shape[0], : view.shape[1]]
    east_m = (view_column + 0.5) * view.pixel_m + view.corner[0]
    north_m = (view_row + 0.5) * view.pixel_m + view.corner[1]
    column, row = (
        east_m * per_east + north_m * per_north + offset for per_east, per_north, offset in to_raster.T
    )
    # All that falls outside lands on a border of NaN.
    bordered = np.pad(values, 1, constant_values=np.nan)
    row = np.clip(row + 1, 0, bordered.shape[0] - 1).astype(int)
    column = np.clip(column + 1, 0, bordered.shape[1] - 1).astype(int)
    return np.asarray(bordered[row, column])


def save(figure: Figure, path: Path) -> None:
    """Write a PNG, compressed lightly for speed."""
    figure.savefig(path, pil_kwargs={"compress_level": 3})


def framed(plan: Plan, scale: Scale, title: str, subtitle: str) -> Figure:
    """The plan in colour, with titles, legend, north arrow and scale bar.

    The figure's first axes count pixels from its lower left corner.
    """
    rows, columns = plan.values.shape
    width = max(columns + _AROUND_WIDTH, _LEAST_WIDTH)
    height = rows + _AROUND_HEIGHT
    figure = Figure(figsize=(width / _DPI, height / _DPI), dpi=_DPI)
    colours = colormaps[scale.colours].with_extremes(bad=_PAPER)
    norm = Normalize(scale.breaks[0], scale.breaks[-1])
    rgba = colours(norm(np.ma.masked_invalid(plan.values)), bytes=True)
    if plan.without_figures is not None:
        rgba[plan.without_figures] = _WITHOUT_FIGURES_RGBA
        subtitle += "  ·  grey: no figures"
    if plan.edges is not None:
        rgba[plan.edges, :3] //= 2
    figure.figimage(rgba, MARGIN, MARGIN, origin="lower", zorder=-1)

    page = figure.add_axes((0, 0, 1, 1))
    page.set(xlim=(0, width), ylim=(0, height))
    page.set_axis_off()
    page.text(MARGIN, height - 62, title, fontsize=16, fontweight="bold", color=_INK)
    page.text(MARGIN, height - 112, subtitle, fontsize=10.5, color=_INK)

    panel_x = MARGIN + columns + _PANEL_GAP
    _north_arrow(page, panel_x + _LEGEND_WIDTH / 2, rows)
    legend_height = min(rows - 280, 760)
    legend_axes = figure.add_axes(
        (panel_x / width, 130 / height, _LEGEND_WIDTH / width, legend_height / height)
    )
    legend = figure.colorbar(ScalarMappable(norm, colours), cax=legend_axes, ticks=scale.breaks)
    legend.set_label(scale.unit, fontsize=12, color=_INK)
    legend_axes.spines["outline"].set_visible(False)
    _scale_bar(page, panel_x, plan.pixel_m)
    return figure


def _north_arrow(page: Axes, x: float, top: float) -> None:
    style = {"width": 3, "headwidth": 13, "headlength": 16, "color": _INK}
    page.annotate("", (x, top - 5), (x, top - 85), arrowprops=style)
    page.text(x, top + 8, "N", ha="center", fontsize=14, fontweight="bold", color=_INK)


def _scale_bar(page: Axes, left: float, pixel_m: float) -> None:
    """The longest bar that fits of 1, 2 or 5 times a power of ten."""
    room_m = _LONGEST_SCALE_BAR * pixel_m
    power = 10.0 ** math.floor(math.log10(room_m))
    bar_m = max(power * factor for factor in (1, 2, 5) if power * factor <= room_m)
    page.plot([left, left + bar_m / pixel_m], [46, 46], color=_INK, linewidth=3, solid_capstyle="butt")
    label = f"{bar_m / 1000:g} km" if bar_m >= 1000 else f"{bar_m:g} m"
    page.text(left, 60, label, fontsize=10.5, color=_INK)


def _titles(summary: Summary, extent: str) -> tuple[str, str]:
    """The title and the subtitle."""
    quantity = "irradiance" if is_instant(summary) else "irradiation"
    return f"Solar {quantity}: {sky_in_words(summary)}", f"{period_in_words(summary)}  ·  {extent}"


def _extent(summary: Summary) -> str:
    """How much was analysed."""
    totals = summary["totals"]
    counted = "pixels" if "pixels" in totals else "faces"
    return f"{totals[counted]:,} {counted}, {totals['area_m2']:,.0f} m²"


def _extent_of_edited(faces: Layer) -> str:
    """How much the layer holds now, which the summary no longer tells."""
    parts = [f"{faces.rows:,} faces"]
    if "area_m2" in faces.schema.names:
        area_m2 = faces.column("area_m2")
        if np.issubdtype(area_m2.dtype, np.number):
            parts.append(f"{np.nansum(area_m2):,.0f} m²")
    return f"{', '.join(parts)}  ·  edited after the analysis"
