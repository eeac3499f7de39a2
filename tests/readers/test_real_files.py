"""Every published file, as it is. Counts and areas are those measured in the data's own README."""

import json
import zipfile

import numpy as np
import pytest
from scenes import Place, box, write_cityjson

import roofsun
from roofsun.options import Inputs
from roofsun.site.loading import load_site

SIBBE = {"crs": "EPSG:4326", "origin": (5.864, 50.833, 0)}
# Path, options, buildings, and gross roof area less what is no roof.
MODELS = [
    ("bad-muskau", {}, 6201, 734_625.4),
    ("den-haag", {}, 844, 94_437.3),
    ("delft-3dbag", {}, 443, 31_764.7),
    ("delft-3dbag", {"lod": 1.2}, 443, 28_081.8),
    ("delft-lidar/3dbag_delft.city.jsonl", {}, 99, 35_481.7),
    ("vienna/vienna.jsonl", {"crs": "EPSG:31256"}, 149, 77_016.6),
    ("zurich", {}, 49, 12_309.4),
    ("essen", {}, 117, 23_286.6),
    ("berlin", {}, 40, None),
    ("vienna/karl-marx-hof.gml", {}, 1, 35_314.4),
    ("plateau", {}, 192, 5_519.5 + 20_680.9),
    ("lyon-opera", {}, 1, 4_891.8),
    ("paris-polygonz", {"crs": "EPSG:2154"}, 470, 143_019.0),
    ("krakow", {}, 5, 5_630.8),
    ("delft-lidar/bgt_pand.sqlite", {"height_field": 9}, 160, 8_654.0),
    ("gothenburg/buildings.shp", {"height_field": 9}, 137, 108_219.7),
    ("suzhou", {}, 3076, 1_236_507),
    ("more/zurich-lod2-citygml1.xml", {}, 4, 317.5),
    ("more/DEBY_LOD2_4959457.gml", {}, 1, 6_058.0),
    # Its faces are wound either way. Of 15,068 m² that are not walls, 6,958 m² are floors.
    ("more/sibbe_1_1_0.glb", SIBBE, 23, 8_110),
]
# Words of the warnings that are true of a file. It may have no others.
TRUE_WARNINGS = {
    "more/sibbe_1_1_0.glb": ["plumb near 50.83"],
}


def objects_in(path):
    """How many top-level objects or records a file or a folder holds, counted without roofsun."""
    import pyogrio
    from lxml import etree

    suffix = path.suffix.lower()
    if path.is_dir():
        return sum(objects_in(f) for f in path.iterdir() if f.suffix not in (".dbf", ".prj", ".shx"))
    if suffix in (".gml", ".xml"):
        return len(etree.parse(path).findall("{*}cityObjectMember/*"))
    if suffix == ".parquet":
        from pyarrow.parquet import read_metadata

        return read_metadata(path).num_rows
    if suffix == ".pbf":  # GDAL drops what the extract's edge cuts, so this is pyosmium's count
        return {"Helsinki.osm.pbf": 632}[path.name]
    if suffix == ".glb":
        import trimesh

        (mesh,) = trimesh.load_scene(path, process=False).geometry.values()
        return len(np.unique(mesh.vertex_attributes["_FEATURE_ID_0"]))
    if path.name.endswith(".json.zip"):
        with zipfile.ZipFile(path) as archive:
            texts = [archive.read(archive.namelist()[0])]
    elif suffix in (".json", ".jsonl") and b'"CityObjects"' in path.read_bytes():
        texts = path.read_bytes().splitlines() if suffix == ".jsonl" else [path.read_bytes()]
    else:
        return pyogrio.read_info(path, force_feature_count=True)["features"]
    return sum(
        not entry.get("parents") for text in texts for entry in json.loads(text)["CityObjects"].values()
    )


def assert_accounted_for(summary, path, true_warnings=()):
    counts = summary["objects"]
    assert sum(
        count["analysed"] + count["shading_only"] + count["skipped"] for count in counts
    ) == objects_in(path)
    assert len(summary["warnings"]) == len(true_warnings), summary["warnings"]
    assert all(words in warning for words, warning in zip(true_warnings, summary["warnings"], strict=True))


def coarse(city):
    """One instant and large cells: enough to count and measure."""
    return city.analyze(at="2023-06-21T12:00", cell_size=20, cells="none")


def distinct_sloping_roofs_m2(path):
    """Straight from the XML: each RoofSurface polygon once, without the upright ones."""
    from lxml import etree

    areas = {}
    for polygon in etree.parse(path).iterfind(".//{*}RoofSurface//{*}Polygon"):
        rings = [np.array(ring.text.split(), float).reshape(-1, 3) for ring in polygon.iter("{*}posList")]
        outline, *holes = (
            np.cross(ring[:-1] - ring[0], ring[1:] - ring[0]).sum(axis=0) / 2 for ring in rings
        )
        if abs(outline[2]) > 0.01 * np.linalg.norm(outline):
            areas[rings[0].tobytes()] = np.linalg.norm(outline) - sum(map(np.linalg.norm, holes))
    return sum(areas.values())


