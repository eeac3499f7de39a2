"""Results that are edited, pickled, converted, or outlived by their folder."""

import copy
import gzip
import json
import pickle
import sys
import warnings
from datetime import date

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from scenes import box, street, write_cityjson

import roofsun
from roofsun.api import results as results_module
from roofsun.plots import comparison, overview
from roofsun.writers import stored

FORMATS = ("shp", "gpkg", "geojson", "csv", "parquet", "cityjson")
LAYERS = ("faces", "cells", "buildings")
QUICK = {"cell_size": 4, "representative_days": True}
STALE = "no longer describe the layers"


@pytest.fixture(scope="module")
def city(tmp_path_factory):
    scene = street() | {"shed": box(30, 30, 36, 34, 3)}
    return roofsun.load(write_cityjson(tmp_path_factory.mktemp("city") / "a.city.json", scene))


@pytest.fixture
def results(city):
    return city.analyze(**QUICK)


@pytest.fixture(autouse=True)
def no_unexpected_warning(request):
    if not request.node.get_closest_marker("filterwarnings"):
        warnings.simplefilter("error", roofsun.RoofsunWarning)


@pytest.fixture(autouse=True)
def subtitles(monkeypatch):
    """The subtitle of each picture. The pictures are laid out, but not rendered, which would take most of the time."""
    found = []

    def save(figure, path):
        found.append(figure.axes[0].texts[1].get_text())
        path.write_text(found[-1], "utf-8")

    monkeypatch.setattr("roofsun.plots.plan.PIXELS", 700)
    for module in overview, comparison:
        monkeypatch.setattr(module, "save", save)
    return found


def assert_same(found, expected):
    """Values, dtypes and the order of columns."""
    expected = pd.DataFrame(expected).reset_index(drop=True)
    assert list(found) == list(expected)
    plain = [table.drop(columns="geometry", errors="ignore") for table in (found, expected)]
    pd.testing.assert_frame_equal(*plain, rtol=1e-9, atol=1e-6, check_categorical=False)
    if "geometry" in expected:
        bounds = [shapely.bounds(np.asarray(table["geometry"])) for table in (found, expected)]
        assert bounds[0] == pytest.approx(bounds[1], abs=1e-4)


def on_the_map(folder):
    search = json.loads(gzip.decompress((folder / "data/search.json.gz").read_bytes()))
    return search | {"about": json.loads((folder / "map.json").read_text())}


def add_columns(table):
    """One of each usual dtype, at both ends of the table."""

    def cycle(values, dtype=None):
        return pd.Series(values, dtype=dtype).iloc[np.arange(len(table)) % len(values)].set_axis(table.index)

    table.insert(0, "a score with a long name", cycle([1.5, np.nan, -1.2345678901234567e-6]))
    table["a score with another"] = cycle([0.25, 2], "float32")
    table["id"] = cycle([7, -3], "int8")
    table["fid"] = cycle([2**55 + 1, None], "Int64")
    table["geom"] = cycle([True, False])
    table["maybe"] = cycle([True, None, False], "boolean")
    table["share"] = cycle([0.5, None], "Float64")
    table["note"] = cycle(["=Straße\n東", None, "[1, 2]"])
    table["day"] = cycle(["2024-01-02", "2024-03-04"], "string")
    table["grade"] = cycle(["good", "poor", None], "category")
    table["seen"] = pd.to_datetime(cycle(["2024-05-06 07:08:09.123456", None]))
    table["seen here"] = table["seen"].dt.tz_localize("Europe/Rome")
    table["lasted"] = pd.to_timedelta(cycle(["36h", None]))
    table["nothing"] = np.nan


@pytest.mark.parametrize("format", FORMATS)
def test_added_and_removed_columns_come_back_and_bring_no_warning(results, tmp_path, format):
    for name in LAYERS:
        add_columns(getattr(results, name))
    results.faces = results.faces.drop(columns=["x", "m01", "area_m2"]).sort_values("kwh")
    results.cells = results.cells[results.cells.columns[::-1]]
    reopened = roofsun.open_results(results.write(tmp_path / "out", format))
    for name in LAYERS:
        assert_same(getattr(reopened, name), getattr(results, name))
    assert reopened.faces["fid"].max() == 2**55 + 1
    assert reopened.summary["warnings"] == results.summary["warnings"]


