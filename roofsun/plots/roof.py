"""The plots of one face or building. Each draws on the axes that it is given."""

import calendar
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PatchCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import PercentFormatter, StrMethodFormatter

from roofsun.arrays import Array
from roofsun.geometry.planes import fit_planes
from roofsun.geometry.polygons import Polygons
from roofsun.plots.scale import COLOUR_MAP
from roofsun.plots.words import caster_in_words, compass, figure_text
from roofsun.queries.report_data import ReportData
from roofsun.sky.sun import sun_vectors

INK = "#22262b"
FAINT = "#69727d"
_BURIED_COLOUR = "#c9ced4"
_SUN_COLOUR = "#e08a00"
_SKYLINE_COLOURS = {"terrain": "#c9b79c", "trees": "#8fbf8f", "buildings": "#8c96a3"}
_PART_COLOURS = {"beam": "#f5a623", "diffuse": "#5b8fc7", "reflected": "#5d4a7a"}
_MONTHS = [name[:3] for name in calendar.month_name[1:]]

# A single roof face flatter than this is seen from above.
_IN_PLAN_BELOW_DEG = 10
# Between faces that are laid side by side.
_GAP_M = 1
# The sun's path is drawn for the 21st of these months. The other half of the year repeats them.
_PATH_MONTHS = range(6, 13)
_PATH_LABELS = {6: "21 Jun", 9: "21 Mar, 21 Sep", 12: "21 Dec"}
_PATH_STEP_MINUTES = 4
# The shade sources that get a bar of their own.
_NAMED_CASTERS = 7
_LONGEST_NAME = 34


def _style_axes(axes: Axes, title: str, spines: tuple[str, ...] = ("left", "bottom")) -> None:
    """Give a plot its title and the report's fonts and colours. Only the `spines` named are drawn."""
    axes.set_title(title, loc="left", fontsize=10, fontweight="bold", color=INK)
    axes.tick_params(labelsize=7.5, color=FAINT, labelcolor=INK, length=2)
    for side, spine in axes.spines.items():
        spine.set(visible=side in spines, color=FAINT, linewidth=0.6)
    for label in axes.xaxis.label, axes.yaxis.label:
        label.set(fontsize=8, color=INK)


def _colour_bar(axes: Axes, shown: ScalarMappable, label: str, **options: Any) -> None:
    assert axes.figure
    bar = axes.figure.colorbar(shown, ax=axes, fraction=0.05, pad=0.02, aspect=25, **options)
    bar.set_label(label, fontsize=8)
    bar.ax.tick_params(labelsize=7.5, length=2)
    bar.ax.set_frame_on(False)


def cells(axes: Axes, report_data: ReportData) -> None:
    """The irradiation of each cell, with the modules on top.

    Roofs are seen in plan. A single slope, or the walls if there is no roof, are seen square on, side by side.
    """
    tables = report_data.tables
    has_roofs = (tables["cells"]["kind"] == "roof").any()
    shown = tables["cells"][tables["cells"]["kind"] == ("roof" if has_roofs else "wall")].sort_values("z")
    faces = tables["faces"][tables["faces"]["face_id"].isin(shown["face_id"])].sort_values("azimuth")
    modules = tables.get("modules", shown[:0])
    modules = modules[modules["face_id"].isin(faces["face_id"])]
    in_plan = has_roofs and (len(faces) > 1 or faces["tilt"].iloc[0] < _IN_PLAN_BELOW_DEG)

    analysed = report_data.analysis.faces
    surface = analysed.row[pd.Index(analysed.id).get_indexer(faces["face_id"])]
    outlines = report_data.analysis.site.surfaces.polygons.take(surface)
    planes = fit_planes(outlines)
    # Where each face goes when they stand side by side on one line, (faces, 2).
    low, high = planes.flatten(outlines).bounds()
    right_edge = np.cumsum(high[:, 0] - low[:, 0] + _GAP_M)
    shift = np.column_stack([right_edge - high[:, 0], -low[:, 1]])

    def draw(table: pd.DataFrame, **style: Any) -> tuple[PatchCollection, Array]:
        """Draw a table's polygons. Returns them, and the table's row for each."""
        polygons, row = Polygons.from_shapely(table["geometry"].to_numpy())
        xyz = report_data.frame.to_local(polygons.xyz)
        if not in_plan:
            face = pd.Index(faces["face_id"]).get_indexer(table["face_id"])[row][polygons.polygon_of_vertex]
            in_plane = np.einsum("ijk,ik->ij", planes.axes[face, :2], xyz - planes.centre[face])
            xyz[:, :2] = in_plane + shift[face]
        shapes = shapely.orient_polygons(polygons.with_xyz(xyz).to_shapely())
        collection = PatchCollection([_patch(shape) for shape in shapes], **style)
        axes.add_collection(collection)
        return collection, row

    draw(faces, facecolor=_BURIED_COLOUR, linewidth=0)  # it shows where there are no cells
    coloured, row = draw(shown, cmap=COLOUR_MAP, edgecolor="face", linewidth=0.2)
    brightest = max(shown["kwh_m2"].max(), 1e-9)
    # The scale spans a tenth at least, so that an evenly lit roof looks even.
    darkest = min(shown["kwh_m2"].quantile(0.01), 0.9 * brightest)
    coloured.set(array=shown["kwh_m2"].to_numpy()[row], clim=(darkest, brightest))
    draw(faces, facecolor="none", edgecolor=INK, linewidth=0.7)
    if len(modules):
        draw(modules, facecolor="none", edgecolor="white", linewidth=0.5)

    axes.set_aspect("equal", "datalim")
    axes.autoscale_view()
    caption = f"{axes.dataLim.width:.0f} m wide, seen {'from above, north up' if in_plan else 'square on'}"
    if len(modules):
        caption += "; modules in white"
    axes.set(xticks=[], yticks=[], xlabel=caption)
    _style_axes(axes, "Sun on each part", spines=())
    _colour_bar(axes, coloured, "kWh/m²")


