"""A result's summary in words, for the terminal, notebooks and reports."""

import textwrap
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any, NamedTuple

from roofsun.errors import some
from roofsun.notes import objects_in_words, tally
from roofsun.tables.summary import Heading, Summary, Totals, has_stale_totals, is_instant

_INVESTMENT = (
    "{cost:g} a kWp less {subsidy:g} subsidy, {upkeep:.1%} upkeep, {interest:.1%} interest, {lifetime} years,"
)
_EARNINGS = (
    "{price:g} a kWh rising {price_growth:.1%}, {export_tariff:g} for export, {degradation:.1%} degradation"
)
_DISTRICT = (
    "at {uptake:.0%} uptake, {demand_met:.1%} of demand ({demand_met_hourly:.1%} hour by hour), "
    "peak feed-in {peak_feed_in_kw:,.0f} kW"
)
_KIND_LABELS = {"roof": "Roofs", "wall": "Walls"}
_COMPASS_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


class Row(NamedTuple):
    """One line of a summary. With no label, it goes on from the line before."""

    label: str
    text: str


def period_in_words(summary: Heading) -> str:
    """The instant or the period in local time. A calendar year is "one year", whichever it is."""
    period = summary["period"]
    zone = summary["site"]["time_zone"]
    if is_instant(summary):
        return f"{datetime.fromisoformat(period['at']):%Y-%m-%d %H:%M} ({zone})"
    start = datetime.fromisoformat(period["start"])
    end = datetime.fromisoformat(period["end"])
    on_the_clock = (start.replace(tzinfo=None), end.replace(tzinfo=None))
    if on_the_clock == (datetime(start.year, 1, 1), datetime(start.year + 1, 1, 1)):
        return "one year"
    hours = (end - start).total_seconds() / 3600
    length = f"{hours:.3g} h" if hours < 48 else f"{hours / 24:.0f} days"
    return f"{start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M} ({length}, {zone})"


def sky_in_words(summary: Heading) -> str:
    return "clear sky, no cloud" if summary["sky"]["clear_sky"] else "real sky"


def summary_text(summary: Summary) -> str:
    """The summary as the commands print it."""
    lines = [f"{row.label:<10}{row.text}" for row in summary_rows(summary)]
    return "\n".join([*lines, "", textwrap.fill(summary["sky"]["notice"], 100, break_on_hyphens=False)])


def summary_rows(summary: Summary) -> list[Row]:
    """The main figures, and then what was repaired or skipped."""
    rows = _comparison_rows(summary) if "comparison" in summary else _analysis_rows(summary)
    if has_stale_totals(summary):
        rows.insert(0, Row("Edited", "the figures below are those of the analysis, not of the edited layers"))
    return (
        rows
        + _under_one_label("Read", objects_in_words(summary))
        + _under_one_label("Listed", tally(summary))
    )


def compass(azimuth: float) -> str:
    """The nearest of eight compass points to degrees clockwise from north."""
    return _COMPASS_POINTS[round(azimuth / 45) % 8]


def figure_text(value: float) -> str:
    """A whole number from 100 up, and three digits below."""
    return f"{value:,.0f}" if value >= 100 or value == 0 else f"{value:.3g}"


def caster_in_words(row: Mapping[str, object]) -> str:
    """Name a row of the table of shade sources: by its building's id and address, or else by its kind."""
    if not isinstance(row["bldg_id"], str):
        return str(row["caster"])
    return f"{row['bldg_id']} ({row['address']})" if isinstance(row["address"], str) else row["bldg_id"]


def known_totals(totals: Totals) -> dict[str, float]:
    """Those that have a value. With no exposed area, the means have none."""
    return {name: value for name, value in totals.items() if value is not None}


def _under_one_label(label: str, texts: Iterable[str]) -> list[Row]:
    return [Row(label if number == 0 else "", text) for number, text in enumerate(texts)]


