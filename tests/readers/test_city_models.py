"""What CityGML and CityJSON can say, each surface counted once; and results written back into a model."""

import json
import re
from importlib.metadata import distribution

import jsonschema
import numpy as np
import pytest
from referencing import Registry, Resource
from referencing.jsonschema import DRAFT7
from scenes import (
    BOLZANO,
    Place,
    box,
    citygml,
    cityjson,
    gable,
    gml_polygons,
    gml_surfaces,
    solid,
    street,
    write_cityjson,
)

import roofsun

HOUSE, TOWER = street().values()


@pytest.fixture
def analyse(tmp_path):
    def run(*members, **options):
        (tmp_path / "a.gml").write_text(citygml(members))
        return roofsun.load(tmp_path / "a.gml", **options).analyze()

    return run


def building(*content, name="a"):
    return f'<Building gml:id="{name}">{"".join(content)}</Building>'


def shell(tag, members):
    return f"<{tag}><gml:Solid><gml:exterior><gml:CompositeSurface>{members}</gml:CompositeSurface></gml:exterior></gml:Solid></{tag}>"


def gross_m2(results):
    return round(results.summary["totals"]["gross_m2"], 1)


def test_the_best_lod_counts_unless_another_is_asked_for(analyse):
    both = building(shell("lod1Solid", gml_polygons(box(-6, -4, 6, 4, 7))), gml_surfaces(HOUSE))
    assert gross_m2(analyse(both)) == 120
    assert gross_m2(analyse(both, lod=1)) == 96
    with pytest.raises(roofsun.DataError, match="one of: 1, 2"):
        analyse(both, lod=3)


def test_a_solid_beside_its_surfaces_counts_once(analyse):
    assert gross_m2(analyse(building(shell("lod2Solid", gml_polygons(HOUSE)), gml_surfaces(HOUSE)))) == 120


def test_links_are_followed_forward_and_a_dangling_one_is_listed(analyse):
    links = "".join(f'<gml:surfaceMember xlink:href="#p{k}"/>' for k in [*range(len(HOUSE)), 99])
    store = f"<LandUse><lod2MultiSurface><gml:MultiSurface>{gml_polygons(HOUSE, prefix='p')}</gml:MultiSurface></lod2MultiSurface></LandUse>"
    results = analyse(building(shell("lod2Solid", links)), store)
    assert gross_m2(results) == 120
    assert [fault["reason"] for fault in results.summary["skipped"]] == ["a link (xlink) leads nowhere"]


def test_parts_make_one_building(analyse):
    parts = (
        f"<consistsOfBuildingPart><BuildingPart>{gml_surfaces(faces)}</BuildingPart></consistsOfBuildingPart>"
        for faces in (HOUSE, TOWER)
    )
    results = analyse(building(*parts))
    assert (len(results.buildings), gross_m2(results)) == (1, 184)


def implicit(tag, faces):
    """Modelled at half size around its own origin."""

    class Local:
        to_map = staticmethod(lambda xyz: (BOLZANO.to_map(xyz) - BOLZANO.to_map([0, 0, 0])) / 2)

    anchor = " ".join(map(str, BOLZANO.to_map([0, 0, 0])))
    return (
        f"<{tag}><core:ImplicitGeometry><core:transformationMatrix>2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 "
        "1</core:transformationMatrix>"
        f"<core:relativeGMLGeometry><gml:MultiSurface>{gml_polygons(faces, Local)}</gml:MultiSurface></core:relativeGMLGeometry>"
        f"<core:referencePoint><gml:Point><gml:pos>{anchor}</gml:pos></gml:Point></core:referencePoint></core:ImplicitGeometry></{tag}>"
    )


GEOMETRY = f"<lod2Geometry><gml:MultiSurface>{gml_polygons(TOWER)}</gml:MultiSurface></lod2Geometry>"
OTHER_THINGS = {
    "installation": [
        building(
            gml_surfaces(HOUSE),
            f"<outerBuildingInstallation><BuildingInstallation>{GEOMETRY}</BuildingInstallation></outerBuildingInstallation>",
        )
    ],
    "bridge": [building(gml_surfaces(HOUSE)), f"<Bridge>{shell('lod2Solid', gml_polygons(TOWER))}</Bridge>"],
    "implicit": [
        building(gml_surfaces(HOUSE)),
        f"<CityFurniture>{implicit('lod2ImplicitRepresentation', TOWER)}</CityFurniture>",
    ],
}


