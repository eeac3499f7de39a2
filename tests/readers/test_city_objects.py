"""Every object of a city model is read once and accounted for, however it is wrapped."""

import json
from pathlib import Path

import pytest
from scenes import box, citygml, cityjson, gml_polygons, gml_surfaces

import roofsun
from roofsun.options import Inputs
from roofsun.site.loading import load_site

CASES = Path(__file__).parents[1] / "data/models"


def building(name, x, tag="Building"):
    return f'<{tag} gml:id="{name}">{gml_surfaces(box(x, 0, x + 10, 10, 6))}</{tag}>'


def site_of(path, text=None, **options):
    if text is not None:
        path.write_text(text)
    return load_site([str(path)], [], Inputs(**options))


def fates(site):
    (count,) = site.notes.objects
    return count["analysed"], count["shading_only"], count["skipped"], count["left_out"]


def assumed(site):
    return {assumption.what: assumption for assumption in site.notes.assumptions}


def test_a_building_in_a_group_shades_its_neighbour():
    results = roofsun.load(CASES / "group_members.gml").analyze(representative_days=True, cell_size=1)
    assert results.summary["totals"]["buildings"] == 2
    assert results.summary["totals"]["gross_m2"] == pytest.approx(503, abs=1)
    south = results.faces.query("tilt > 10 and 170 < azimuth < 190")
    assert south.kwh_m2.min() == pytest.approx(888, rel=0.01)


def test_a_member_may_hold_its_building():
    assert fates(site_of(CASES / "building_in_group.gml")) == (2, 0, 1, {"groups": 1})


GROUP = '<CityObjectGroup><groupMember xlink:href="#a"/><groupMember>{}</groupMember></CityObjectGroup>'


@pytest.mark.parametrize(
    ("wrapper", "left_out"),
    [
        (GROUP, {"groups": 1}),
        (GROUP.format(GROUP), {"groups": 2}),
        (GROUP.format("<Role><role>annex</role><groupMember>{}</groupMember></Role>"), {"groups": 1}),
        ("<CityObjectGroup><parent>{}</parent></CityObjectGroup>", {"groups": 1}),
        ("<FeatureCollection><member><Tuple><member>{}</member></Tuple></member></FeatureCollection>", {}),
        ("<CityModel><gml:featureMembers>{}</gml:featureMembers></CityModel>", {}),
        ('<x:Estate xmlns:x="urn:x"><x:mainBuilding>{}</x:mainBuilding></x:Estate>', {}),
        (
            "<LandUse><relatedTo><Relation><relatedTo>{}</relatedTo></Relation></relatedTo></LandUse>",
            {"land use": 1},
        ),
    ],
)
def test_wrappers_within_a_member(tmp_path, wrapper, left_out):
    site = site_of(tmp_path / "a.gml", citygml([building("a", 0), wrapper.format(building("b", 20))]))
    assert site.buildings.ids == ["a", "b"]
    assert fates(site) == (2, 0, sum(left_out.values()), left_out)
    assert not site.notes.warnings and not site.notes.faults


def test_buildings_outside_any_member(tmp_path):
    text = citygml([building("b", 20)])
    text = text.replace("<core:cityObjectMember>", f"<site>{building('a', 0)}</site><core:cityObjectMember>")
    text = text.replace("</core:CityModel>", f"{building('c', 40)}</core:CityModel>")
    assert site_of(tmp_path / "a.gml", text).buildings.ids == ["a", "b", "c"]


def test_a_building_that_two_groups_write_out_is_analysed_once(tmp_path):
    site = site_of(tmp_path / "a.gml", citygml([GROUP.format(building("a", 0))] * 2))
    assert fates(site) == (1, 0, 3, {"groups": 2})


def test_each_object_has_a_fate(tmp_path):
    polygon = f"<gml:MultiSurface>{gml_polygons(box(60, 0, 70, 10, 3)[:1])}</gml:MultiSurface>"
    members = [
        building("a", 0),
        building("wall", 20, "NoiseBarrier"),
        '<Building gml:id="empty"/>',
        f"<Road><lod1MultiSurface>{polygon}</lod1MultiSurface></Road>",
        "<SolitaryVegetationObject><height>9</height></SolitaryVegetationObject>",
        "<Census><people>9</people></Census>",
    ]
    site = site_of(tmp_path / "a.gml", citygml(members))
    assert fates(site) == (1, 1, 4, {"roads and railways": 1, "no surfaces": 1, "of an unknown type": 1})
    assert [(fault.feature, fault.reason) for fault in site.notes.faults] == [
        ("building empty", "no surfaces")
    ]
    assert "only shades" in assumed(site)["a top-level object of type NoiseBarrier"].value
    assert not site.notes.warnings