def test_objects_become_text_and_edited_results_can_be_written_again(results, tmp_path):
    results.buildings["mixed"] = [1, "two", {"three": [3]}]
    results.buildings["date"] = [date(2024, 1, 2), None, None]
    results.buildings["band"] = pd.cut([1, 5, 5], [0, 2, 9])
    add_columns(results.faces)
    results.buildings = results.buildings.set_index("bldg_id")
    results.tables["mine"] = pd.DataFrame({"when": pd.to_datetime(["2024-01-02"]), "flag": [True]})
    first = roofsun.open_results(results.write(tmp_path / "first", "csv"))
    second = roofsun.open_results(first.write(tmp_path / "second", "gpkg"))
    assert_same(second.faces, results.faces)
    assert second.buildings["bldg_id"].tolist() == results.buildings.index.tolist()
    assert second.buildings["mixed"].tolist() == ["1", "two", '{"three": [3]}']
    assert second.buildings["date"][0] == "2024-01-02"
    assert second.buildings["band"].tolist() == ["(0, 2]", "(2, 9]", "(2, 9]"]
    assert second.tables["mine"].to_dict("list") == {"when": ["2024-01-02T00:00:00"], "flag": [True]}


def test_cityjson_has_added_columns_wherever_they_stand(results, tmp_path):
    results.faces = results.faces.assign(good=True).iloc[:, ::-1]
    results.buildings["owner"] = "Ada"
    model = json.loads((results.write(tmp_path / "out", "cityjson") / "city.city.json").read_text("utf-8"))
    shed = model["CityObjects"]["shed"]
    (roof,) = [s for s in shed["geometry"][0]["semantics"]["surfaces"] if s["type"] == "RoofSurface"]
    assert (roof["good"], shed["attributes"]["owner"]) == (True, "Ada")
    assert roof["area_m2"] == pytest.approx(6 * 4, abs=0.01)


@pytest.mark.parametrize("format", FORMATS)
def test_filtered_and_empty_layers_are_written_with_a_warning(results, tmp_path, subtitles, format):
    results.faces = results.faces.query("bldg_id == 'shed'")
    with pytest.warns(roofsun.RoofsunWarning, match=f"faces has 1 rows in place of 4.*{STALE}"):
        reopened = roofsun.open_results(results.write(tmp_path / "some", format))
    assert_same(reopened.faces, results.faces)
    assert len(reopened.cells) == results.summary["totals"]["cells"]
    assert STALE in reopened.summary["warnings"][-1]
    assert not results.summary["warnings"]
    assert "1 faces, 24 m²  ·  edited" in subtitles[-1]
    assert repr(reopened).startswith("Edited")
    assert repr(results).startswith("Edited")

    for name in LAYERS:
        add_columns(getattr(results, name))
        setattr(results, name, getattr(results, name)[:0])
    with pytest.warns(roofsun.RoofsunWarning, match=STALE):
        reopened = roofsun.open_results(results.write(tmp_path / "none", format))
    for name in LAYERS:
        assert reopened.summary["layers"][name]["rows"] == 0
        assert list(getattr(reopened, name)) == list(getattr(results, name))


@pytest.mark.parametrize("format", FORMATS[:5])
def test_a_layer_can_be_cut_down_to_almost_nothing(results, tmp_path, format):
    results.faces = results.faces[["geometry"]]
    results.cells = results.cells[["z", "y", "x"]]
    results.buildings = results.buildings.drop(columns="geometry")
    folder = results.write(tmp_path / "out", format)
    for name in LAYERS:
        assert_same(getattr(roofsun.open_results(folder), name), getattr(results, name))
    assert [path.name for path in folder.glob("*.qml")] == ["buildings.qml"]


def test_a_figure_changed_in_place_is_noticed(results, tmp_path, subtitles):
    unedited = results._repr_html_()
    results.cells.loc[0, "kwh"] *= 2
    with pytest.warns(roofsun.RoofsunWarning, match="figures in cells were changed"):
        results.write(tmp_path / "out")
    assert "edited" in subtitles[-1]
    assert "Edited" in results._repr_html_()
    assert "Edited" not in unedited


def test_unedited_results_stay_quiet(results, tmp_path, subtitles):
    results.faces = results.faces.copy()
    assert len(results.cells)
    summary = roofsun.open_results(results.write(tmp_path / "out")).summary
    assert "edits" not in summary
    assert "dtypes" not in summary["layers"]["faces"]
    assert "edited" not in subtitles[-1]


