"""The one-page report on a face or building, and its plots one by one."""

import io
import textwrap
import warnings
from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from roofsun.plots import roof
from roofsun.plots.roof import FAINT, INK
from roofsun.plots.words import compass, figure_text, period_in_words, pv_rows
from roofsun.queries.report_data import ReportData

FILES = "report.pdf", "report.png"
_A4 = (8.27, 11.69)


class Picture(Figure):
    """A figure that a notebook shows though pyplot never saw it."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with (
            warnings.catch_warnings()
        ):  # an id in a script that the font lacks shows as boxes, which says enough
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        self.savefig(stream := io.BytesIO(), format="png", dpi=110)
        return stream.getvalue()


def single(draw: Callable[[Axes, ReportData], None], report_data: ReportData) -> Figure:
    figure = Picture((7, 4), layout="constrained")
    draw(figure.add_subplot(), report_data)
    return figure


def report(report_data: ReportData) -> Figure:
    summary = report_data.summarised[0]
    rows = pv_rows(summary["pv"]) if "pv" in summary else []
    notes = [summary["sky"]["notice"], *summary["warnings"][:2]]
    lines = [line for note in notes for line in textwrap.wrap(note, 140, max_lines=3)]
    foot = 0.03 + 0.0105 * len(lines)
    plots_from = foot + 0.012 + (0.03 + 0.0145 * len(rows)) * bool(rows)
    figure = Picture(_A4, dpi=150, layout="constrained")
    figure.set_layout_engine(
        "constrained", rect=(0.045, plots_from, 0.91, 0.85 - plots_from), hspace=0.06, wspace=0.04
    )
    grid = figure.add_gridspec(3, 2, height_ratios=[1.15, 1, 1])
    for draw, place in (
        (roof.cells, grid[0, 0]),
        (roof.casters, grid[0, 1]),
        (roof.sun_path, grid[1, :]),
        (roof.shading, grid[2, 0]),
        (roof.months, grid[2, 1]),
    ):
        draw(figure.add_subplot(place), report_data)

    def write(x: float, y: float, text: str, size: float, color: str = INK, **style: Any) -> None:
        figure.text(x, y, text, fontsize=size, parse_math=False, color=color, **style)

    title, subtitle = _titles(report_data, summary)
    write(
        0.05,
        0.955,
        textwrap.shorten(title, 90) if " " in title else title[:90],
        min(17, 830 / len(title[:90])),
        weight="bold",
    )
    write(0.05, 0.935, subtitle, min(9, 950 / len(subtitle)), color=FAINT)
    for k, (value, label) in enumerate(_headlines(summary["totals"])):
        write(0.05 + 0.185 * k, 0.893, value, 15, weight="bold")
        write(0.05 + 0.185 * k, 0.876, label, 8, color=FAINT)
    if rows:
        write(0.05, plots_from - 0.022, "Panels and money", 10, weight="bold")
    for k, (label, text) in enumerate(rows):
        write(
            0.05,
            plots_from - 0.04 - 0.0145 * k,
            label.strip().replace("PV", "system").capitalize(),
            8.5,
            color=FAINT,
        )
        write(0.13, plots_from - 0.04 - 0.0145 * k, text, 8.5)
    write(
        0.05, foot, "\n".join(lines), 7, color="#a33b00" if summary["sky"]["clear_sky"] else FAINT, va="top"
    )
    return figure


def _titles(report_data: ReportData, summary: dict[str, Any]) -> tuple[str, str]:
    faces = report_data.run.faces
    name = f"{report_data.tables['faces']['kind'][0].capitalize() if report_data.is_face else 'Building'} {report_data.id}"
    way = f"facing {compass(faces.azimuth[0])} ({faces.azimuth[0]:.0f}°), tilt {faces.tilt[0]:.0f}°"
    form = (
        f"{len(report_data.tables['faces'])} faces"
        if not report_data.is_face
        else way
        if faces.tilt[0] >= 1
        else "flat"
    )
    sky = "clear sky" if summary["sky"]["clear_sky"] else "real sky"
    facts = [*[name] * bool(report_data.address), form, period_in_words(summary), sky]
    return report_data.address or name, "  ·  ".join(facts)


def _headlines(totals: dict[str, Any]) -> list[tuple[str, str]]:
    return [
        (figure_text(totals["kwh_m2"]), "kWh/m²"),
        (figure_text(totals["area_m2"]), "m² exposed"),
        (figure_text(totals["kwh"]), "kWh of sunlight"),
        (f"{totals['shade_loss']:.1%}", "lost to shade"),
        (figure_text(totals["sun_hours"]), "possible hours of sun"),
    ]