def _patch(polygon: shapely.Polygon) -> PathPatch:
    """A polygon with its holes, which must wind the other way than its outline."""
    rings = (Path(shapely.get_coordinates(ring), closed=True) for ring in shapely.get_rings(polygon))
    return PathPatch(Path.make_compound_path(*rings))


def sun_path(axes: Axes, report_data: ReportData) -> None:
    """A sun path diagram: the sun on the 21st of each month from solstice to solstice, over the skylines."""
    left_deg = 0 if report_data.frame.latitude >= 0 else -180  # the equator's side goes in the middle
    _draw_skylines(axes, report_data, left_deg)
    _draw_sun(axes, report_data, left_deg)
    axes.set(
        xlim=(left_deg, left_deg + 360),
        ylim=(0, 90),
        yticks=range(0, 91, 15),
        ylabel="Degrees above the horizon",
    )
    ticks = range(left_deg, left_deg + 361, 45)
    axes.set_xticks(ticks, [compass(tick) for tick in ticks])
    handles, _ = axes.get_legend_handles_labels()
    if handles:
        axes.legend(loc="upper left", fontsize=7.5, frameon=False, ncols=2)
    viewpoint = "the face" if report_data.is_face else "the main face"
    _style_axes(axes, f"The sun's path, from the middle of {viewpoint}")


def _draw_skylines(axes: Axes, report_data: ReportData, left_deg: int) -> None:
    """What hides the sky, and the line below which the sun is behind the face's own plane."""
    skyline = report_data.skyline
    azimuth = np.linspace(left_deg, left_deg + 360, 721)
    for name, colour in _SKYLINE_COLOURS.items():
        if name in skyline and skyline[name].any():
            top = np.interp(azimuth, skyline.index, skyline[name], period=360)
            axes.fill_between(azimuth, top, color=colour, alpha=0.8, linewidth=0, label=name)
    face = report_data.main_face
    if face.tilt[0] > 1:
        # A direction lies in the plane where tan(elevation) = −tan(tilt) cos(azimuth − the face's azimuth).
        steepness = np.tan(np.radians(min(face.tilt[0], 89.9)))
        elevation = np.degrees(np.arctan(-steepness * np.cos(np.radians(azimuth - face.azimuth[0]))))
        axes.plot(azimuth, elevation, color=INK, linewidth=0.8, linestyle="--", label="own slope")


def _draw_sun(axes: Axes, report_data: ReportData, left_deg: int) -> None:
    """A line for each day, and one across them for each hour of standard time."""
    zone = report_data.shading.index.tz
    midnights = pd.DatetimeIndex([f"2023-{month}-21" for month in _PATH_MONTHS], tz=zone).as_unit("s").asi8
    minutes = np.arange(0, 24 * 60, _PATH_STEP_MINUTES)
    seconds = midnights[:, None] + minutes * 60.0
    longitude, latitude = report_data.frame.degrees(*report_data.main_face.centre[0, :2])
    # Each is (days, steps).
    east, north, up = sun_vectors(seconds.ravel(), longitude, latitude).T.reshape(3, *seconds.shape)
    azimuth = (np.degrees(np.arctan2(east, north)) - left_deg) % 360 + left_deg
    elevation = np.degrees(np.arcsin(up))

    def label(text: str, day: int, step: int, above_points: int, colour: str) -> None:
        place = (azimuth[day, step], elevation[day, step])
        axes.annotate(
            text, place, (0, above_points), textcoords="offset points", ha="center", fontsize=7, color=colour
        )

    for day, month in enumerate(_PATH_MONTHS):
        width = 1.4 if month in _PATH_LABELS else 0.6
        axes.plot(*_with_gaps(azimuth[day], elevation[day]), color=_SUN_COLOUR, linewidth=width)
        if month in _PATH_LABELS and elevation[day].max() > 2:
            label(_PATH_LABELS[month], day, elevation[day].argmax(), -9, INK)
    for step in np.flatnonzero((minutes % 60 == 0) & (elevation.max(axis=0) > 0)).tolist():
        axes.plot(*_with_gaps(azimuth[:, step], elevation[:, step]), color=_SUN_COLOUR, linewidth=0.4)
        label(f"{minutes[step] // 60}", elevation[:, step].argmax(), step, 3, "#9a5f00")


