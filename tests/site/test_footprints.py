"""Layers of footprints: heights and their units, parts, undersides, and what has no height."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scans import write_las
from scenes import BOLZANO, box, cityjson, flat, write_layer
from scipy import ndimage

import roofsun
from roofsun.geometry.surfaces import Kind
from roofsun.notes import Notes
from roofsun.options import Change, Inputs
from roofsun.readers.buildings.model import NoFigures
from roofsun.readers.fields import as_length
from roofsun.site.loader import Loader
from roofsun.site.loading import load_site
from roofsun.site.scenario import change_site

CASES = Path(__file__).parents[1] / "data" / "footprints"
FT = 0.3048
pytestmark = pytest.mark.filterwarnings("ignore::roofsun.RoofsunWarning")


def site_of(*paths, **options):
    return load_site([str(path) for path in paths], [], Inputs(**options))


@pytest.fixture
def layer(tmp_path):
    """Writes rows of (x0, y0, x1, y1, attributes). The attribute `z` is the polygon's Z."""

    def write(rows, name="a.geojson"):
        features = []
        for *corners, row in rows:
            ring = BOLZANO.to_map(flat(*corners, row.get("z", 0))[0])[
                [0, 1, 2, 3, 0], : 3 if "z" in row else 2
            ]
            geometry = {"type": "Polygon", "coordinates": [ring.tolist()]}
            properties = {key: value for key, value in row.items() if key != "z"}
            features.append({"type": "Feature", "geometry": geometry, "properties": properties})
        crs = {"type": "name", "properties": {"name": BOLZANO.crs}}
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
        return path

    return write


def street(*rows):
    """Houses of 10 × 10 m, 20 m apart, with the ids a, b, c…"""
    return [(20 * k, 0, 20 * k + 10, 10, {"id": chr(97 + k), **row}) for k, row in enumerate(rows)]


def tops(site):
    """The height of each building's highest roof above its foot."""
    heights = site.anchors[:, 2] - site.buildings.foot_m
    return {name: round(float(height), 2) for name, height in zip(site.buildings.ids, heights, strict=True)}


def roofs(site):
    """The building, area and height of each roof, in order."""
    faces = site.roofs
    return sorted(zip(faces.building_id, faces.area_m2.round(), faces.height_m.round(2), strict=True))


def flags(site):
    rows = zip(site.buildings.ids, site.buildings.attributes, strict=True)
    return {name: own["flag"] for name, own in rows if own.get("flag")}


def lowest_wall_m(site, name):
    own = (site.surfaces.building == site.buildings.ids.index(name)) & (site.surfaces.kind == Kind.WALL)
    return site.bounds[0][own, 2].min()


def assumed(site):
    return {assumption.what: assumption.value for assumption in site.notes.assumptions}


@pytest.mark.parametrize(
    ("name", "options", "kwh_m2"),
    [
        ("nyc_heightroof", {}, {"3000002": 1871}),
        ("ground_z_footprints", {"height_field": "AVG_HEIGHT"}, {"1": 1021}),
        ("osm_parts", {}, {"outline": 1293, "neighbour": 1532}),
        ("osm_min_height", {}, {"low": 1621}),
        ("overture_underground", {}, {"kiosk": 1633, "house": 1633}),
        ("osm_feet", {}, {"shop": 1252}),
        ("few_heights", {"default_height": 12}, {"house": 1476}),
        ("few_heights", {"height_field": "height,12"}, {"house": 1476}),
    ],
)
def test_a_layer_gives_the_energy_of_the_same_scene_in_plain_form(name, options, kwh_m2):
    city = roofsun.load(CASES / f"{name}.geojson", **options)
    results = city.analyze(representative_days=True, cells="none", building=list(kwh_m2))
    first_faces = results.faces.drop_duplicates("bldg_id").set_index("bldg_id")
    # A podium that is one building with its tower has the sky of the tower's top, which is 0.3 % brighter.
    assert first_faces.kwh_m2.to_dict() == pytest.approx(kwh_m2, rel=0.005)
    assert not results.summary["warnings"]


def test_a_footprint_with_no_height_keeps_its_rows_and_has_no_figures():
    city = roofsun.load(CASES / "few_heights.geojson")
    results = city.pv(representative_days=True, cell_size=3, allow_clear_sky=True)
    for table in (results.faces, results.buildings):
        assert table.flag.fillna("").tolist() == ["", *["no height"] * 4]
        assert table.kwh.isna().tolist() == table.kwp.isna().tolist() == [False, *[True] * 4]
    assert results.summary["totals"]["area_m2"] == pytest.approx(180, rel=0.01)
    (warning,) = [warning for warning in results.summary["warnings"] if "few_heights" in warning]
    assert "4 footprints have no height" in warning
    assert "--default-height" in warning
    (count,) = results.summary["objects"]
    assert (count["analysed"], count["shading_only"], count["skipped"]) == (1, 4, 0)