@pytest.mark.parametrize("tag", ["Shed", "Building"])
def test_polygons_of_no_object_are_warned_of(tmp_path, tag):
    shed = f"<{tag}><shape><gml:MultiSurface>{gml_polygons(box(20, 0, 30, 10, 3))}</gml:MultiSurface></shape></{tag}>"
    (warning,) = site_of(tmp_path / "a.gml", citygml([building("a", 0), shed])).notes.warnings
    assert "6 of its polygons belong to no city object" in warning


def test_a_member_in_another_file_is_warned_of(tmp_path):
    group = '<CityObjectGroup><groupMember xlink:href="b.gml#b"/><groupMember xlink:href="a.gml#a"/></CityObjectGroup>'
    (warning,) = site_of(tmp_path / "a.gml", citygml([building("a", 0), group])).notes.warnings
    assert "only links to other documents (b.gml#b)" in warning


def test_cityjson_families(tmp_path):
    types = {
        "member": "Building",
        "orphan": "BuildingPart",
        "extended": "+NoiseBuilding",
        "on_plot": "Building",
        "barrier": "+NoiseBarrier",
        "tube": "TunnelInstallation",
        "room": "BuildingRoom",
    }
    document = cityjson(
        {name: box(20 * k, 0, 20 * k + 10, 10, 6) for k, name in enumerate(types)}, types=types
    )
    objects = document["CityObjects"]
    objects["orphan"]["parents"] = ["gone"]
    objects["room"]["parents"] = ["member"]
    objects["outer"] = {"type": "CityObjectGroup", "children": ["inner", "member"]}
    objects["inner"] = {"type": "CityObjectGroup", "children": ["member"]}
    objects["plot"] = {"type": "+Plot", "children": ["on_plot"]}
    objects["tunnel"] = {"type": "Tunnel", "children": ["tube"]}
    site = site_of(tmp_path / "a.city.json", json.dumps(document))
    assert site.buildings.ids == ["member", "orphan", "extended", "on_plot", "barrier"]
    assert fates(site) == (4, 1, 4, {"groups": 2, "no surfaces": 1, "underground": 1})
    assert assumed(site)["a top-level object of type BuildingPart"].value == "a building"


@pytest.mark.parametrize(("lod", "value", "basis"), [(None, "LoD 2", "default"), ("1", "LoD 1", "option")])
def test_the_level_of_detail_is_recorded(tmp_path, lod, value, basis):
    document = cityjson({"a": box(0, 0, 10, 10, 6)})
    geometries = document["CityObjects"]["a"]["geometry"]
    geometries.append(geometries[0] | {"lod": "1"})
    level = assumed(site_of(tmp_path / "a.city.json", json.dumps(document), lod=lod))["the level of detail"]
    assert (level.value, level.basis) == (value, basis)


def chain_of_parts(length):
    document = cityjson({"0": box(0, 0, 10, 10, 6)})
    document["CityObjects"] |= {
        str(k + 1): {"type": "BuildingPart", "parents": [str(k)]} for k in range(length)
    }
    return json.dumps(document)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.gml", citygml([]), "holds no CityGML objects"),
        (
            "a.gml",
            citygml([f"<Building>{'<p><BuildingPart>' * 70}{'</BuildingPart></p>' * 70}</Building>"]),
            "nested over",
        ),
        ("a.city.json", chain_of_parts(70), "nested over"),
        ("a.city.jsonl", '{"type": "CityJSONFeature", "CityObjects": {}}', "does not start with an object"),
        (
            "a.city.json",
            '{"type": "CityJSON", "CityObjects": {}, "vertices": [[1]]}',
            "not laid out as CityJSON",
        ),
    ],
    ids=["empty", "deep gml", "deep json", "no header", "vertices"],
)
def test_files_that_are_refused(tmp_path, name, text, message):
    with pytest.raises(roofsun.DataError, match=message):
        site_of(tmp_path / name, text)