def _with_gaps(azimuth: Array, elevation: Array) -> tuple[Array, Array]:
    """A line with a gap wherever it leaves one side of the plot for the other."""
    jumps = np.flatnonzero(np.abs(np.diff(azimuth)) > 180) + 1
    return np.insert(azimuth, jumps, np.nan), np.insert(elevation, jumps, np.nan)


def shading(axes: Axes, report_data: ReportData) -> None:
    """The mean shaded fraction by month and by hour of standard time."""
    hours = report_data.shading
    per_cent = hours.groupby([hours.index.month, hours.index.hour]).mean().unstack() * 100
    shown = axes.pcolormesh(
        range(25),
        np.arange(13) - 0.5,
        per_cent,
        cmap=colormaps["cividis_r"],
        vmin=0,
        vmax=100,
        edgecolor="white",
        linewidth=0.4,
    )
    sunny_hours = np.flatnonzero(per_cent.notna().any())
    axes.set(xlim=(sunny_hours[0], sunny_hours[-1] + 1) if len(sunny_hours) else (0, 24), ylim=(11.5, -0.5))
    axes.locator_params("x", integer=True, steps=[1, 2, 3, 10])
    offset = hours.index[0].strftime("%z")
    axes.set_xlabel(f"Hour (UTC{offset[:3]}:{offset[3:]}); white: sun down or behind")
    axes.set_yticks(range(12), _MONTHS)
    _style_axes(axes, "Share in shadow", spines=())
    _colour_bar(axes, shown, "", format=PercentFormatter())


def months(axes: Axes, report_data: ReportData) -> None:
    """Each month's beam, diffuse and reflected irradiation, stacked, with the loss to shade on top."""
    table = report_data.months
    stacked = np.zeros(12)
    for name, colour in _PART_COLOURS.items():
        axes.bar(table.index, table[name], bottom=stacked, color=colour, label=name)
        stacked += table[name].to_numpy()
    lost = np.maximum(table["open"] - stacked, 0)
    axes.bar(table.index, lost, bottom=stacked, color="#dfe3e8", label="lost to shade")
    axes.set_xticks(table.index, [name[0] for name in _MONTHS])
    tallest = max(table["open"].max(), stacked.max(), 1e-9)
    axes.set(ylabel="kWh/m²", ylim=(0, tallest * 1.22))  # with room for the legend
    axes.legend(loc="upper center", fontsize=7.5, frameon=False, ncols=2, borderpad=0)
    _style_axes(axes, "Month by month")


class _Loss(NamedTuple):
    source: str
    kwh: float
    share: float


def casters(axes: Axes, report_data: ReportData) -> None:
    """A bar for each of the largest sources of shade, and one for all the rest."""
    losses = _largest_losses(report_data.casters)
    # In shares of the width, and in bars.
    style: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "fontsize": 7.5, "color": INK}
    for number, loss in enumerate(losses):
        axes.barh(number + 0.25, loss.kwh, 0.3, color="#5d4a7a")
        name = loss.source
        if len(name) > _LONGEST_NAME:
            name = f"{name[:16]}…{name[-17:]}"
        axes.text(0, number, name, ha="left", parse_math=False, **style)
        axes.text(1, number, f"{figure_text(loss.kwh)} ({loss.share:.1%})", ha="right", **style)
    if not losses:
        axes.text(0, 0, "Nothing shades it.", fontsize=8, color=INK)
    axes.set(ylim=(_NAMED_CASTERS + 0.7, -0.6), yticks=[], xlabel="kWh lost")
    axes.locator_params("x", nbins=4)
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    _style_axes(axes, "What takes the light", spines=("bottom",))


def _largest_losses(ranked: pd.DataFrame) -> list[_Loss]:
    """The first rows of the table of shade sources, and the sum of the rest unless that is only one."""
    ranked = ranked[ranked["kwh"] > 0]
    named = len(ranked) if len(ranked) <= _NAMED_CASTERS + 1 else _NAMED_CASTERS
    losses = [
        _Loss(caster_in_words(row), row["kwh"], row["shade_loss"]) for _, row in ranked[:named].iterrows()
    ]
    rest = ranked[named:]
    if len(rest):
        losses.append(_Loss(f"{len(rest)} more", rest["kwh"].sum(), rest["shade_loss"].sum()))
    return losses
