"""The web map in a browser. Every visit must end with no console error and no request to elsewhere."""

import os
import re
from contextlib import ExitStack

import numpy as np
import pytest
from browser import CHROMIUM, Visit, chromium, served
from matplotlib import colormaps
from PIL import Image
from pyproj import Transformer
from scenes import Place, box, street, write_layer

import roofsun

CLOUDY = {"clear_sky_index": 0.65}
TO_DEGREES = Transformer.from_crs("EPSG:32632", "EPSG:4326", always_xy=True)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no Chromium on the PATH")
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def published(town, tmp_path_factory):
    """The sample town's stored PV results, and their map."""
    results = town.pv(output=tmp_path_factory.mktemp("pv"), **CLOUDY)
    return results, results.write_map(tmp_path_factory.mktemp("site"))


@pytest.fixture
def visit(browser):
    visits = []
    with ExitStack() as stack:

        def run(site, link="", **options):
            visits.append(Visit(browser, stack.enter_context(served(site)) + link, **options))
            return visits[-1]

        yield run
        for done in visits:
            done.context.close()
    for done in visits:
        assert done.errors == []
        own = (done.url.partition("#")[0], "blob:", "data:", *done.allowed)
        assert [request.url for request in done.requests if not request.url.startswith(own)] == []


def number(text):
    return float(re.search(r"-?[\d,.]+", text)[0].replace(",", ""))


def assert_shows(text, value):
    """To the last digit shown."""
    decimals = len(re.search(r"[\d,]+\.?(\d*)", text)[1])
    assert abs(number(text) - value) <= 0.501 * 10**-decimals


def assert_panel_equals(page, row):
    for field in (
        "kwh_m2",
        "area_m2",
        "kwh",
        "sun_hours",
        "modules",
        "kwp",
        "pv_kwh",
        "cost",
        "npv",
        "payback_y",
    ):
        assert_shows(page.text(field), row[field])
    for month in range(1, 13):
        assert_shows(page.text(f"m{month:02d}"), row[f"m{month:02d}"])
    assert_shows(page.text("shade_loss"), row["shade_loss"] * 100)
    assert page.text("class") == ["Unsuitable", "Fair", "Good", "Very good"][row["class"]]
    efficiency = number(page.page.inner_text("#panel table + p")) / 100
    for k in range(4):
        _, area, electricity = page.text(f"class{k}").split("\t")
        assert_shows(area, row[f"class{k}_m2"])
        assert_shows(electricity, row[f"class{k}_kwh"] * efficiency)


def place_of(row):
    return list(TO_DEGREES.transform(row["x"], row["y"]))


def colour_at(page, row, picture=None):
    x, y = page.pixel(*place_of(row))
    return (page.picture() if picture is None else picture)[int(y), int(x)]


def assert_coloured_by_the_legend(page, rows, field):
    ticks = [number(text) for text in page.page.locator("#legend .ticks span").all_inner_texts()]
    picture = page.picture()
    for _, row in rows.iterrows():
        expected = colormaps["plasma"]((row[field] - ticks[0]) / (ticks[-1] - ticks[0]), bytes=True)[:3]
        assert colour_at(page, row, picture) == pytest.approx(expected, abs=7)


def test_buildings_then_faces_then_cells_then_modules(visit, published):
    results, site = published
    page, faces = visit(site), results.faces.set_index("face_id")
    church = results.buildings.set_index("bldg_id").loc[["church"]]
    page.look(center=place_of(church.iloc[0]), zoom=15.9)
    assert_coloured_by_the_legend(page, church, "kwh_m2")
    assert_coloured_by_the_legend(page.look(zoom=16.9), faces.loc[["church_0", "church_1"]], "kwh_m2")
    cells = results.cells.query("face_id == 'church_0' and area_m2 > 0.99").sample(25, random_state=0)
    assert np.ptp(cells.kwh_m2) > 200
    assert_coloured_by_the_legend(page.look(zoom=18.9), cells, "kwh_m2")
    module = results.modules.query("face_id == 'church_0'").iloc[40]
    assert colour_at(page.look(center=place_of(module), zoom=20), module).max() < 80
    assert colour_at(page.click("#modules"), module).max() > 150
    page.look(zoom=13).page.mouse.click(560, 300)
    assert page.settle().page.evaluate("solarMap.getZoom()") > 16