def _comparison_rows(summary: Summary) -> list[Row]:
    found = summary["comparison"]
    changed = {"Added": found["added"], "Removed": found["removed"]}
    counts = f"{found['losing']:,} buildings lose and {found['gaining']:,} gain"
    most = [f"{row['bldg_id']}: {row['gain_kwh']:+,.0f} kWh ({row['gain']:+.1%})" for row in found["most"]]
    return [
        *(Row(label, some(ids, 6)) for label, ids in changed.items() if ids),
        Row("Period", period_in_words(summary)),
        Row("Reached", f"{found['recomputed']:,} of {found['faces']:,} faces"),
        *_under_one_label("Change", [f"{found['gain_kwh']:+,.0f} kWh; {counts}", *most]),
    ]


def _analysis_rows(summary: Summary) -> list[Row]:
    totals = summary["totals"]
    counts = [
        f"{totals[plural]:,} {plural.removesuffix('s') if totals[plural] == 1 else plural}"
        for plural in ("buildings", "faces", "cells", "pixels")
        if plural in totals
    ]
    if flagged := totals.get("without_figures"):
        counts[0] += f" ({flagged:,} flagged, with no figures)"
    rows = [
        Row("Analysed", ", ".join(counts)),
        Row("Instant" if is_instant(summary) else "Period", period_in_words(summary)),
    ]
    for kind, kind_totals in summary["totals_by_kind"].items():
        rows += _kind_rows(kind, known_totals(kind_totals), is_instant(summary))
    if "report" in summary:
        losses = (
            f"{row['kwh']:,.0f} kWh ({row['shade_loss']:.1%}): {caster_in_words(row)}"
            for row in summary["report"]["casters"]
        )
        rows += _under_one_label("Shade", losses)
    if "pv" in summary:
        rows += pv_rows(summary["pv"])
    for record in summary["inputs"]:
        if "removed" in record:
            causes = (f"{cause.replace('_', ' ')}: {count:,}" for cause, count in record["removed"].items())
            rows.append(Row("Removed", f"points of {', '.join(causes)}"))
    return rows


def _kind_rows(kind: str, totals: dict[str, float], instant: bool) -> list[Row]:
    """The area, mean and total of one kind of surface."""
    area = f"{totals['area_m2']:,.0f} m²"
    if totals.get("buried_m2", 0) >= 0.5:  # less would be printed as 0
        area += f" (and {totals['buried_m2']:,.0f} m² buried)"
    rows = [Row(_KIND_LABELS.get(kind, kind.capitalize()), area)]
    mean = totals.get("w_m2" if instant else "kwh_m2")
    if mean is not None:
        unit = "W/m²" if instant else "kWh/m²"
        parts = ", ".join(f"{name} {figure_text(totals[name])}" for name in ("beam", "diffuse", "reflected"))
        total = f"{figure_text(totals['kw'])} kW" if instant else f"{figure_text(totals['kwh'])} kWh"
        rows.append(Row("  mean", f"{figure_text(mean)} {unit} ({parts})"))
        rows.append(Row("  total", f"{total}, after {totals['shade_loss']:.1%} lost to shade"))
    return rows


def pv_rows(pv: Mapping[str, Any]) -> list[Row]:
    """The system, its use and its money, from the summary's `pv`."""
    given = pv["assumptions"]
    if not pv["modules"]:
        least = f"{pv['min_yield']:,.0f} kWh/kWp"
        return [Row("PV", f"no module fits and yields {least}; see --min-yield and --setback")]
    if pv["payback_y"]:
        payback = f"pays back in year {pv['payback_y']:.0f}"
    else:
        payback = f"does not pay back in {given['lifetime']} years"
    basis = "by the hour" if "district" in pv else "assumed"
    own_use = f"{pv['self_kwh'] / max(pv['pv_kwh'], 1e-9):.0%} on site ({basis})"
    system = f"{pv['modules']:,} modules, {figure_text(pv['kwp'])} kWp"
    rows = [
        Row("PV", f"{system}, {pv['pv_kwh']:,.0f} kWh a year ({pv['kwh_kwp']:,.0f} kWh/kWp)"),
        Row("  use", f"{own_use}; {pv['co2_kg'] / 1000:,.1f} t of CO₂ avoided a year"),
        Row("  money", f"costs {pv['cost']:,.0f}, {payback}, net present value {pv['npv']:,.0f}"),
        *_under_one_label("  given", [_INVESTMENT.format(**given), _EARNINGS.format(**given)]),
    ]
    if "district" in pv:
        rows.append(Row("District", _DISTRICT.format(**pv["district"])))
    return rows