def test_a_missing_height_is_that_of_the_neighbours_and_not_of_the_town(layer):
    low = [(20 * k, 0, 20 * k + 10, 10, {"id": f"low{k}", "height": 6}) for k in range(6)]
    high = [(20 * k, 900, 20 * k + 10, 910, {"id": f"high{k}", "height": 30}) for k in range(12)]
    unknown = [(0, 20, 10, 30, {"id": "x"}), (0, 920, 10, 930, {"id": "y"})]
    site = site_of(layer(low + high, "known.geojson"), layer([(*c, r | {"height": 0}) for *c, r in unknown]))
    assert (tops(site)["x"], tops(site)["y"]) == (6, 30)


def test_the_default_height_serves_a_layer_with_no_height_field(layer):
    site = site_of(layer(street({}, {})), default_height=7, height_unit="ft")
    assert tops(site) == {"a": 7, "b": 7}
    assert flags(site) == {"a": "default height", "b": "default height"}
    assert not site.roofs.flagged.any()
    assert not site.notes.warnings


def test_with_no_height_to_go_by_the_option_is_asked_for(layer):
    with pytest.raises(
        roofsun.DataError, match=r"a\.geojson: 2 of its outlines have no height.*--default-height"
    ):
        site_of(layer(street({"height": 0}, {"height": -1})))
    with pytest.raises(roofsun.DataError, match=r"no field 'hight'.*--height-field"):
        site_of(layer(street({"height_x": 5})), height_field=("hight",))


def test_a_footprint_in_a_city_model_takes_the_height_of_the_3d_buildings(tmp_path):
    model = cityjson({"a": box(0, 0, 10, 10, 14), "b": [flat(20, 0, 30, 10, 0)]}, semantics=False)
    model["CityObjects"]["b"]["geometry"][0]["lod"] = "0"
    path = tmp_path / "a.city.json"
    path.write_text(json.dumps(model))
    assert tops(site_of(path)) == {"a": 14, "b": 14}
    assert tops(site_of(path, default_height=5))["b"] == tops(site_of(path, height_field=("5",)))["b"] == 5


def test_a_guess_gives_way_to_real_buildings(layer):
    rows = [
        *street({"height": 20}, {"height": 20}, {"height": 20}, {"height": 4}, {"height": 3}),
        (0, 0, 10, 10, {"id": "copy"}),
        (68, 0, 74, 10, {"id": "overlaps"}),
        (78, -5, 98, 15, {"id": "around"}),
        (20, 10, 30, 20, {"id": "b"}),
    ]
    site = site_of(layer(rows[::-1]))
    assert roofs(site) == [
        ("a", 100, 20),
        ("around", 300, 3),
        ("b", 100, 20),
        ("b~2", 100, 20),
        ("c", 100, 20),
        ("copy", 100, 0.05),
        ("d", 100, 4),
        ("e", 100, 3),
        ("overlaps", 40, 20),
    ]
    assert set(flags(site)) == {"copy", "overlaps", "around", "b~2"}


def test_a_placeholder_is_no_height_and_is_named():
    site = site_of(CASES / "height-999.geojson")
    assert tops(site)["b11"] == 9
    assert isinstance(flags(site)["b11"], NoFigures)
    assert "b11 (999) is taken for a placeholder" in site.notes.warnings[0]


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("330'", 100.584),
        ("12'6\"", 3.81),
        ("40 ft", 12.192),
        ("1,050 ft", 320.04),
        ("12,5 m", 12.5),
        ("9 Metres", 9),
        ("12;15", 15),
        ("about 9", math.nan),
        ("9 cubits", math.nan),
        ("12;tall", math.nan),
    ],
)
def test_lengths_in_text(text, metres):
    assert as_length(text).value == pytest.approx(metres, nan_ok=True)


def test_text_that_cannot_be_read_is_listed(layer):
    site = site_of(
        layer(street({"height": "tall", "levels": "2"}, {"height": "9"}, {"height": "", "levels": "1"}))
    )
    assert tops(site) == {"a": 6, "b": 9, "c": 3}
    assert [fault.feature for fault in site.notes.faults] == ["building a, record 0, value 'tall'"]
    (warning,) = site.notes.warnings
    assert "a (tall) cannot be read" in warning


