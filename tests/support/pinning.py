"""What a release promises: its interface, and the results that it stores.

`python tests/support/pinning.py COMMIT`, run by a Python that has that commit installed, records both in
`tests/release/COMMIT.tar.xz` and `COMMIT.json`. The tests make the same runs with today's code.
"""

import inspect
import json
import sys
import tarfile
import tempfile
import warnings
from contextlib import chdir
from pathlib import Path

import click
import numpy as np
import shapely
from click.testing import CliRunner
from scenes import box, street, write_cityjson, write_footprints, write_layer, write_raster

import roofsun
from roofsun.cli.main import main

RELEASES = Path(__file__).resolve().parents[1] / "release"
LAYERS = ("faces", "cells", "buildings", "modules")
FORMATS = ("shp", "gpkg", "geojson", "csv", "parquet", "cityjson")
WEATHER = "40,60,100,130,165,175,190,160,115,75,40,30"
COARSE = "--cell-size 6 --representative-days"
# By the name of the folder that each writes.
COMMANDS = {
    **{
        format: f"analyze town.gpkg {COARSE} --surfaces roofs,walls --keep-fields all --format {format}"
        for format in FORMATS
    },
    "instant": "analyze town.gpkg --cell-size 6 --at 2023-06-21T10:00 --cells polygons",
    "pv": f"pv town.gpkg --cell-size 6 --building house --weather {WEATHER} --demand 3500 --cell-months",
    "raster": "surface dsm.tif --representative-days --cell-size 6 --footprints footprints.gpkg --orientation",
    "comparison": f"compare town.gpkg {COARSE} --remove tower --add planned.city.json",
    "report": f"face town.gpkg {COARSE} --face house_0",
}


def write_inputs():
    """Into the current folder."""
    attributes = {"house": {"owner": "=Müller", "cost": 3, "a_very_long_name": 1.5}}
    write_layer(Path("town.gpkg"), street(), fields=attributes)
    write_cityjson(Path("planned.city.json"), {"new": box(-16, -14, -8, -8, 15)})
    write_footprints(Path("footprints.gpkg"), [(-4, -4, 4, 4, {"id": "block"})])
    write_raster(Path("dsm.tif"), lambda x, y: 8.0 * (np.maximum(abs(x), abs(y)) < 4), 10, 2)


def run_command(line):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def key_paths(value, path=""):
    """Every key of nested JSON, as `site.crs` or `inputs[].file`."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if not isinstance(value, dict):
        return set()
    named = {f"{path}.{key}".lstrip("."): item for key, item in value.items()}
    return set(named).union(*(key_paths(item, name) for name, item in named.items()))


def columns_of(table):
    """A data frame as JSON holds it, with its shapes as WKT. Of a year's hours, the first two days serve."""
    table = table.head(48) if len(table) > 1000 else table
    if "geometry" in table:
        table = table.assign(geometry=shapely.to_wkt(shapely.normalize(table["geometry"].to_numpy()), 5))
    return json.loads(table.to_json(orient="columns", double_precision=10, date_format="iso"))


def tables_of(results):
    """The layers and the small tables, each with its number of rows."""
    tables = {name: getattr(results, name) for name in results.summary["layers"]} | results.tables
    return {name: {"rows": len(table), "columns": columns_of(table)} for name, table in tables.items()}


def answers(city):
    """The data frames that the methods of `City` and `Face` return."""
    face, quick = city.face("house_0"), {"representative_days": True}
    x, y = face.analyze(**quick).faces.loc[0, ["x", "y"]]
    return {
        "City.best_orientation": city.best_orientation(x, y, 12, **quick),
        "City.orientations": city.orientations(**quick),
        "Face.best_orientation": face.best_orientation(**quick),
        "Face.shade_casters": face.shade_casters(**quick),
        "Face.skyline": face.skyline(),
        "Face.timeseries": face.timeseries("2023-06-21", "2023-06-22"),
    }


def members(city):
    """Each public class with an instance of it."""
    face = city.face("house_0")
    return {"City": city, "Face": face, "Building": city.building("house"), "Results": face.analyze()}


def callables(city):
    found = {name: getattr(roofsun, name) for name in ("load", "open_results", "surface")}
    for owner, instance in members(city).items():
        for name, _ in inspect.getmembers(type(instance), inspect.isfunction):
            if not name.startswith("_"):
                found[f"{owner}.{name}"] = getattr(instance, name)
    return found


def positional(function):
    """The parameters that can be given by position, each with whether it must be given."""
    return [
        [parameter.name, parameter.default is parameter.empty]
        for parameter in inspect.signature(function).parameters.values()
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD
    ]


