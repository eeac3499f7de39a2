"""The web map's files and its preview. `test_map_page.py` has what needs a browser."""

import gzip
import http.client
import json
import os
import subprocess
import sys
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import numpy as np
import pyogrio
import pytest
from browser import served
from scenes import (
    BOLZANO,
    Place,
    citygml,
    cityjson,
    gml_surfaces,
    street,
    write_cityjson,
    write_layer,
    write_raster,
)

import roofsun


def unpacked(path):
    return json.loads(gzip.decompress(path.with_name(f"{path.name}.json.gz").read_bytes()))


@pytest.fixture
def results(cli, tmp_path):
    cli("analyze", write_cityjson(tmp_path / "a.city.json", street()), "-o", "out")
    return tmp_path / "out"


@pytest.mark.parametrize(
    ("format", "place"),
    [
        ("shp", BOLZANO),
        ("gpkg", Place(crs="EPSG:4326")),
        ("csv", Place(-74, 40.7, "EPSG:2263+6360", 0, 0.3048006096)),
        ("parquet", Place(151.2, -33.87, "EPSG:32756", 50)),
    ],
)
def test_every_cell_and_the_true_shapes_reach_the_map(load, tmp_path, format, place):
    found = load(street(), place=place).analyze(surfaces="roofs,walls", cell_months=True)
    site = roofsun.open_results(found.write(tmp_path / "out", format)).write_map(tmp_path / "site")
    step, blocks = (
        json.loads((site / "map.json").read_text())["cell_step"],
        list((site / "data/blocks").iterdir()),
    )
    for period in "kwh_m2", "m03":
        values = np.concatenate([unpacked(block / period) for block in blocks])
        assert np.sort(values[values >= 0]) * step == pytest.approx(np.sort(found.cells[period]), abs=step)
    heights = np.concatenate([unpacked(block / "shapes")["xyz"][2::3] for block in blocks])
    assert set(heights) == {0, 500, 800, 2200}
    tiles = [pyogrio.raw.read(tile) for tile in site.glob("data/plans/15/*/*.pbf")]
    shown = {name for about, *_, columns in tiles for name in columns[list(about["fields"]).index("id")]}
    assert shown == {"house", "tower"}


def test_the_map_publishes_no_path_and_no_other_attribute(cli, tmp_path):
    fields = {"house": {"owner": "A secret", "way": "Elm Row", "no": 7}}
    cli(
        "analyze",
        write_layer(tmp_path / "private.gpkg", street(), fields=fields),
        "--keep-fields",
        "all",
        "-o",
        "out",
    )
    assert "They kept" in cli("map", "out", "--address-field", "road", status=2).stderr
    cli("map", "out", "--address-field", "way,no")
    files = [path for path in (tmp_path / "out/map").rglob("*") if path.is_file()]
    whole = b"".join(
        gzip.decompress(raw) if (raw := path.read_bytes())[:2] == b"\x1f\x8b" else raw for path in files
    )
    assert b'"Elm Row 7"' in whole
    assert not any(word in whole for word in (b"A secret", b"private.gpkg", os.fsencode(tmp_path)))


def test_addresses_are_read_from_every_kind_of_file(tmp_path):
    house = {"house": street()["house"]}
    model = cityjson(house)
    model["CityObjects"]["house"]["address"] = [{"thoroughfareName": "Elm Row", "thoroughfareNumber": "7"}]
    (tmp_path / "a.city.json").write_text(json.dumps(model))
    xal = "<Thoroughfare><NameElement>Elm Row</NameElement><Number>7</Number></Thoroughfare>"
    surfaces = gml_surfaces(house["house"])
    member = f'<Building gml:id="house">{surfaces}<address><Address>{xal}</Address></address></Building>'
    (tmp_path / "a.gml").write_text(citygml([member]))
    write_layer(
        tmp_path / "a.gpkg", house, fields={"house": {"addr:street": "Elm Row", "addr:housenumber": 7}}
    )
    write_layer(tmp_path / "a.shp", house, fields={"house": {"ADDRESS": " Elm  Row 7"}})
    for name in "a.city.json", "a.gml", "a.gpkg", "a.shp":
        buildings = roofsun.load(tmp_path / name, keep_fields="all").analyze(cells="none").buildings
        assert buildings.filter(regex="(?i)address$").to_dict("list") == {"address": ["Elm Row 7"]}


