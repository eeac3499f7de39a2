"""A result's summary in words."""

import textwrap
from datetime import datetime
from typing import Any

from roofsun.errors import some
from roofsun.notes import tally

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


def period_in_words(summary: dict[str, Any]) -> str:
    moments = {name: datetime.fromisoformat(text) for name, text in summary["period"].items()}
    zone = summary["site"]["time_zone"]
    if "at" in moments:
        return f"{moments['at']:%Y-%m-%d %H:%M} ({zone})"
    start, end = (moments[name].replace(tzinfo=None) for name in ("start", "end"))
    if (start, end) == (datetime(start.year, 1, 1), datetime(start.year + 1, 1, 1)):
        return "one year"
    hours = (moments["end"] - moments["start"]).total_seconds() / 3600
    length = f"{hours:.3g} h" if hours < 48 else f"{hours / 24:.0f} days"
    return f"{start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M} ({length}, {zone})"


def summary_text(summary: dict[str, Any]) -> str:
    lines = [f"{label:<10}{text}" for label, text in summary_rows(summary)]
    return "\n".join([*lines, "", textwrap.fill(summary["sky"]["notice"], 100, break_on_hyphens=False)])


def summary_rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    rows = _comparison_rows(summary) if "comparison" in summary else _analysis_rows(summary)
    return rows + [("Listed" * (k == 0), line) for k, line in enumerate(tally(summary))]


def compass(azimuth: float) -> str:
    return "N NE E SE S SW W NW".split()[round(azimuth / 45) % 8]


def caster_in_words(row: Any) -> str:
    """A row of the table of shade casters."""
    if not isinstance(row["bldg_id"], str):
        return str(row["caster"])
    return f"{row['bldg_id']} ({row['address']})" if isinstance(row["address"], str) else row["bldg_id"]


def _comparison_rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    found = summary["comparison"]
    return [
        *((word.capitalize(), some(found[word], 6)) for word in ("added", "removed") if found[word]),
        ("Period", period_in_words(summary)),
        ("Reached", f"{found['recomputed']:,} of {found['faces']:,} faces"),
        (
            "Change",
            f"{found['gain_kwh']:+,.0f} kWh; {found['losing']:,} buildings lose and {found['gaining']:,} gain",
        ),
        *(
            ("", f"{row['bldg_id']}: {row['gain_kwh']:+,.0f} kWh ({row['gain']:+.1%})")
            for row in found["most"]
        ),
    ]


def _analysis_rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    totals, instant = summary["totals"], "at" in summary["period"]
    mean, total, unit = ("w_m2", "kw", "W/m²") if instant else ("kwh_m2", "kwh", "kWh/m²")
    counts = [
        f"{totals[name + 's']:,} {name}{'s' * (totals[name + 's'] != 1)}"
        for name in ("building", "face", "cell", "pixel")
        if name + "s" in totals
    ]
    rows = [("Analysed", ", ".join(counts)), ("Instant" if instant else "Period", period_in_words(summary))]
    for kind, part in summary["totals_by_kind"].items():
        buried = f" (and {part['buried_m2']:,.0f} m² buried)" if part.get("buried_m2", 0) >= 0.5 else ""
        rows.append(
            (kind.capitalize() + "s" * (kind in ("roof", "wall")), f"{part['area_m2']:,.0f} m²{buried}")
        )
        if part[mean] is not None:
            shares = ", ".join(
                f"{name} {figure_text(part[name])}" for name in ("beam", "diffuse", "reflected")
            )
            rows.append(("  mean", f"{figure_text(part[mean])} {unit} ({shares})"))
            energy = f"{figure_text(part[total])} {'kW' if instant else 'kWh'}"
            rows.append(("  total", f"{energy}, after {part['shade_loss']:.1%} lost to shade"))
    for k, row in enumerate(summary.get("report", {}).get("casters", [])):
        rows.append(
            ("Shade" * (k == 0), f"{row['kwh']:,.0f} kWh ({row['shade_loss']:.1%}): {caster_in_words(row)}")
        )
    rows += pv_rows(summary["pv"]) if "pv" in summary else []
    for removed in (record["removed"] for record in summary["inputs"] if "removed" in record):
        rows.append(
            (
                "Removed",
                "points of " + ", ".join(f"{what.replace('_', ' ')}: {n:,}" for what, n in removed.items()),
            )
        )
    return rows


def pv_rows(pv: dict[str, Any]) -> list[tuple[str, str]]:
    given = pv["assumptions"]
    if not pv["modules"]:
        return [
            ("PV", f"no module fits and yields {pv['min_yield']:,.0f} kWh/kWp; see --min-yield and --setback")
        ]
    payback = (
        f"pays back in year {pv['payback_y']:.0f}"
        if pv["payback_y"]
        else f"does not pay back in {given['lifetime']} years"
    )
    basis = "by the hour" if "district" in pv else "assumed"
    own_use = f"{pv['self_kwh'] / max(pv['pv_kwh'], 1e-9):.0%} on site ({basis})"
    system = f"{pv['modules']:,} modules, {figure_text(pv['kwp'])} kWp"
    rows = [
        ("PV", f"{system}, {pv['pv_kwh']:,.0f} kWh a year ({pv['kwh_kwp']:,.0f} kWh/kWp)"),
        ("  use", f"{own_use}; {pv['co2_kg'] / 1000:,.1f} t of CO₂ avoided a year"),
        ("  money", f"costs {pv['cost']:,.0f}, {payback}, net present value {pv['npv']:,.0f}"),
        ("  given", _INVESTMENT.format(**given)),
        ("", _EARNINGS.format(**given)),
    ]
    return [*rows, ("District", _DISTRICT.format(**pv["district"]))] if "district" in pv else rows


def figure_text(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 or value == 0 else f"{value:.3g}"