def flags():
    """By command: each flag with its form, and the arguments in order."""
    found = {}
    for name, command in main.commands.items():
        options = [parameter for parameter in command.params if isinstance(parameter, click.Option)]
        found[name] = {
            "arguments": [parameter.nargs for parameter in command.params if parameter not in options],
            "flags": {
                flag: "switch" if option.is_flag else "repeated" if option.multiple else "value"
                for option in options
                for flag in option.opts + option.secondary_opts
            },
        }
    return found


def minimal_arguments(name, city):
    """With these, the named function does a small piece of work in the current folder."""
    x, y = city.face("house_0").analyze().faces.loc[0, ["x", "y"]]
    return {
        "load": {"buildings": "town.gpkg"},
        "surface": {"dsm": "dsm.tif", "at": "2023-06-21T10:00", "output": name, "overwrite": True},
        "pv": {"allow_clear_sky": True, "cell_size": 6},
        "compare": {"remove": "tower"},
        "irradiance": {"at": "2023-06-21T10:00"},
        "write_report": {"output": name, "overwrite": True},
        "write_map": {"output": name, "overwrite": True},
        "best_orientation": {"x": x, "y": y, "height_m": 12} if name.startswith("City") else {},
    }.get(name.rpartition(".")[2], {})


def call_with(keywords, name, function, city):
    """Each keyword is passed as None, which stands for its default."""
    given = {keyword: True if keyword == "overwrite" else None for keyword in keywords}
    return function(**given | minimal_arguments(name, city))


def keywords(name, function, city):
    """The options that a function takes, found by offering it every option until it refuses none."""
    offered = {flag[2:].replace("-", "_") for about in flags().values() for flag in about["flags"]}
    offered = {keyword for keyword in offered if keyword} - {name for name, _ in positional(function)}
    while True:
        try:
            call_with(offered, name, function, city)
            return sorted(offered)
        except roofsun.UsageError as error:
            offered.remove(str(error).split("has no option '")[1].split("'")[0])


def takes_options(function):
    kinds = {parameter.kind for parameter in inspect.signature(function).parameters.values()}
    return bool(kinds & {inspect.Parameter.VAR_KEYWORD, inspect.Parameter.KEYWORD_ONLY})


def reports():
    """What the commands that store no results print with --json."""
    x, y = roofsun.open_results("gpkg").faces.loc[0, ["x", "y"]]
    lines = {
        "inspect buildings": "inspect town.gpkg",
        "inspect terrain": "inspect dsm.tif",
        "orientation": f"orientation town.gpkg --point {x},{y},12 --representative-days",
        "map": "map pv --no-serve --overwrite -o site",
    }
    return {name: json.loads(run_command(f"{line} --json")) for name, line in lines.items()}


def interface():
    city = roofsun.load("town.gpkg")
    errors = [name for name in roofsun.__all__ if name.endswith(("Error", "Warning"))]
    return {
        "names": sorted(roofsun.__all__),
        "errors": {name: [base.__name__ for base in getattr(roofsun, name).__mro__] for name in errors},
        "members": {
            owner: [name for name in dir(instance) if not name.startswith("_")]
            for owner, instance in members(city).items()
        },
        "positional": {name: positional(function) for name, function in callables(city).items()},
        "keywords": {
            name: keywords(name, function, city)
            for name, function in callables(city).items()
            if takes_options(function)
        },
        "commands": flags(),
        "answers": {name: [table.index.name, *table] for name, table in answers(city).items()},
        "reports": {name: sorted(key_paths(report)) for name, report in reports().items()},
    }


def one_entry_a_line(document):
    sections = [
        f' "{section}": {json.dumps(entries)}'
        if isinstance(entries, list)
        else f' "{section}": {{\n'
        + ",\n".join(f'  "{name}": {json.dumps(entry)}' for name, entry in entries.items())
        + "\n }"
        for section, entries in document.items()
    ]
    return "{\n" + ",\n".join(sections) + "\n}\n"


def _anonymous(entry):
    return entry.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


def record(commit):
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        write_inputs()
        with tarfile.open(RELEASES / f"{commit}.tar.xz", "w:xz") as archive:
            for name, line in COMMANDS.items():
                run_command(f"{line} -o {name}")
                Path(f"{name}.json").write_text(json.dumps(tables_of(roofsun.open_results(name))))
                archive.add(name, filter=_anonymous)
                archive.add(f"{name}.json", filter=_anonymous)
        (RELEASES / f"{commit}.json").write_text(one_entry_a_line(interface()))


if __name__ == "__main__":
    warnings.simplefilter("ignore", roofsun.RoofsunWarning)
    record(sys.argv[1])