@pytest.mark.parametrize("name", ["height_ft", "HeightFt", "Height (feet)", "BLDG_HT_FT", "HEIGHTFT"])
def test_a_name_states_its_unit(layer, name):
    site = site_of(layer(street({name: 50})))
    assert tops(site) == {"a": 15.24}
    assert not site.notes.warnings


def test_storeys_give_feet_away(layer):
    path = layer(street(*({"height": 11 * storeys, "stories": storeys} for storeys in (2, 3, 5))))
    site = site_of(path)
    assert tops(site)["c"] == pytest.approx(55 * FT, abs=0.01)
    assert "taken as ft, since it gives a storey about 11" in site.notes.warnings[0]
    assert tops(site_of(path, height_unit="m"))["c"] == 55


def test_the_unit_option_leaves_stated_units_and_numbers_in_options_alone(layer):
    path = layer(street({"height": "50"}, {"height": "9 m"}, {}, {"levels": 2}))
    site = site_of(path, height_unit="ft", height_field=("height", "12"))
    assert tops(site) == {"a": 15.24, "b": 9, "c": 12, "d": 6}
    assert not flags(site)


def test_new_yorks_field_name_elsewhere_is_doubtful(layer):
    site = site_of(layer(street({"heightroof": 12})))
    assert tops(site) == {"a": 12}
    assert "New York" in site.notes.warnings[0]


def test_two_height_fields_must_agree(layer):
    path = layer(street({"height": 6, "building_height": 9}, {"height": 8, "building_height": 12}))
    with pytest.raises(
        roofsun.DataError, match=r"'height' \(typically 7\) or 'building_height'.*--height-field"
    ):
        site_of(path)
    assert tops(site_of(path, height_field=("building_height",))) == {"a": 9, "b": 12}
    assert tops(site_of(layer(street({"height": 32.8, "height_m": 10})))) == {"a": 10}


def test_a_second_height_field_fills_the_gaps_of_the_first(layer):
    assert tops(site_of(layer(street({"height_m": 10, "height": 32.8}, {"height": 50})))) == {
        "a": 10,
        "b": 15.24,
    }
    assert tops(site_of(layer(street({"height": 10}, {"hauteur": 7})))) == {"a": 10, "b": 7}


def test_heights_that_are_elevations(layer):
    rows = [{"height": elevation} for elevation in (521, 524, 530)]
    site = site_of(layer(street(*rows)))
    assert site.anchors[:, 2] == pytest.approx([521, 524, 530])
    assert max(tops(site).values()) < 15
    (warning,) = site.notes.warnings
    assert "elevation above sea level" in warning
    on_ground = site_of(layer(street(*(row | {"z": 515} for row in rows))))
    assert tops(on_ground) == {"a": 6, "b": 9, "c": 15}
    beside_heights = site_of(layer(street(*(row | {"hoehe": 7} for row in rows))))
    assert tops(beside_heights) == {"a": 7, "b": 7, "c": 7}


def test_level_polygons_that_may_lie_on_the_ground_are_warned_of(layer):
    (warning,) = site_of(CASES / "ground_z_footprints.geojson").notes.warnings
    assert "'AVG_HEIGHT'" in warning
    assert "--height-field" in warning
    (warning,) = site_of(layer(street(*({"z": 500 + 0.3 * k} for k in range(9))))).notes.warnings
    assert "as gently as the ground" in warning


@pytest.mark.parametrize("heights", [[6, 9, 12] * 3, [6] * 9])
def test_flat_roofs_are_not_warned_of(layer, heights):
    path = layer(street(*({"z": 500 + height, "avg_height": height} for height in heights)))
    assert not site_of(path).notes.warnings


def test_what_parts_leave_of_an_outline_stays(layer):
    rows = [
        (0, 0, 20, 10, {"id": "hall", "building": "yes", "height": 9, "address": "Main Street 1"}),
        (0, 0, 5, 10, {"id": "p1", "building:part": "yes", "height": 30}),
        (10, 2, 14, 6, {"id": "dome", "building:part": "yes", "height": 13, "min_height": 9}),
        (50, 0, 70, 10, {"id": "mall", "building": "yes", "height": 30}),
        (50, 0, 55, 10, {"id": "p2", "building:part": "yes", "height": 30}),
    ]
    site = site_of(layer(rows[::-1]))
    assert roofs(site)[:4] == [("hall", 16, 13), ("hall", 50, 30), ("hall", 150, 9), ("mall", 50, 30)]
    # The mall's height is that of its tower, so that of the rest is unknown.
    assert flags(site) == {"mall~2": "no height"}
    assert site.buildings.attributes[site.buildings.ids.index("hall")]["address"] == "Main Street 1"