def test_real_addresses(data):
    essen = roofsun.load(data / "essen").building("DENW22AL500001kE").analyze(cells="none")
    assert essen.buildings.address[0] == "Wildstr. 49"
    lyon = roofsun.load(data / "lyon-opera").analyze(cells="none", no_shading=True)
    assert "1 Place de la Comédie" in lyon.buildings.address[0]


def test_a_map_is_kept_if_current_and_replaced_only_on_request(cli, results):
    cli("map", results)
    (results / "map/notes.txt").write_text("mine")
    made = (results / "map/index.html").stat().st_ino
    cli("map", results)
    assert (results / "map/index.html").stat().st_ino == made
    assert "--overwrite" in cli("map", results, "--title", "Other", status=1).stderr
    cli("map", results, "--title", "Other", "--overwrite")
    assert "<h1>Other</h1>" in (results / "map/index.html").read_text("utf-8")
    assert (results / "map/notes.txt").read_text() == "mine"
    (results / "data").mkdir()
    assert "folder named data" in cli("map", results, "-o", results, "--overwrite", status=1).stderr


def test_missing_unfinished_and_newer_results_are_named(cli, results, tmp_path):
    assert "no such folder" in cli("map", "nowhere", status=1).stderr
    (tmp_path / ".stopped.partial/tiles").mkdir(parents=True)
    assert "--resume" in cli("map", "stopped", status=1).stderr
    assert (
        "{z}/{x}/{y}" in cli("map", results, "--background", "https://tiles; script-src *", status=2).stderr
    )
    summary = json.loads((results / "summary.json").read_text("utf-8"))
    (results / "cells.dbf").write_bytes((results / "cells.dbf").read_bytes()[:3000])
    assert "cells layer" in cli("map", results, status=1).stderr
    (results / "summary.json").write_text(json.dumps(summary | {"format_version": 99}))
    assert "Upgrade roofsun" in cli("map", results, status=1).stderr
    (results / "summary.json").write_text(
        json.dumps({name: summary[name] for name in ("format_version", "layers")})
    )
    assert "damaged" in cli("map", results, status=1).stderr
    (results / "summary.json").unlink()
    assert "no finished results" in cli("map", results, status=1).stderr
    cli("surface", write_raster(tmp_path / "dsm.tif", lambda x, y: x * 0, 5, 1), "-o", "pixels")
    assert "analyze --surface" in cli("map", "pixels", status=1).stderr


def test_the_preview_serves_nothing_outside_the_site(cli, results):
    cli("map", results)
    (results / "map/link.json").symlink_to(results / "summary.json")
    (results / "map/up").symlink_to(results)
    with served(results / "map") as url:

        def status(path, **headers):
            connection = http.client.HTTPConnection(urlsplit(url).netloc)
            connection.request("GET", path, headers=headers)
            with connection.getresponse() as answer:
                return answer.status

        assert status("/") == status("/app/main.js") == 200
        for path in (
            "/../summary.json",
            "/%2e%2e/summary.json",
            "/..%5csummary.json",
            "/link.json",
            "/up/summary.json",
        ):
            assert status(path) == 404
        assert status(f"/{results}/summary.json") == status("/data/") == status("/%00") == 404
        assert status("/", Host="elsewhere.invalid") == 403
        assert "cannot be used" in cli("map", results, "--port", urlsplit(url).port, status=2).stderr


def test_the_command_previews_on_loopback(results):
    command = [sys.executable, "-m", "roofsun", "map", results, "--port", "0", "--json", "-q"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            url = json.loads(process.stdout.readline())["url"]
            assert urlsplit(url).hostname == "127.0.0.1"
            assert b"<h1>Solar map</h1>" in build_opener(ProxyHandler({})).open(url, timeout=10).read()
        finally:
            process.terminate()
