"""Tiles, threads and stopped runs all give the same result."""

import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
from scenes import Place, box, gable, solid, write_cityjson

import roofsun
from roofsun.writers.spool import Spool


def values(results):
    return results.faces.set_index("face_id").sort_index().select_dtypes("number")


def test_any_tile_size_gives_the_same_faces(town, town_results):
    for size_m in 20, 70:
        assert (values(town.analyze(tile_size=size_m)).kwh / values(town_results).kwh - 1).abs().max() < 0.002


def test_the_same_settings_give_identical_values_on_any_number_of_threads(samples, town_results):
    for jobs in 1, 3:
        again = roofsun.load(samples / "buildings.shp", samples / "dtm.shp").analyze(jobs=jobs)
        pd.testing.assert_frame_equal(again.cells, town_results.cells, check_exact=True)


def test_sun_and_north_follow_the_tile(tmp_path):
    """A house 150 km from the middle of its region gets what it gets alone."""
    here, there = Place(crs="EPSG:4326"), Place(15, 47.5, "EPSG:4326")
    paths = [
        write_cityjson(tmp_path / f"{k}.city.json", {str(k): solid(gable())}, place)
        for k, place in enumerate([here, there])
    ]
    for settings in {"linke": 3}, {"linke": 3, "at": "2023-03-01T08:30"}:
        together, alone = (
            values(roofsun.load(files).building("1").analyze(**settings)) for files in (paths, paths[1])
        )
        assert together.beam.tolist() == pytest.approx(alone.beam.tolist(), rel=0.002)
        assert together.azimuth.iloc[0] == pytest.approx(180, abs=0.01)


@pytest.fixture
def row(tmp_path):
    """Six houses, each in a tile of its own."""
    scene = {f"h{k}": box(100 * k, 0, 100 * k + 8, 8, 4 + k) for k in range(6)}
    return ["analyze", write_cityjson(tmp_path / "row.city.json", scene), "--tile-size", "100", "-o", "out"]


def stop_after(monkeypatch, tiles, error):
    """Returns the list of the tiles that get stored."""
    stored, put = [], Spool.put

    def counted(self, key, tables):
        if len(stored) == tiles:
            raise error
        stored.append(key)
        put(self, key, tables)

    monkeypatch.setattr(Spool, "put", counted)
    return stored


@pytest.mark.parametrize(
    ("error", "status"), [(KeyboardInterrupt(), 130), (OSError(28, "No space left on device"), 1)]
)
def test_resume_computes_only_what_is_left(cli, row, tmp_path, monkeypatch, error, status):
    with monkeypatch.context() as patch:
        stop_after(patch, 4, error)
        assert "--resume" in cli(*row, status=status).stderr
    assert not (tmp_path / "out").exists()
    assert "--resume to go on" in cli(*row, status=1).stderr
    stored = stop_after(monkeypatch, 99, None)
    cli(*row, "--resume", "--jobs", "1")
    assert len(stored) == 2
    cli(*row[:-1], "whole")
    assert (tmp_path / "out/cells.dbf").read_bytes() == (tmp_path / "whole/cells.dbf").read_bytes()
    assert not list(tmp_path.glob(".*"))


def test_resume_refuses_other_settings_or_inputs(cli, row, monkeypatch):
    with monkeypatch.context() as patch:
        stop_after(patch, 2, KeyboardInterrupt())
        cli(*row, status=130)
    assert "changed since it stopped: --albedo" in cli(*row, "--resume", "--albedo", "0.3", status=1).stderr
    row[1].write_text(row[1].read_text().replace("h0", "g0"))
    assert "row.city.json" in cli(*row, "--resume", status=1).stderr
    cli(*row, "--overwrite")


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)
    return found


def test_a_second_run_is_kept_out_and_a_killed_one_can_go_on(cli, samples, tmp_path, town):
    arguments = [
        "analyze",
        str(samples / "buildings.shp"),
        str(samples / "dtm.shp"),
        "--tile-size",
        "40",
        "-o",
        "out",
    ]
    with subprocess.Popen([sys.executable, "-m", "roofsun", *arguments, "-q"]) as first:
        try:
            wait_for(lambda: list(tmp_path.glob(".out.partial/tiles/tile_*")))
            first.send_signal(signal.SIGSTOP)
            assert "another run is writing" in cli(*arguments, "--resume", status=1).stderr
        finally:
            first.kill()
    cli(*arguments, "--resume")
    pd.testing.assert_frame_equal(
        values(roofsun.open_results("out")), values(town.analyze(tile_size=40)), atol=1e-5
    )


def test_a_second_run_compiles_nothing(samples, tmp_path, town_results):
    command = [
        sys.executable,
        "-m",
        "roofsun",
        "analyze",
        samples / "buildings.shp",
        samples / "dtm.shp",
        "--overwrite",
    ]
    for _ in range(2):
        run = subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | {"NUMBA_DEBUG_CACHE": "1"},
            capture_output=True,
            text=True,
            check=True,
        )
    assert "data loaded" in run.stdout
    assert "data saved" not in run.stdout
    assert "Compiling" not in run.stderr