def test_an_edited_comparison_does_not_show_the_old_total(city, tmp_path, subtitles):
    change = city.compare(remove="tower", **QUICK)
    change.write(tmp_path / "whole")
    assert "kWh on the neighbours" in subtitles[-1]
    change.faces = change.faces[:1].drop(columns="gain")
    change.buildings = change.buildings[["bldg_id", "geometry"]]
    with pytest.warns(roofsun.RoofsunWarning, match=STALE):
        assert_same(roofsun.open_results(change.write(tmp_path / "cut")).faces, change.faces)
    assert "kWh" not in subtitles[-1]


def moved(table, **how):
    return table.assign(geometry=geopandas.GeoSeries(table.geometry).translate(**how).to_numpy())


REFUSED = {
    "'blob' holds bytes": ("shp", lambda faces: faces.assign(blob=b"\xff")),
    "'big' holds whole numbers that do not fit": ("csv", lambda faces: faces.assign(big=np.uint64(2**63))),
    "'big' holds whole numbers too long": ("shp", lambda faces: faces.assign(big=10**18)),
    "'odd' holds text that is not valid": (
        "csv",
        lambda faces: faces.assign(odd=pd.Series("\ud800", faces.index, object)),
    ),
    "'ratio' holds infinity": ("geojson", lambda faces: faces.assign(ratio=np.inf)),
    "'Tilt' differs from another only by case": ("gpkg", lambda faces: faces.assign(Tilt=1)),
    "'wkt' has the name": ("csv", lambda faces: faces.assign(wkt="")),
    "'type' has a name": ("cityjson", lambda faces: faces.assign(type="a")),
    "'face_id' is missing": ("cityjson", lambda faces: faces.drop(columns="face_id")),
    "'face_id' holds 'new'": ("cityjson", lambda faces: faces.assign(face_id="new")),
    "7 needs one line of text": ("gpkg", lambda faces: faces.rename(columns={"tilt": 7})),
    "'tilt' is there twice": ("gpkg", lambda faces: pd.concat([faces, faces["tilt"]], axis=1)),
    "'x' is missing": ("gpkg", lambda faces: faces.drop(columns=["geometry", "x"])),
    "'z' needs a number": ("gpkg", lambda faces: faces.drop(columns="geometry").assign(z=np.nan)),
    "'geometry' holds values that are not": ("gpkg", lambda faces: faces.assign(geometry="POINT (1 2)")),
    "'geometry' needs a Polygon Z": ("gpkg", lambda f: f.assign(geometry=shapely.force_2d(f.geometry))),
    "'geometry' lies far": ("gpkg", lambda faces: moved(faces, xoff=-6e5)),
    "'geometry' cannot be transformed": (
        "gpkg",
        lambda faces: geopandas.GeoDataFrame(faces, crs='LOCAL_CS["plan",UNIT["metre",1]]'),
    ),
    "must be a DataFrame": ("gpkg", lambda faces: faces["kwh"]),
}


def test_an_edit_past_a_shapefiles_limits_is_an_output_error(results, tmp_path):
    faces = results.faces
    for table, message in (
        (faces.assign(note="東" * 90), "note has the longer value"),
        (faces.join(pd.DataFrame(np.eye(4, 260)).add_prefix("c")), "holds 255 fields"),
    ):
        results.faces = table
        with pytest.raises(roofsun.OutputError, match=message):
            results.write(tmp_path / "out")


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_written_is_named_and_leaves_nothing(results, tmp_path, message):
    format, edit = REFUSED[message]
    results.faces = edit(results.faces)
    with pytest.raises(roofsun.UsageError, match=f"faces.* {message}"):
        results.write(tmp_path / "out", format)
    assert not list(tmp_path.iterdir())
    assert "Analysed" in repr(results)


def test_tables_that_have_no_place_are_refused(results, tmp_path):
    for tables, message in [
        ({"../up": pd.DataFrame()}, "under a name of letters"),
        ({"faces": pd.DataFrame()}, "that no layer has"),
        ({"mine": pd.DataFrame({"blob": [b"a"]})}, "mine: the column 'blob' holds bytes"),
    ]:
        results.tables = tables
        with pytest.raises(roofsun.UsageError, match=message):
            results.write(tmp_path / "out", "csv")
    results.modules = results.faces
    with pytest.raises(roofsun.UsageError, match="no modules layer"):
        results.write(tmp_path / "out")
    assert "No picture" in results._repr_html_()
    assert not list(tmp_path.iterdir())


