"""Damaged, re-saved and hostile files raise our own errors or read right, and limits refuse quickly."""

import contextlib
import gzip
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import (
    box,
    citygml,
    cityjson,
    gml_surfaces,
    street,
    write_citygml,
    write_cityjson,
    write_layer,
    write_raster,
)

import roofsun
from roofsun import limits


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "latin-1"])
@pytest.mark.parametrize(
    ("write", "name"), [(write_citygml, "a.gml"), (write_cityjson, "a.json"), (write_layer, "a.geojson")]
)
def test_xml_and_json_in_other_encodings(tmp_path, write, name, encoding):
    path = write(tmp_path / name, {"Bäckerei": box(0, 0, 4, 5, 6)})
    text = path.read_text("utf-8").replace("\\u00e4", "ä")
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert roofsun.load(path).building("Bäckerei").faces[0].area_m2 == pytest.approx(20, rel=1e-3)


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    write_citygml(folder / "a.gml", street())
    write_cityjson(folder / "a.city.json", street())
    for name in "a.shp", "a.gpkg", "a.geojson":
        write_layer(folder / name, street())
    (folder / "a.json.gz").write_bytes(gzip.compress((folder / "a.city.json").read_bytes(), mtime=0))
    write_raster(folder / "t.tif", lambda x, y: 0.01 * x, 100, 10)
    write_raster(folder / "t.asc", lambda x, y: 0.01 * x, 100, 10, driver="AAIGrid")
    return folder


@pytest.mark.parametrize(
    "name",
    ["a.gml", "a.city.json", "a.shp", "a.dbf", "a.shx", "a.gpkg", "a.geojson", "a.json.gz", "t.tif", "t.asc"],
)
@settings(max_examples=8)
@given(seed=st.integers(0, 2**32), cut=st.booleans())
def test_damage_raises_only_our_own_errors(originals, name, seed, cut):
    path, random = originals / name, np.random.default_rng(seed)
    whole = path.read_bytes()
    damaged = np.frombuffer(whole, np.uint8).copy()
    damaged[random.integers(len(whole), size=3)] = random.choice(list(b'\0\xff-9e[<" '), 3)
    path.write_bytes(whole[: random.integers(len(whole))] if cut else damaged.tobytes())
    try:
        with contextlib.suppress(roofsun.RoofsunError):
            city = roofsun.load(originals / "a.gml", path) if name[0] == "t" else roofsun.load(path)
            assert np.isfinite(city.analyze(at="2023-06-21T12:00", cell_size=50).faces.kw).all()
    finally:
        path.write_bytes(whole)


def refused(path, content, message):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(roofsun.DataError, match=message):
        roofsun.load(path)


def test_entities_are_never_expanded(tmp_path):
    (tmp_path / "secret.txt").write_text("secret")
    entity = f'<!DOCTYPE a [<!ENTITY e SYSTEM "file://{tmp_path}/secret.txt">]>'
    document = citygml([f"<Building><function>&e;</function>{gml_surfaces(box(0, 0, 4, 4, 4))}</Building>"])
    refused(tmp_path / "a.gml", document.replace("?>\n", f"?>{entity}", 1), "entities")


def test_links_that_loop_or_multiply(tmp_path):
    def surface(name, *links):
        members = "".join(f'<gml:surfaceMember xlink:href="#{link}"/>' for link in links)
        return f'<lod2MultiSurface><gml:MultiSurface gml:id="{name}">{members}</gml:MultiSurface></lod2MultiSurface>'

    refused(tmp_path / "a.gml", citygml([f"<Building>{surface('s', 's')}</Building>"]), "refers to itself")
    seed = gml_surfaces(box(0, 0, 4, 4, 4)[:1]).replace(
        "<gml:MultiSurface>", '<gml:MultiSurface gml:id="s0">'
    )
    bomb = seed + "".join(surface(f"s{k + 1}", *[f"s{k}"] * 10) for k in range(12))
    refused(tmp_path / "a.gml", citygml([f"<Building>{bomb}</Building>"]), "polygons once its links")


def test_deep_nesting(tmp_path):
    refused(
        tmp_path / "a.city.json", '{"type":"CityJSON","x":' + "[" * 100_000 + "]" * 100_000 + "}", "nested"
    )
    refused(
        tmp_path / "a.gml",
        citygml(["<Building>" + "<a>" * 5000 + "</a>" * 5000 + "</Building>"]),
        "past a limit",
    )
    content = b"{}"
    for _ in range(5):
        content = gzip.compress(content)
    refused(tmp_path / "a.json.gz.gz.gz.gz.gz", content, "nested over")


def test_an_archive_that_unpacks_too_far(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_FREELY_BYTES", 2**20)
    refused(tmp_path / "a.gml.gz", gzip.compress(b" " * 2**24), "unpack it yourself")


def test_too_many_vertices(tmp_path):
    angle = np.linspace(0, 2 * np.pi, limits.VERTICES_PER_FACE + 1, endpoint=False)
    ring = np.column_stack([np.cos(angle), np.sin(angle), np.ones_like(angle)]) * 50
    refused(tmp_path / "a.city.json", json.dumps(cityjson({"a": [[ring]]})), "Simplify")


def test_a_url_is_never_fetched():
    with pytest.raises(roofsun.DataError, match="local files only"):
        roofsun.load("roofsun-test://nowhere/a.shp")
