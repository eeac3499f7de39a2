"""`roofsun inspect`"""

import json
from typing import Any

import click

from roofsun.cli.console import Console, echo
from roofsun.cli.options import Command, shared, take
from roofsun.errors import some
from roofsun.notes import tally
from roofsun.options.settings import Inputs


@click.command(cls=Command)
@click.argument("file")
@shared(Inputs, without=("context", "horizon", "dtm_offset", "surface", "surface_crs", "canopy"))
def inspect(file: str, as_json: bool, quiet: bool, verbose: bool, **given: Any) -> None:
    """What a file holds, where it lies, and the command to run.

    FILE is buildings, terrain, a laser scan or weather: a file, an archive, a folder or a quoted glob.
    """
    inputs = take(Inputs, given)
    with Console(quiet, verbose).working() as show:
        show("Reading", None)
        from roofsun.site.inspection import inspect as look_at

        report = look_at(file, inputs)
    if as_json:
        click.echo(json.dumps(report, indent=1))
    else:
        echo("\n".join(f"{label:<10}{text}" for label, text in _rows(report, verbose) if text))


def _rows(report: dict[str, Any], verbose: bool) -> list[tuple[str, str]]:
    from roofsun.readers.crs import place_name

    has = report.get
    files = f", in {report['files']} files" * (report["files"] > 1)
    counts = [
        f"{report[key]:,.0f} {words}"
        for key, words in {
            "buildings": "buildings",
            "roof_faces": "roof faces",
            "roof_m2": "m² of roof",
            "other_objects": "other objects that shade",
            "rows": "rows" if report["kind"] == "weather" else "points",
        }.items()
        if has(key)
    ]
    faults = [
        f"{f['feature']}: {action}: {f['reason']}"
        for action in ("skipped", "repaired")
        for f in report[action]
    ]
    return [
        ("Holds", f"{report['kind']} ({report['format']}){files}"),
        ("", ", ".join(counts + ["its own terrain"] * has("has_terrain", False))),
        ("LoDs", ", ".join(has("lods", []))),
        ("Fields", some(report["fields"], 30) if has("fields") else ""),
        ("CRS", f"{report['crs']} ({report['crs_name']})" if has("crs") else ""),
        ("Extent", has("extent", "")),
        ("Heights", "{:g} to {:g}".format(*report["heights"]) if has("heights") else ""),
        ("No data", f"{report['no_data']:.0%}" if has("no_data") else ""),
        (
            "Place",
            f"{place_name(report['longitude'], report['latitude'])} ({report['time_zone']})"
            if has("time_zone")
            else "",
        ),
        *(("Read", line) for line in report["remarks"][: None if verbose else 6]),
        *(("Listed", line) for line in (faults if verbose else tally(report))),
        *(("Warning", line) for line in report["warnings"]),
        *(("Needs", line) for line in report["needs"]),
        ("Run", report["command"]),
    ]