def test_a_click_shows_the_layers_figures_and_takes_the_visitors_own(visit, published, town):
    results, site = published
    page, face = visit(site), results.faces.set_index("face_id").loc["courtyard_0"]
    page.page.mouse.click(*page.pixel(*place_of(face)))
    assert page.settle().text("id") == "Face courtyard_0"
    assert_panel_equals(page, face)
    assert_shows(page.text("tilt"), face.tilt)
    assert_shows(page.text("azimuth"), face.azimuth)
    assert_panel_equals(page.click("#whole"), results.buildings.set_index("bldg_id").loc["courtyard"])
    page.page.fill("#cost", "900")
    page.page.fill("#price", "0.42")
    assert_panel_equals(page, town.building("courtyard").pv(cost=900, price=0.42, **CLOUDY).buildings.iloc[0])


def test_scale_and_month(visit, published):
    results, site = published
    page, faces = visit(site), results.faces.set_index("face_id")
    slopes = faces.loc[["courtyard_0", "courtyard_1"]]
    page.page.select_option("#period", label="December")
    assert "kWh/m² in December" in page.settle().page.inner_text("#legend")
    assert_coloured_by_the_legend(page, slopes, "m12")
    page.look(center=place_of(slopes.iloc[0]), zoom=16.9).click("#classes")
    assert page.page.input_value("#period") == "kwh_m2"
    steps = page.page.locator("#legend .ramp i").evaluate_all(
        "steps => steps.map(step => step.style.background)"
    )
    assert slopes["class"].nunique() == 2
    for _, row in slopes.iterrows():
        assert colour_at(page, row) == pytest.approx(
            list(map(int, re.findall(r"\d+", steps[row["class"]]))), abs=2
        )
    limits = [number(text) for text in page.page.locator("#legend .ticks span").all_inner_texts()[1:]]
    assert limits == pytest.approx(results.summary["classes"]["limits_kwh_m2"], abs=0.5)


def test_3d_has_walls_and_roofs_at_their_height(visit, published):
    results, site = published
    tower = results.buildings.set_index("bldg_id").loc["tower"]
    page = visit(site).look(center=place_of(tower), zoom=18).click("#solid")
    assert page.page.evaluate("solarMap.getPitch()") > 45
    page.look(pitch=60, bearing=0)
    up = np.sin(np.radians(60)) * 512 * 2**18 / (40_075_017 * np.cos(np.radians(46.5)))  # pixels a metre
    page.page.mouse.click(560, 300 - 18 * up)
    assert page.settle().text("id") == "Building tower"  # a wall
    page.page.mouse.click(560, 300 - 38 * up)
    assert page.settle().text("tilt") == "72°"


def test_search_and_a_shared_link(visit, published):
    _, site = published
    page = visit(site).search("street main 4")
    assert page.page.inner_text("#panel h2") == "Main Street 4"
    page.page.select_option("#period", label="March")
    link = page.search("SCHOOL_0").page.input_value("#link")
    other = visit(site, link[link.index("#") :])
    assert other.text("id") == "Face school_0"
    assert other.text("kwh_m2") == page.text("kwh_m2") != page.text("kwh")
    assert other.page.input_value("#period") == "m03"
    other.page.goto(other.url.partition("#")[0] + "#face=gone&view=nonsense&month=13")
    assert "no roof or building “gone”" in other.settle().page.inner_text("#notice")


def test_by_keyboard_alone(visit, published):
    page = visit(published[1])
    keys = page.page.keyboard
    keys.press("Tab")
    keys.type("church sq")
    page.page.wait_for_selector("#match-3")
    keys.press("ArrowDown")
    keys.press("Enter")
    page.page.wait_for_selector("#panel:focus")
    assert page.settle().page.inner_text("#panel h2") == "Church Square 2"
    for key in "Tab", "Tab", "Enter":
        keys.press(key)
    assert page.settle().text("id").startswith("Face tower_")
    keys.press("Escape")
    page.look(center=place_of(published[0].buildings.set_index("bldg_id").loc["offices"]))
    assert page.page.is_hidden("#panel")
    keys.press("Enter")
    assert page.settle().text("id") == "Face offices_0"


