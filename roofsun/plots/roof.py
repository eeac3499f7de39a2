"""The plots of one face or building. Each draws on the axes that it is given."""

import calendar
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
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

INK, FAINT = "#22262b", "#69727d"
_SKYLINES = {"terrain": "#c9b79c", "trees": "#8fbf8f", "buildings": "#8c96a3"}
_PARTS = {"beam": "#f5a623", "diffuse": "#5b8fc7", "reflected": "#5d4a7a"}
_MONTHS = [name[:3] for name in calendar.month_name[1:]]
_CASTERS = 7


def _dress(axes: Axes, title: str, keep: tuple[str, ...] = ("left", "bottom")) -> None:
    axes.set_title(title, loc="left", fontsize=10, fontweight="bold", color=INK)
    axes.tick_params(labelsize=7.5, color=FAINT, labelcolor=INK, length=2)
    for side, spine in axes.spines.items():
        spine.set(visible=side in keep, color=FAINT, linewidth=0.6)
    for label in axes.xaxis.label, axes.yaxis.label:
        label.set(fontsize=8, color=INK)


def _colour_bar(axes: Axes, shown: Any, label: str, **options: Any) -> None:
    assert axes.figure
    bar = axes.figure.colorbar(shown, ax=axes, fraction=0.05, pad=0.02, aspect=25, **options)
    bar.set_label(label, fontsize=8)
    bar.ax.tick_params(labelsize=7.5, length=2)
    bar.ax.set_frame_on(False)


def cells(axes: Axes, report_data: ReportData) -> None:
    """Roofs in plan; a single slope or the walls square on, side by side."""
    found, run = report_data.tables, report_data.run
    on_roofs = (found["cells"]["kind"] == "roof").any()
    shown = found["cells"][found["cells"]["kind"] == ("roof" if on_roofs else "wall")].sort_values("z")
    faces = found["faces"][found["faces"]["face_id"].isin(shown["face_id"])].sort_values("azimuth")
    in_plan = on_roofs and (len(faces) > 1 or faces["tilt"].iloc[0] < 10)
    outlines = run.site.surfaces.polygons.take(
        run.faces.row[pd.Index(run.faces.id).get_indexer(faces["face_id"])]
    )
    planes = fit_planes(outlines)
    low, high = planes.flatten(outlines).bounds()
    shift = np.column_stack([np.cumsum(high[:, 0] - low[:, 0] + 1) - high[:, 0], -low[:, 1]])

    def patches(table: pd.DataFrame, **style: Any) -> tuple[PatchCollection, Array]:
        polygons, row = Polygons.from_shapely(table["geometry"].to_numpy())
        xyz = report_data.frame.to_local(polygons.xyz)
        if not in_plan:
            face = pd.Index(faces["face_id"]).get_indexer(table["face_id"])[row][polygons.polygon_of_vertex]
            xyz[:, :2] = (
                np.einsum("ijk,ik->ij", planes.axes[face, :2], xyz - planes.centre[face]) + shift[face]
            )
        collection = PatchCollection(
            list(map(_patch, shapely.orient_polygons(polygons.with_xyz(xyz).to_shapely()))), **style
        )
        axes.add_collection(collection)
        return collection, row

    patches(faces, facecolor="#c9ced4", linewidth=0)  # it shows where cells are buried
    heat, row = patches(shown, cmap=COLOUR_MAP, edgecolor="face", linewidth=0.2)
    top = max(shown["kwh_m2"].max(), 1e-9)
    heat.set(
        array=shown["kwh_m2"].to_numpy()[row], clim=(min(shown["kwh_m2"].quantile(0.01), 0.9 * top), top)
    )
    patches(faces, facecolor="none", edgecolor=INK, linewidth=0.7)
    modules = found.get("modules", shown[:0])
    if len(modules := modules[modules["face_id"].isin(faces["face_id"])]):
        patches(modules, facecolor="none", edgecolor="white", linewidth=0.5)
    axes.set_aspect("equal", "datalim")
    axes.autoscale_view()
    (left, right), seen = axes.dataLim.intervalx, "from above, north up" if in_plan else "square on"
    axes.set(
        xticks=[],
        yticks=[],
        xlabel=f"{right - left:.0f} m wide, seen {seen}" + "; modules in white" * bool(len(modules)),
    )
    _dress(axes, "Sun on each part", ())
    _colour_bar(axes, heat, "kWh/m²")


def _patch(polygon: Any) -> PathPatch:
    rings = (Path(shapely.get_coordinates(ring), closed=True) for ring in shapely.get_rings(polygon))
    return PathPatch(Path.make_compound_path(*rings))