@pytest.mark.parametrize("thing", OTHER_THINGS)
def test_other_objects_shade_as_a_building_would(analyse, thing):
    expected = analyse(building(gml_surfaces(HOUSE)), building(gml_surfaces(TOWER), name="b")).faces.kwh[:2]
    assert analyse(*OTHER_THINGS[thing]).faces.kwh.tolist() == pytest.approx(expected.tolist(), rel=2e-3)


def test_the_models_own_relief_is_the_terrain(tmp_path):
    west, east = ([(x, -10, 0), (x, -40, 35), (x, 20, 0)] for x in (-300, 300))
    slopes = [[[west[0], west[k], east[k]]] for k in (1, 2)] + [[[west[0], east[k], east[0]]] for k in (1, 2)]
    scene = {"a": box(-0.5, -0.5, 0.5, 0.5, 5), "ground": slopes}
    city = roofsun.load(
        write_cityjson(tmp_path / "a.city.json", scene, types={"ground": "TINRelief"}, semantics=False)
    )
    assert city.building("a").faces[0].skyline().terrain[180] == pytest.approx(
        np.degrees(np.arctan(30 / 40)), abs=2
    )


def test_attributes_are_carried(analyse):
    attributes = (
        '<function>1000</function><stringAttribute name="street"><value>Rue Émile</value></stringAttribute>'
    )
    row = analyse(building(attributes, gml_surfaces(HOUSE)), keep_fields="street,function").faces.iloc[0]
    assert (row.street, row.function) == ("Rue Émile", "1000")


def test_a_cityjson_template_is_placed(tmp_path):
    document, tower = cityjson({"house": HOUSE}), cityjson({"tower": TOWER})
    anchor = document["vertices"][0]
    corners = (np.array(tower["vertices"]) - anchor) * 1e-4
    document["geometry-templates"] = {
        "templates": tower["CityObjects"]["tower"]["geometry"],
        "vertices-templates": corners.tolist(),
    }
    instance = {
        "type": "GeometryInstance",
        "template": 0,
        "boundaries": [0],
        "transformationMatrix": np.eye(4).ravel().tolist(),
    }
    document["CityObjects"]["tower"] = {"type": "Building", "geometry": [instance]}
    (tmp_path / "a.city.json").write_text(json.dumps(document))
    expected = roofsun.load(write_cityjson(tmp_path / "b.city.json", street())).analyze().faces.kwh
    assert roofsun.load(tmp_path / "a.city.json").analyze().faces.kwh.tolist() == pytest.approx(
        expected.tolist()
    )


def validate(document):
    """Against the official schema of version 1.0, the last that a package carries.

    For what is written here, 2.0 differs in three values. They are checked by 2.0's rules, and then
    given their old form.
    """
    assert document["version"] == "2.0"
    assert re.match(r"^(http|https)://www.opengis.net/def/crs/", document["metadata"]["referenceSystem"])
    document["version"], document["metadata"]["referenceSystem"] = "1.0", "urn:ogc:def:crs:EPSG::32632"
    for geometry in (g for thing in document["CityObjects"].values() for g in thing["geometry"]):
        assert re.match(r"^(\d\.)(\d)$|^(\d)$", geometry["lod"])
        geometry["lod"] = float(geometry["lod"])
    schemas = {
        p.name: json.loads(p.read_text())
        for p in distribution("cjio").locate_file("cjio/schemas/1.0.1").iterdir()
    }
    registry = Registry(retrieve=lambda uri: Resource(schemas[uri.rpartition("/")[2]], DRAFT7))
    jsonschema.Draft7Validator(schemas["cityjson.schema.json"], registry=registry).validate(document)


@pytest.mark.parametrize("place", [BOLZANO, Place(crs="EPSG:4326")])
def test_results_go_back_into_a_valid_model(cli, tmp_path, place):
    scene = street() | {"hidden": solid(gable(10, -14, 3, 3, 2, 1))}
    cli(
        "analyze", write_cityjson(tmp_path / "a.city.json", scene, place), "--format", "cityjson", "-o", "out"
    )
    path, results = tmp_path / "out/city.city.json", roofsun.open_results(tmp_path / "out")
    document = json.loads(path.read_text())
    surfaces = document["CityObjects"]["house"]["geometry"][0]["semantics"]["surfaces"]
    assert [s["kwh_m2"] for s in surfaces if s["type"] == "RoofSurface"] == results.faces.kwh_m2[:2].tolist()
    assert all(isinstance(value, int) for vertex in document["vertices"] for value in vertex)
    validate(document)
    again = roofsun.load(path).analyze().faces
    assert again.face_id.tolist() == results.faces.face_id.tolist()
    assert again.kwh.tolist() == pytest.approx(results.faces.kwh.tolist(), rel=1e-3)