@pytest.mark.parametrize("two_files", [False, True])
def test_overtures_parts_belong_to_their_building(layer, two_files):
    whole = [(0, 0, 20, 10, {"id": "B", "has_parts": True, "height": 30})]
    parts = [
        (0, 0, 5, 10, {"id": "p1", "building_id": "B", "height": 30}),
        (5, 0, 20, 10, {"id": "p2", "building_id": "B", "num_floors": 4, "min_floor": 1}),
    ]
    site = site_of(*([layer(whole), layer(parts, "parts.geojson")] if two_files else [layer(whole + parts)]))
    assert roofs(site) == [("B", 50, 30), ("B", 150, 12)]
    assert site.notes.objects[0]["left_out"] == {"replaced by its parts": 1}
    assert sorted(set(site.bounds[0][site.surfaces.kind == Kind.WALL, 2])) == [0, 3]


def test_inspires_parts_with_no_floors_are_open_ground(layer):
    part = {"is_part": True, "building_id": "B"}
    rows = [
        (0, 0, 20, 10, {"localId": "B", "is_part": False}),
        (0, 0, 12, 10, {"localId": "B_part1", "numberOfFloorsAboveGround": 3, **part}),
        (12, 0, 20, 10, {"localId": "B_part2", "numberOfFloorsAboveGround": 0, **part}),
        (40, 0, 50, 10, {"localId": "C", "is_part": False, "heightAboveGround": 7.5}),
    ]
    site = site_of(layer(rows))
    assert roofs(site) == [("B", 120, 9), ("C", 100, 7.5)]
    assert site.notes.objects[0]["left_out"] == {"replaced by its parts": 1, "no storey above ground": 1}


def test_openstreetmaps_tags(layer):
    rows = street(
        {"building": "yes", "building:levels": "3", "roof:levels": "1"},
        {"building": "roof", "height": "5"},
        {"building": "yes", "building:levels": "5", "building:min_level": "2"},
        {"building": "no", "height": "9"},
        {"landuse": "grass"},
        {"building": "parking", "location": "underground", "building:levels": "2"},
        {"building": "yes", "layer": "-1"},
        {"building": "yes", "level": "-2", "height": "9"},
    )
    site = site_of(layer(rows))
    assert tops(site) == {"a": 12, "b": 5, "c": 15}
    assert [lowest_wall_m(site, name) for name in "abc"] == pytest.approx([0, 4.8, 6])
    assert site.notes.objects[0]["left_out"] == {"not a building": 2, "underground": 3}
    (warning,) = site.notes.warnings
    assert "the building h is taken as underground" in warning


def test_tags_that_gdal_packed_into_one_field(layer):
    tags = '"name"=>"A \\"B\\"","height"=>"40 ft"'
    rows = [
        (0, 0, 10, 10, {"osm_id": "7", "building": "yes", "other_tags": tags}),
        (20, 0, 30, 10, {"osm_way_id": "8", "building": "yes", "other_tags": '"building:levels"=>"2"'}),
    ]
    assert tops(site_of(layer(rows))) == {"7": 12.19, "8": 6}


def test_the_same_words_mean_nothing_in_other_layers(layer):
    rows = street({"building": "Library", "level": -1.2, "min_height": 5}, {"min_height": 6})
    site = site_of(layer([(*corners, row | {"height": 9}) for *corners, row in rows]))
    assert [lowest_wall_m(site, name) for name in "ab"] == [0, 0]
    assert "these fields are not used: building, level, min_height" in " ".join(site.notes.remarks)


def test_a_planned_footprint_does_not_stand_on_a_canopy(layer):
    site = site_of(layer(street({"building": "yes", "height": 9}, {"building": "roof", "height": 5})))
    planned = layer([(32, 0, 40, 10, {"height": 12})], "planned.geojson")
    assert change_site(site, Change(add=(str(planned),))).after.anchors[-1, 2] == pytest.approx(12)


def test_decisions_are_recorded(layer, tmp_path):
    site = site_of(layer(street({"height": 9, "z": 509}, {"levels": 2, "z": 506})))
    expected = {
        "each polygon": "the outline of a flat-roofed block",
        "a building's id": "the field 'id'",
        "an outline's height": "the field 'height'",
        "the number of storeys": "the field 'levels'",
        "the height of a storey": "3 m",
        "an outline's own Z": "that of the eaves",
    }
    assert expected.items() <= assumed(site).items()
    scene = {"a": [flat(0, 0, 8, 8, 6)], "b": [flat(20, 0, 28, 8, 6)]}
    classes = {"a": {"part": "Roof"}, "b": {"part": "Closure"}}
    site = site_of(write_layer(tmp_path / "a.gpkg", scene, fields=classes))
    assert assumed(site)["the field of surface classes"] == "'part'"
    assert assumed(site)["a roof with no walls"] == "having walls down to the ground"
    assert site.notes.objects[0]["left_out"] == {"virtual surface": 1}


