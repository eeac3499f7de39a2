"""`roofsun inspect`: what a file holds, as labelled lines or as JSON."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from roofsun.assumptions import in_words
from roofsun.cli.console import Console, echo
from roofsun.cli.options import Command, shared, take
from roofsun.errors import some
from roofsun.notes import objects_in_words, tally
from roofsun.options import Inputs

if TYPE_CHECKING:
    from roofsun.inspection.findings import Inspection

# Without `--verbose`, no more remarks than this are shown.
_MOST_REMARKS = 6


@click.command(cls=Command)
@click.argument("file")
@shared(Inputs, without=("context", "horizon", "dtm_offset", "surface", "surface_crs", "canopy"))
def inspect(file: str, as_json: bool, quiet: bool, verbose: bool, **given: Any) -> None:
    """What a file holds, where it lies, and the command to run.

    FILE is buildings, terrain, a laser scan, weather or a meter's readings: a file, an archive, a folder or a
    quoted glob.
    """
    inputs = take(Inputs, given)
    with Console(quiet, verbose).working():
        from roofsun.inspection.report import inspect as look_at

        report = look_at(file, inputs)
    if as_json:
        click.echo(json.dumps(report, indent=1))
    else:
        echo("\n".join(f"{label:<10}{text}" for label, text in _rows(report, verbose)))


def _rows(report: "Inspection", verbose: bool) -> Iterator[tuple[str, str]]:
    """The label and the text of each line. What is not known has no line."""
    from roofsun.readers.crs import place_name

    in_files = f", in {report['files']} files" if report["files"] > 1 else ""
    yield "Holds", f"{report['kind']} ({report['format']}){in_files}"
    if counts := _counts(report):
        yield "", ", ".join(counts)
    if report.get("lods"):
        yield "LoDs", ", ".join(report["lods"])
    if report.get("fields"):
        yield "Fields", some(report["fields"], 30)
    if "crs" in report:
        yield "CRS", f"{report['crs']} ({report['crs_name']})"
    if "extent" in report:
        yield "Extent", report["extent"]
    if "clock" in report:
        yield "Clock", report["clock"]
    if "ghi_kwh_m2" in report:
        yield "Total", f"{report['ghi_kwh_m2']:,.0f} kWh/m² on the horizontal in {report['days']} days"
    if "kwh_a_year" in report:
        yield "Total", f"{report['kwh_a_year']:,.0f} kWh a year"
    if heights := report.get("heights"):
        lowest, highest = heights
        yield "Heights", f"{lowest:g} to {highest:g}"
    if report.get("no_data"):
        yield "No data", f"{report['no_data']:.0%}"
    if "time_zone" in report:
        yield "Place", f"{place_name(report['longitude'], report['latitude'])} ({report['time_zone']})"
    for line in objects_in_words(report):
        yield "Objects", line
    for assumption in report["assumptions"]:
        if not assumption["doubtful"]:  # else it is among the warnings
            yield "Assumed", in_words(assumption)
    for remark in report["remarks"] if verbose else report["remarks"][:_MOST_REMARKS]:
        yield "Read", remark
    for fault in _each_fault(report) if verbose else tally(report):
        yield "Listed", fault
    for warning in report["warnings"]:
        yield "Warning", warning
    for need in report["needs"]:
        yield "Needs", need
    yield "Run", report["command"]


def _counts(report: "Inspection") -> list[str]:
    """What the file holds, in numbers. Those that are 0 are left out."""
    numbers = [
        (report.get("buildings"), "buildings"),
        (report.get("roof_faces"), "roof faces"),
        (report.get("roof_m2"), "m² of roof"),
        (report.get("other_objects"), "other objects that shade"),
        (report.get("rows"), "rows" if report["kind"] in ("weather", "meter") else "points"),
    ]
    counts = [f"{number:,.0f} {words}" for number, words in numbers if number]
    if report.get("has_terrain"):
        counts.append("its own terrain")
    return counts


def _each_fault(report: "Inspection") -> list[str]:
    skipped = [f"{fault['feature']}: skipped: {fault['reason']}" for fault in report["skipped"]]
    repaired = [f"{fault['feature']}: repaired: {fault['reason']}" for fault in report["repaired"]]
    return skipped + repaired