@pytest.mark.parametrize(("name", "options", "count", "roof_m2"), MODELS)
def test_count_and_gross_roof_area(data, name, options, count, roof_m2):
    results = coarse(roofsun.load(data / name, **options))
    roof_m2 = roof_m2 or distinct_sloping_roofs_m2(next((data / name).iterdir()))
    assert results.summary["totals"]["buildings"] == count
    assert results.summary["totals"]["gross_m2"] == pytest.approx(roof_m2, rel=0.005)
    assert_accounted_for(results.summary, data / name, TRUE_WARNINGS.get(name, ()))
    # A building may be many records. Those of Bad Muskau's closure surfaces are not there to the sun.
    counts = results.summary["objects"]
    analysed = sum(own["analysed"] for own in counts)
    if counts[0]["objects"] == "records":
        assert analysed == objects_in(data / name) - (2618 if name == "bad-muskau" else 0)
    else:
        assert analysed == count
    assert results.faces.face_id.is_unique
    assert results.faces.tilt.max() < 90
    assert 500 < results.summary["totals"]["w_m2"] < 1100


@pytest.mark.parametrize(
    "name", ["helsinki_buildings.geojson", "helsinki_buildings_all.parquet", "Helsinki.osm.pbf"]
)
def test_footprints_with_no_height_are_accounted_for(data, name):
    notes = load_site([str(data / "more" / name)], [], Inputs()).notes
    assert_accounted_for(notes.as_json(), data / "more" / name, ["footprints have no height"])
    (count,) = notes.objects
    assert count["skipped"] == sum(count["left_out"].values()) + len(notes.as_json()["skipped"])


@pytest.mark.parametrize("dtm", ["ISERE_100_asc.asc", "mnt_50m.asc"])
def test_eave_outlines_stand_in_the_alps(data, dtm):
    """67 outlines have neither Z nor a height. Together they cover 15,350 m²."""
    folder = data / "grenoble"
    with pytest.warns(roofsun.RoofsunWarning, match="67 footprints have no height"):
        results = coarse(
            roofsun.load(
                folder / "BATI_INDIFFERENCIE.SHP", folder / dtm, crs="EPSG:2154", dtm_crs="EPSG:2154"
            )
        )
    assert len(results.buildings) == 5679
    assert results.buildings.flag.notna().sum() == 67
    true_warnings = ["no height under 1 of 5,679 buildings", "67 footprints have no height"]
    assert_accounted_for(results.summary, folder / "BATI_INDIFFERENCIE.SHP", true_warnings)
    assert results.summary["totals"]["gross_m2"] == pytest.approx(1_673_297.2 - 15_350, rel=0.005)
    assert 3 < results.faces.height_m.median() < 12
    assert results.faces.sky_view.median() < 0.99


def test_the_sample_under_the_real_mountains(data, samples):
    city = roofsun.load(samples / "buildings.shp", data / "south-tyrol/dem.tif")
    offices = city.building("offices")
    skyline = offices.faces[0].skyline().terrain
    # The Kohlern stands over the town to the south-east, and the Adige valley opens to the south-west.
    assert skyline[150] > 15 > 8 > skyline[225]
    assert 0.02 < offices.analyze().summary["totals"]["shade_loss"] < 0.15


@pytest.mark.parametrize(
    ("name", "options"), [("samples.xyz", {"dtm_crs": "EPSG:7855"}), ("samples_to_display.gpkg", {})]
)
def test_scattered_points_give_their_own_heights(data, tmp_path, name, options):
    from pyproj import Transformer

    points = np.loadtxt(data / "tasmania/samples.xyz", skiprows=1)
    x, y, z = points[np.hypot(*(points[:, :2] - [513_000, 5_265_000]).T).argmin()]
    place = Place(*Transformer.from_crs(7855, 4326, always_xy=True).transform(x, y), "EPSG:7855", z)
    path = write_cityjson(tmp_path / "a.city.json", {"a": box(-2, -2, 2, 2, 30)}, place)
    city = roofsun.load(path, data / "tasmania" / name, **options)
    assert not coarse(city).summary["warnings"]
    assert city.building("a").faces[0].skyline().terrain.max() > 3


def test_footprints_stand_on_a_fine_terrain(data):
    folder = data / "gothenburg"
    with pytest.warns(roofsun.RoofsunWarning, match="no height under"):
        faces = coarse(
            roofsun.load(folder / "buildings.shp", folder / "DEM_KRbig.tif", height_field=12)
        ).faces
    assert faces.height_m.median() == pytest.approx(12, abs=0.5)
    assert 12 <= faces.z.min() < faces.z.max() <= 12 + 23.2


def test_a_horizon_that_pvlib_saved(data, tmp_path):
    path, horizon = (
        write_cityjson(tmp_path / "a.city.json", {"a": box(0, 0, 2, 2, 3)}),
        data / "weather/test_read_pvgis_horizon.csv",
    )
    azimuth, elevation = np.loadtxt(horizon, delimiter=",", skiprows=1)[::2].T
    skyline = roofsun.load(path, horizon=horizon).building("a").faces[0].skyline()
    assert skyline.terrain[azimuth].to_numpy() == pytest.approx(elevation, abs=0.2)