def test_files_of_one_name_keep_their_numbered_buildings_apart(layer):
    first = layer([(0, 0, 10, 10, {"height": 5})], "west/a.geojson")
    second = layer([(20, 0, 30, 10, {"height": 8})], "east/a.geojson")
    assert sorted(tops(site_of(first, second)).values()) == [5, 8]


def test_footprints_for_a_surface_model_need_no_heights(layer):
    path = layer(street({"height": "999"}, {"height": "tall"}, {"height": "9", "building_height": 30}))
    notes = Notes()
    site = Loader(Inputs(), notes).footprints([str(path)])
    assert len(site.building_numbers) == 3
    assert not (flags(site) or notes.warnings or notes.faults)


def test_footprints_that_a_scan_does_not_show_are_not_counted_as_analysed(layer, tmp_path):
    x, y = (axis.ravel() for axis in np.mgrid[-5:35:0.7, -5:15:0.7])
    z = np.where((x > 0) & (x < 10) & (y > 0) & (y < 10), 6.0, 0.0)
    write_las(tmp_path / "a.las", BOLZANO.to_map(np.column_stack([x, y, z])), kind=np.where(z > 0, 6, 2))
    site = site_of(layer(street({}, {})), surface=str(tmp_path / "a.las"))
    assert flags(site) == {"b": "not built"}
    assert [(count["analysed"], count["shading_only"]) for count in site.notes.objects] == [(1, 1)]
    assert "1 of 2 footprints get no figures" in site.notes.warnings[-1]


def test_footprints_beside_roofs_with_no_walls_need_a_terrain(layer):
    roof = layer(street({"z": 509}), "roofs.geojson")
    footprint = layer([(40, 0, 50, 10, {"height": 9})])
    assert "these footprints stand at sea level" in site_of(roof, footprint).notes.warnings[0]
    with pytest.raises(roofsun.DataError, match="the ground under it is not known"):
        change_site(site_of(roof), Change(add=(str(footprint),)))


@pytest.mark.parametrize(
    ("corners", "message"),
    [((9000, 0, 9010, 10), "9 km from the nearest building"), ((40, 0, 40, 0), "no usable building")],
)
def test_a_plan_that_would_shade_nothing_is_refused(layer, corners, message):
    site = site_of(layer(street({"height": 9})))
    with pytest.raises(roofsun.DataError, match=message):
        change_site(site, Change(add=(str(layer([(*corners, {"height": 9})], "planned.geojson")),)))


def test_a_plan_does_not_take_the_towns_default_height(layer):
    site = site_of(layer(street({})), default_height=9)
    planned = layer([(40, 0, 50, 10, {"height": 0})], "planned.geojson")
    with pytest.raises(roofsun.DataError, match="--add-height"):
        change_site(site, Change(add=(str(planned),)))


def test_a_polygon_with_too_many_vertices_is_refused(layer, monkeypatch):
    monkeypatch.setattr("roofsun.limits.VERTICES_PER_FACE", 3)
    with pytest.raises(roofsun.DataError, match="building a has a polygon of 5 vertices"):
        site_of(layer(street({"height": 9})))


def test_an_unknown_id_is_refused_with_some_that_exist(layer):
    site = site_of(layer(street({"height": 9})))
    with pytest.raises(roofsun.UsageError, match=r"no building 'x'.*look like this: a"):
        site.find_building("x")
    with pytest.raises(roofsun.UsageError, match=r"no face 'x'.*look like this: a_0"):
        site.find_face("x")


def test_helsinki_loses_no_footprint(data):
    site = site_of(data / "more/helsinki_buildings.geojson")
    (count,) = site.notes.objects
    assert (count["analysed"], count["shading_only"], count["skipped"]) == (758, 1174, 0)


def test_buildings_without_figures_are_counted_and_drawn_grey(cli):
    printed = cli("analyze", CASES / "few_heights.geojson", "--cell-size", 3).stdout
    assert "5 buildings (4 flagged, with no figures)" in printed
    picture = np.asarray(Image.open("roofsun-results/overview.png").convert("RGB"))
    _, patches = ndimage.label(ndimage.binary_erosion((picture == (178, 182, 188)).all(axis=2), iterations=5))
    assert patches == 4