def test_on_a_phone(visit, published):
    results, site = published
    page = visit(site, width=360, height=740, has_touch=True, is_mobile=True)
    face = results.faces.set_index("face_id").loc["offices_0"]
    page.page.touchscreen.tap(*page.pixel(*place_of(face)))
    assert page.settle().text("id") == "Face offices_0"
    header, sheet = (page.page.locator(name).bounding_box() for name in ("header", "#panel"))
    assert header["y"] + header["height"] < page.pixel(*place_of(face))[1] < sheet["y"]
    assert page.page.evaluate("[document.body, panel].every(box => box.scrollWidth <= 360)")
    assert page.click("#close").page.is_visible("#legend")


def test_html_in_ids_addresses_and_titles_is_text(visit, tmp_path):
    name, address = "<img src=x onerror=alert(1)>&#", "</script><script>alert(2)</script> 1"
    layer = write_layer(tmp_path / "a.gpkg", {name: street()["house"]}, fields={name: {"address": address}})
    results = roofsun.load(layer).analyze(at="2023-06-21T12:00")
    page = visit(results.write_map(tmp_path / "site", title=address, credit=name))
    page.page.fill("#search", "script")
    assert page.page.inner_text("#match-0").split("\n") == [address, f"Building {name}"]
    link = page.search("script").page.input_value("#link")
    assert page.page.inner_text("h1") == page.page.inner_text("#panel h2") == address
    assert page.page.locator("body img, body script").count() == 0
    page = visit(tmp_path / "site", link[link.index("#") :])
    assert page.text("id") == f"Building {name}"
    assert_shows(page.text("kwh_m2"), results.buildings.w_m2[0])
    assert "no clouds" in page.page.inner_text("#notice")


def test_a_background_is_shown_if_one_is_given(visit, load, tmp_path):
    (tmp_path / "tiles").mkdir()
    Image.new("RGB", (256, 256), (0, 120, 0)).save(tmp_path / "tiles/green.png")
    with served(tmp_path / "tiles", shared=True) as tiles:
        site = (
            load(street())
            .analyze(cells="none")
            .write_map(tmp_path / "site", background=tiles + "green.png?{z}/{x}/{y}")
        )
        page = visit(site, allowed=[tiles])
        assert page.picture()[20, 1000].tolist() == [0, 120, 0]
        assert page.click("#background").picture()[20, 1000].min() > 200


def test_a_city_opens_without_its_detail(visit, load, tmp_path):
    """`benchmarks/web.py` measures the same on a real town."""
    spots = np.random.default_rng(0).uniform(-3000, 3000, (40, 2))
    results = load({str(k): box(x, y, x + 9, y + 9, 6) for k, (x, y) in enumerate(spots)}).analyze(
        no_shading=True
    )
    page = visit(results.write_map(tmp_path / "site"))
    assert page.page.evaluate("solarMap.queryRenderedFeatures().length") >= 40
    assert not any("/blocks/" in request.url or "search.json" in request.url for request in page.requests)
    assert page.fetched_bytes < 1.5e6


def test_both_sides_of_the_antimeridian_are_drawn_from_either_side(load, visit, tmp_path):
    scene = {"west": box(-30, -5, -20, 5, 6), "east": box(20, -5, 30, 5, 6)}
    city = load(scene, place=Place(180, -16.8, "EPSG:32760"))
    seen = visit(city.analyze(cell_size=4, representative_days=True).write_map(tmp_path / "site"))
    offset_deg = 25 / (111_320 * np.cos(np.radians(16.8)))
    for middle, name, side in (-180, "west", -1), (180, "east", 1):
        seen.page.keyboard.press("Escape")
        seen.look(center=[middle, -16.8], zoom=18)
        seen.page.mouse.click(*seen.pixel(middle + side * offset_deg, -16.8))
        assert f"face={name}_0" in seen.settle().page.url