def test_every_layer_converts_to_a_geodataframe(city, results):
    assert results.crs.to_epsg() == 32632
    for name in (*LAYERS, "modules"):
        converted = results.to_geodataframe(name)
        assert (converted.crs, len(converted)) == (results.crs, len(getattr(results, name)))
    assert results.to_geodataframe().query("bldg_id == 'shed'").area.sum() == pytest.approx(24, rel=1e-3)
    points = results.to_geodataframe("cells").get_coordinates(include_z=True)
    pd.testing.assert_frame_equal(points, results.cells[["x", "y", "z"]])
    assert "geometry" not in results.cells
    polygons = city.analyze(cells="polygons", **QUICK).to_geodataframe("cells")
    assert set(polygons.geom_type) == {"MultiPolygon"}


def test_a_conversion_that_cannot_be_made_says_why(results, monkeypatch):
    with pytest.raises(roofsun.UsageError, match="Did you mean 'cells'"):
        results.to_geodataframe("cell")
    results.cells = results.cells.drop(columns="y")
    with pytest.raises(roofsun.UsageError, match="cells: the column 'y' is missing"):
        results.to_geodataframe("cells")
    monkeypatch.setitem(sys.modules, "geopandas", None)
    with pytest.raises(roofsun.UsageError, match="pip install geopandas"):
        results.to_geodataframe()


def test_a_reprojected_geodataframe_is_written_back_in_the_inputs_crs(results, tmp_path):
    before = {name: getattr(results, name) for name in LAYERS}
    for name in LAYERS:
        setattr(results, name, results.to_geodataframe(name).to_crs("EPSG:4326"))
    assert results.to_geodataframe().crs == results.crs
    results.faces = results.faces.rename_geometry("shape")
    reopened = roofsun.open_results(results.write(tmp_path / "out", "gpkg"))
    for name in LAYERS:
        assert_same(getattr(reopened, name), before[name])
    assert on_the_map(results.write_map(tmp_path / "map"))["faces"] == before["faces"]["face_id"].tolist()


def test_the_map_shows_and_counts_what_is_left(city, samples, tmp_path):
    with warnings.catch_warnings(action="ignore"):
        results = city.pv(weather=samples / "weather.csv", surfaces="roofs,walls", cell_size=4)
    whole = on_the_map(results.write_map(tmp_path / "whole"))
    for name in (*LAYERS, "modules"):
        add_columns(getattr(results, name))
    results.faces = results.faces.query("bldg_id != 'tower' and kind == 'roof'").drop(columns="tilt")[::-1]
    results.buildings = results.buildings.query("bldg_id != 'house'")[::-1]
    with pytest.warns(roofsun.RoofsunWarning, match=STALE):
        folder = results.write_map(tmp_path / "map")
    shown = on_the_map(folder)
    assert (shown["buildings"], len(shown["faces"])) == (["shed"], 1)
    assert (shown["about"]["buildings"], shown["about"]["area_m2"]) == (1, pytest.approx(24, abs=0.01))
    assert shown["about"]["efficiency"] == pytest.approx(whole["about"]["efficiency"], abs=0.02)
    facts = json.loads(gzip.decompress((folder / "data/blocks/0/facts.json.gz").read_bytes()))
    assert facts["buildings"]["kind"] == ["roof", "wall"]
    assert facts["faces"]["tilt"] == [pytest.approx(0, abs=0.01)]
    assert "note" not in facts["faces"]


@pytest.mark.filterwarnings("ignore::roofsun.RoofsunWarning")
def test_the_map_of_one_edit_is_not_taken_for_that_of_another(results, tmp_path):
    faces = results.faces
    results.cells = results.cells[:0]
    for row in 0, 1:
        results.faces = faces.iloc[[row]]
        reopened = roofsun.open_results(results.write(tmp_path / "out", overwrite=True))
        assert on_the_map(reopened.write_map(tmp_path / f"map{row}"))["faces"] == [faces["face_id"][row]]
    with pytest.raises(roofsun.OutputError, match="already holds"):
        reopened.write_map(tmp_path / "map0")


UNMAPPED = {
    "nothing to map": lambda faces: faces[:0],
    "'face_id' holds .* twice": lambda faces: pd.concat([faces, faces]),
    "'face_id' is missing": lambda faces: faces.drop(columns="face_id"),
    "'class' must hold finite numbers": lambda faces: faces.assign(**{"class": "good"}),
}


