"""Programs written for a release keep working, and the results that it stored open whole.

`pinning.py` recorded each release's interface and results by running that release.
"""

import json
import tarfile
from contextlib import chdir

import pinning
import pytest
import rasterio
import shapely

import roofsun

COMMITS = sorted(path.stem for path in pinning.RELEASES.glob("*.json"))
UNMOVED_BY_WEATHER = {
    *("bldg_id", "face_id", "geometry", "area_m2", "tilt", "azimuth", "x", "y", "z"),
    *("modules", "pv_m2", "kwp", "cost", "time", "demand_kw"),
}


@pytest.fixture(scope="module", params=COMMITS)
def commit(request):
    return request.param


@pytest.fixture(scope="module")
def promised(commit):
    return json.loads((pinning.RELEASES / f"{commit}.json").read_text())


@pytest.fixture(scope="module")
def stored(commit, tmp_path_factory):
    """The release's results folders, each beside a JSON file of what the release read from it."""
    folder = tmp_path_factory.mktemp("stored")
    with tarfile.open(pinning.RELEASES / f"{commit}.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    """The same runs, by today's code."""
    with chdir(folder := tmp_path_factory.mktemp("today")):
        pinning.write_inputs()
        for name, line in pinning.COMMANDS.items():
            pinning.run_command(f"{line} -o {name}")
    return folder


@pytest.fixture
def city(today, monkeypatch):
    monkeypatch.chdir(today)
    return roofsun.load("town.gpkg")


def assert_holds(tables, expected, tolerance):
    """Every expected table and column is there, with its values. There may be more columns."""
    for name, table in expected.items():
        assert tables[name]["rows"] == table["rows"], name
        for field, values in table["columns"].items():
            found = tables[name]["columns"][field]
            if field == "geometry":
                shapes = [shapely.from_wkt(list(column.values())) for column in (found, values)]
                assert shapely.equals_exact(*shapes, 1e-3).all(), name
            else:
                close = {
                    row: pytest.approx(value, rel=tolerance, abs=tolerance)
                    if isinstance(value, float)
                    else value
                    for row, value in values.items()
                }
                assert found == close, (name, field)


def test_there_is_a_release():
    assert "2f975d8" in COMMITS


def test_names_and_errors(promised):
    assert all(hasattr(roofsun, name) and name in roofsun.__all__ for name in promised["names"])
    for name, bases in promised["errors"].items():
        assert set(bases) <= {base.__name__ for base in getattr(roofsun, name).__mro__}


def test_members(promised, city):
    for owner, instance in pinning.members(city).items():
        assert isinstance(instance, getattr(roofsun, owner))
        assert set(promised["members"][owner]) <= set(dir(instance))


def test_positional_parameters(promised, city):
    functions = pinning.callables(city)
    for name, before in promised["positional"].items():
        now = pinning.positional(functions[name])
        assert [parameter for parameter, _ in now[: len(before)]] == [parameter for parameter, _ in before]
        assert {parameter for parameter, needed in now if needed} <= {p for p, needed in before if needed}


def test_keywords(promised, city):
    functions = pinning.callables(city)
    for name, keywords in promised["keywords"].items():
        assert pinning.call_with(keywords, name, functions[name], city) is not None, name


def test_flags(promised):
    now = pinning.flags()
    for command, before in promised["commands"].items():
        assert now[command]["arguments"] == before["arguments"]
        assert before["flags"].items() <= now[command]["flags"].items()


def test_the_columns_of_answers(promised, city):
    for name, table in pinning.answers(city).items():
        index, *columns = promised["answers"][name]
        assert table.index.name == index
        assert set(columns) <= set(table)


def test_the_keys_of_printed_reports(promised, city):
    for name, report in pinning.reports().items():
        assert set(promised["reports"][name]) <= pinning.key_paths(report), name


@pytest.mark.parametrize("name", pinning.COMMANDS)
def test_stored_results_open_whole(stored, name):
    results = roofsun.open_results(stored / name)
    assert_holds(pinning.tables_of(results), json.loads((stored / f"{name}.json").read_text()), 1e-9)
    assert results.summary["totals" if name != "comparison" else "comparison"]
    assert "<img" in results._repr_html_()


@pytest.mark.parametrize("name", ["shp", "csv", "pv", "comparison"])
def test_stored_results_can_be_written_again(stored, name, tmp_path):
    copy = roofsun.open_results(roofsun.open_results(stored / name).write(tmp_path / "copy", "gpkg"))
    assert_holds(pinning.tables_of(copy), json.loads((stored / f"{name}.json").read_text()), 1e-6)


def test_stored_results_can_be_mapped(stored, tmp_path):
    assert (roofsun.open_results(stored / "pv").write_map(tmp_path / "map") / "index.html").is_file()


@pytest.mark.parametrize("name", pinning.COMMANDS)
def test_a_run_keeps_its_files_fields_keys_and_defaults(stored, today, name):
    before, now = roofsun.open_results(stored / name), roofsun.open_results(today / name)
    assert set(before.summary["files"]) <= set(now.summary["files"])
    assert pinning.key_paths(before.summary) <= pinning.key_paths(now.summary)
    assert before.summary["settings"].items() <= now.summary["settings"].items()
    expected = json.loads((stored / f"{name}.json").read_text())
    if "weather" in before.summary["sky"]:
        # The release gave every day of a month the same sky, so only what the light does not move is kept.
        assert now.summary["totals"]["kwh_m2"] == pytest.approx(before.summary["totals"]["kwh_m2"], rel=0.03)
        for table_name, table in expected.items():
            assert set(table["columns"]) <= set(pinning.tables_of(now)[table_name]["columns"])
            table["columns"] = {
                field: values for field, values in table["columns"].items() if field in UNMOVED_BY_WEATHER
            }
    # Another processor or library may round a ray along an edge the other way.
    assert_holds(pinning.tables_of(now), expected, 2e-3)


def test_rasters_keep_their_grid_bands_and_values(stored, today):
    for file in roofsun.open_results(stored / "raster").summary["rasters"].values():
        with rasterio.open(stored / "raster" / file) as before, rasterio.open(today / "raster" / file) as now:
            assert (now.transform, now.descriptions) == (before.transform, before.descriptions)
            assert now.read() == pytest.approx(before.read(), rel=2e-3, abs=2e-3, nan_ok=True), file
