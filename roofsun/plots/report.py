"""The one-page report on a face or building, and its plots one by one."""

import io
import textwrap
import warnings
from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from roofsun.plots import roof
from roofsun.plots.fonts import fit_fonts
from roofsun.plots.roof import FAINT, INK
from roofsun.plots.words import Row, compass, figure_text, known_totals, period_in_words, pv_rows
from roofsun.queries.report_data import ReportData
from roofsun.tables.summary import Summary, Totals

FILES = "report.pdf", "report.png"
_A4_INCHES = (8.27, 11.69)
_WARNING_COLOUR = "#a33b00"
# The layout, in shares of the page from its lower left corner. From the top down it has the titles, the
# headline figures, the plots, the PV table if there is one, and the footnotes.
_LEFT = 0.05
_PLOTS_TOP = 0.85
_HEADLINE_STEP = 0.185
_PV_LINE = 0.0145
_FOOTNOTE_LINE = 0.0105
_LONGEST_TITLE = 90
_MOST_WARNINGS = 2


class Picture(Figure):
    """A figure that a notebook shows though pyplot never saw it."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with warnings.catch_warnings():
            # `fit_fonts` has said so, once for each text.
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        self.savefig(stream, format="png", dpi=110)
        return stream.getvalue()


def single(draw: Callable[[Axes, ReportData], None], report_data: ReportData) -> Figure:
    """One of the plots of `roofsun.plots.roof`, as a figure of its own."""
    figure = Picture((7, 4), layout="constrained")
    draw(figure.add_subplot(), report_data)
    fit_fonts(figure)
    return figure


def report(report_data: ReportData) -> Figure:
    """The whole A4 page. The plots take the room that the text below them leaves."""
    summary, _ = report_data.summarised
    pv_table = pv_rows(summary["pv"]) if "pv" in summary else []
    notes = [summary["sky"]["notice"], *summary["warnings"][:_MOST_WARNINGS]]
    footnotes = [line for note in notes for line in textwrap.wrap(note, 140, max_lines=3)]
    footnotes_top = 0.03 + _FOOTNOTE_LINE * len(footnotes)
    plots_bottom = footnotes_top + 0.012
    if pv_table:
        plots_bottom += 0.03 + _PV_LINE * len(pv_table)

    figure = Picture(_A4_INCHES, dpi=150, layout="constrained")
    _draw_plots(figure, report_data, plots_bottom)
    _write_titles(figure, report_data, summary)
    _write_headlines(figure, summary["totals"])
    if pv_table:
        _write_pv_table(figure, pv_table, top=plots_bottom)
    colour = _WARNING_COLOUR if summary["sky"]["clear_sky"] else FAINT
    _write(figure, _LEFT, footnotes_top, "\n".join(footnotes), 7, colour, va="top")
    fit_fonts(figure)
    return figure


def _write(
    figure: Figure, x: float, y: float, text: str, size: float, colour: str = INK, **style: Any
) -> None:
    """Plain text, in which a dollar sign starts no formula."""
    figure.text(x, y, text, fontsize=size, parse_math=False, color=colour, **style)


def _draw_plots(figure: Figure, report_data: ReportData, bottom: float) -> None:
    area = (0.045, bottom, 0.91, _PLOTS_TOP - bottom)  # left, bottom, width, height
    figure.set_layout_engine("constrained", rect=area, hspace=0.06, wspace=0.04)
    grid = figure.add_gridspec(3, 2, height_ratios=[1.15, 1, 1])
    for draw, place in (
        (roof.cells, grid[0, 0]),
        (roof.casters, grid[0, 1]),
        (roof.sun_path, grid[1, :]),
        (roof.shading, grid[2, 0]),
        (roof.months, grid[2, 1]),
    ):
        draw(figure.add_subplot(place), report_data)


def _write_titles(figure: Figure, report_data: ReportData, summary: Summary) -> None:
    """The address or else the id, and the facts below it. Long ones get a smaller font."""
    kind = report_data.tables["faces"]["kind"][0].capitalize() if report_data.is_face else "Building"
    name = f"{kind} {report_data.id}"
    facts = [
        _form_in_words(report_data),
        period_in_words(summary),
        "clear sky" if summary["sky"]["clear_sky"] else "real sky",
    ]
    if report_data.address:
        facts.insert(0, name)
    title = report_data.address or name
    cut_title = title[:_LONGEST_TITLE]
    shown = textwrap.shorten(title, _LONGEST_TITLE) if " " in title else cut_title
    _write(figure, _LEFT, 0.955, shown, min(17, 830 / len(cut_title)), weight="bold")
    subtitle = "  ·  ".join(facts)
    _write(figure, _LEFT, 0.935, subtitle, min(9, 950 / len(subtitle)), FAINT)


def _form_in_words(report_data: ReportData) -> str:
    """A building's number of faces, or a face's orientation."""
    if not report_data.is_face:
        count = len(report_data.tables["faces"])
        return "1 face" if count == 1 else f"{count} faces"
    tilt = report_data.analysis.faces.tilt[0]
    azimuth = report_data.analysis.faces.azimuth[0]
    return f"facing {compass(azimuth)} ({azimuth:.0f}°), tilt {tilt:.0f}°" if tilt >= 1 else "flat"


def _write_headlines(figure: Figure, totals: Totals) -> None:
    known = known_totals(totals)
    headlines = {
        "kWh/m²": figure_text(known["kwh_m2"]),
        "m² exposed": figure_text(known["area_m2"]),
        "kWh of sunlight": figure_text(known["kwh"]),
        "lost to shade": f"{known['shade_loss']:.1%}",
        "possible hours of sun": figure_text(known["sun_hours"]),
    }
    for number, (label, value) in enumerate(headlines.items()):
        x = _LEFT + _HEADLINE_STEP * number
        _write(figure, x, 0.893, value, 15, weight="bold")
        _write(figure, x, 0.876, label, 8, FAINT)


def _write_pv_table(figure: Figure, rows: list[Row], top: float) -> None:
    _write(figure, _LEFT, top - 0.022, "Panels and money", 10, weight="bold")
    for number, row in enumerate(rows):
        y = top - 0.04 - _PV_LINE * number
        _write(figure, _LEFT, y, row.label.strip().replace("PV", "system").capitalize(), 8.5, FAINT)
        _write(figure, 0.13, y, row.text, 8.5)