@pytest.mark.filterwarnings("ignore::roofsun.RoofsunWarning")
@pytest.mark.parametrize("message", UNMAPPED)
def test_what_cannot_be_mapped_is_named(results, tmp_path, message):
    results.faces = UNMAPPED[message](results.faces)
    with pytest.raises(roofsun.UsageError, match=message):
        results.write_map(tmp_path / "map")
    assert not list(tmp_path.iterdir())


def test_a_building_with_no_place_cannot_be_mapped(results, tmp_path):
    results.buildings.loc[0, "x"] = np.nan
    with pytest.raises(roofsun.UsageError, match="buildings: the column 'x' must have a number"):
        results.write_map(tmp_path / "map")


def overwrite(city, folder, format):
    """With a dimmer run that has the same files and rows."""
    dimmer = city.analyze(linke=8, **QUICK)
    dimmer.tables["mine"] = pd.DataFrame({"run": [2]})
    dimmer.faces["run"] = 2
    dimmer.write(folder, format, overwrite=True)


@pytest.mark.parametrize("format", ["shp", "parquet"])
def test_results_never_give_the_tables_of_a_later_run(city, results, tmp_path, format):
    results.tables["mine"] = pd.DataFrame({"run": [1]})
    first = roofsun.open_results(results.write(tmp_path / "out", format))
    assert len(first.buildings)
    overwrite(city, tmp_path / "out", format)
    assert first.buildings["kwh"].sum() == pytest.approx(first.summary["totals"]["kwh"])
    for use in (
        lambda: first.faces,
        lambda: first.cells,
        lambda: first.tables,
        first._repr_html_,
        lambda: first.write(tmp_path / "copy"),
        lambda: first.write_map(tmp_path / "map"),
        lambda: pickle.loads(pickle.dumps(first)).faces,
    ):
        with pytest.raises(roofsun.DataError, match="after these results were opened"):
            use()
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_a_file_that_is_changed_in_place_is_noticed(results, tmp_path):
    first = roofsun.open_results(results.write(tmp_path / "out"))
    table = tmp_path / "out/faces.dbf"
    table.write_bytes(table.read_bytes().replace(b"shed", b"barn"))
    with pytest.raises(roofsun.DataError, match=r"faces\.dbf was replaced, changed"):
        _ = first.faces


@pytest.mark.parametrize("step", ["_read_summary", "_read_file"])
def test_a_run_that_lands_during_a_read_is_noticed(city, results, tmp_path, monkeypatch, step):
    folder = results.write(tmp_path / "out")
    read = getattr(stored, step)

    def read_then_overwrite(*arguments):
        found = read(*arguments)
        overwrite(city, folder, "shp")
        return found

    monkeypatch.setattr(stored, step, read_then_overwrite)
    with pytest.raises(roofsun.DataError, match="after these results were opened"):
        _ = roofsun.open_results(folder).faces


def test_opened_results_can_be_edited_and_written_over_their_own_folder(results, tmp_path):
    opened = roofsun.open_results(results.write(tmp_path / "out"))
    opened.faces["score"] = 1.5
    assert roofsun.open_results(opened.write(tmp_path / "out", overwrite=True)).faces["score"].mean() == 1.5
    assert_same(opened.cells, results.cells)


@pytest.mark.parametrize("clone", [lambda results: pickle.loads(pickle.dumps(results)), copy.deepcopy])
@pytest.mark.parametrize("from_folder", [False, True])
def test_results_can_be_pickled_and_copied_with_their_edits(results, tmp_path, clone, from_folder):
    if from_folder:
        results = roofsun.open_results(results.write(tmp_path / "out"))
    results.faces = results.faces[:2].assign(score=1.5)
    other = clone(results)
    assert other.summary == results.summary
    for name in LAYERS:
        assert_same(getattr(other, name), getattr(results, name))
    other.faces["score"] = 0.0
    assert results.faces["score"].mean() == 1.5
    with pytest.warns(roofsun.RoofsunWarning, match=STALE):
        other.write(tmp_path / "other", "gpkg" if from_folder else "cityjson")


def test_the_site_is_asked_for_only_when_it_is_needed(results, tmp_path):
    class Unloaded:
        @property
        def site(self):
            raise LookupError("the site was asked for")

    frames = {name: getattr(results, name) for name in LAYERS}
    lazy = results_module.in_memory(results.summary, frames, {}, Unloaded(), [])
    lazy.write(tmp_path / "out")
    assert "<img" in lazy._repr_html_()
    with pytest.raises(LookupError, match="was asked for"):
        lazy.write(tmp_path / "model", "cityjson")