def sun_path(axes: Axes, report_data: ReportData) -> None:
    """The sun on the 21st of each month from solstice to solstice, over the skylines."""
    frame, face, skyline = report_data.frame, report_data.main_face, report_data.skyline
    first = 0 if frame.latitude >= 0 else -180  # the equator's side goes in the middle
    azimuth = np.linspace(first, first + 360, 721)
    for name, colour in _SKYLINES.items():
        if name in skyline and skyline[name].any():
            top = np.interp(azimuth, skyline.index, skyline[name], period=360)
            axes.fill_between(azimuth, top, color=colour, alpha=0.8, linewidth=0, label=name)
    behind = -np.tan(np.radians(min(face.tilt[0], 89.9))) * np.cos(np.radians(azimuth - face.azimuth[0]))
    if face.tilt[0] > 1:
        axes.plot(
            azimuth,
            np.degrees(np.arctan(behind)),
            color=INK,
            linewidth=0.8,
            linestyle="--",
            label="own slope",
        )

    zone = report_data.shading.index.tz
    days = pd.DatetimeIndex([f"2023-{month}-21" for month in range(6, 13)], tz=zone).as_unit("s").asi8
    minutes = np.arange(0, 1440, 4)
    sun = sun_vectors((days[:, None] + minutes * 60.0).ravel(), *frame.degrees(*face.centre[0, :2])).reshape(
        len(days), -1, 3
    )
    turn, rise = (
        (np.degrees(np.arctan2(sun[..., 0], sun[..., 1])) - first) % 360 + first,
        np.degrees(np.arcsin(sun[..., 2])),
    )
    for day in range(len(days)):
        axes.plot(*_broken(turn[day], rise[day]), color="#e08a00", linewidth=1.4 if day in (0, 3, 6) else 0.6)
        if day in (0, 3, 6) and rise[day].max() > 2:
            noon, name = rise[day].argmax(), {0: "21 Jun", 3: "21 Mar, 21 Sep", 6: "21 Dec"}[day]
            axes.annotate(
                name,
                (turn[day, noon], rise[day, noon]),
                (0, -9),
                textcoords="offset points",
                ha="center",
                fontsize=7,
                color=INK,
            )
    for step in np.flatnonzero((minutes % 60 == 0) & (rise.max(axis=0) > 0)):
        axes.plot(*_broken(turn[:, step], rise[:, step]), color="#e08a00", linewidth=0.4)
        top = rise[:, step].argmax()
        axes.annotate(
            f"{minutes[step] // 60}",
            (turn[top, step], rise[top, step]),
            (0, 3),
            textcoords="offset points",
            ha="center",
            fontsize=7,
            color="#9a5f00",
        )
    ticks = np.arange(first, first + 361, 45)
    axes.set(
        xlim=(first, first + 360), ylim=(0, 90), yticks=range(0, 91, 15), ylabel="Degrees above the horizon"
    )
    axes.set_xticks(ticks, [compass(tick) for tick in ticks.tolist()])
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", fontsize=7.5, frameon=False, ncols=2)
    _dress(
        axes, "The sun's path, from the middle of " + ("the face" if report_data.is_face else "the main face")
    )


def _broken(azimuth: Array, elevation: Array) -> tuple[Array, Array]:
    """With a gap where the line leaves one side of the plot for the other."""
    jumps = np.flatnonzero(np.abs(np.diff(azimuth)) > 180) + 1
    return np.insert(azimuth, jumps, np.nan), np.insert(elevation, jumps, np.nan)


def shading(axes: Axes, report_data: ReportData) -> None:
    hours = report_data.shading
    grid = hours.groupby([hours.index.month, hours.index.hour]).mean().unstack() * 100
    shown = axes.pcolormesh(
        range(25),
        np.arange(13) - 0.5,
        grid,
        cmap=colormaps["cividis_r"],
        vmin=0,
        vmax=100,
        edgecolor="white",
        linewidth=0.4,
    )
    lit = np.flatnonzero(grid.notna().any())
    offset = hours.index[0].strftime("%z")
    axes.set(xlim=(lit[0], lit[-1] + 1) if len(lit) else (0, 24), ylim=(11.5, -0.5))
    axes.locator_params("x", integer=True, steps=[1, 2, 3, 10])
    axes.set_xlabel(f"Hour (UTC{offset[:3]}:{offset[3:]}); white: sun down or behind")
    axes.set_yticks(range(12), _MONTHS)
    _dress(axes, "Share in shadow", ())
    _colour_bar(axes, shown, "", format=PercentFormatter())


def months(axes: Axes, report_data: ReportData) -> None:
    table, below = report_data.months, np.zeros(12)
    for name, colour in _PARTS.items():
        axes.bar(table.index, table[name], bottom=below, color=colour, label=name)
        below += table[name].to_numpy()
    axes.bar(
        table.index,
        np.maximum(table["open"] - below, 0),
        bottom=below,
        color="#dfe3e8",
        label="lost to shade",
    )
    axes.set_xticks(table.index, [name[0] for name in _MONTHS])
    axes.set(ylabel="kWh/m²", ylim=(0, max(table["open"].max(), below.max(), 1e-9) * 1.22))
    axes.legend(loc="upper center", fontsize=7.5, frameon=False, ncols=2, borderpad=0)
    _dress(axes, "Month by month")


def casters(axes: Axes, report_data: ReportData) -> None:
    table = report_data.casters[report_data.casters["kwh"] > 0]
    named = _CASTERS + (len(table) == _CASTERS + 1)
    rows = [(caster_in_words(row), row["kwh"], row["shade_loss"]) for _, row in table[:named].iterrows()]
    if len(rest := table[named:]):
        rows.append((f"{len(rest)} more", rest["kwh"].sum(), rest["shade_loss"].sum()))
    for k, (name, kwh, share) in enumerate(rows):
        axes.barh(k + 0.25, kwh, 0.3, color="#5d4a7a")
        name = name if len(name) <= 34 else f"{name[:16]}…{name[-17:]}"
        for x, side, text in (0, "left", name), (1, "right", f"{figure_text(kwh)} ({share:.1%})"):
            axes.text(
                x,
                k,
                text,
                transform=axes.get_yaxis_transform(),
                ha=side,
                fontsize=7.5,
                color=INK,
                parse_math=False,
            )
    if not rows:
        axes.text(0, 0, "Nothing shades it.", fontsize=8, color=INK)
    axes.set(ylim=(_CASTERS + 0.7, -0.6), yticks=[], xlabel="kWh lost")
    axes.locator_params("x", nbins=4)
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    _dress(axes, "What takes the light", ("bottom",))
