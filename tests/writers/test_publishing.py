"""An output folder under stops, refusals of the system, and awkward names."""

import errno
import os
import shutil
from functools import partial
from itertools import count
from pathlib import Path

import pytest
from scenes import box, write_cityjson, write_raster

import roofsun
from roofsun.api import folders
from roofsun.writers.publishing import moves
from roofsun.writers.publishing.folder import Folder

QUICK = {"cell_size": 4, "representative_days": True}
EARLIER = {"summary.json": '{"files": ["a.csv", "gone.csv"]}', "a.csv": "old", "gone.csv": "old"}
LATER = {"summary.json": '{"files": ["a.csv", "b.csv"]}', "a.csv": "new", "b.csv": "new"}
MINE = {"notes.txt": "mine"}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return write_cityjson(tmp_path_factory.mktemp("source") / "a.city.json", {"house": box(0, 0, 8, 8, 5)})


@pytest.fixture(scope="module")
def city(source):
    return roofsun.load(source)


def fill(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text)


def tree(folder):
    return {name: (folder / name).read_text() for name in moves.files_in(folder)}


def before_each_change(patch, action):
    """Call `action` before each file or folder is moved or removed."""

    def changed(change, *arguments, **keywords):
        action()
        return change(*arguments, **keywords)

    for name in "rename", "replace", "unlink", "rmdir":
        patch.setattr(os, name, partial(changed, getattr(os, name)))


def run(root, overwrite):
    """What a run with --resume does."""
    folder = Folder(str(root / "out"), overwrite)
    folder.check(LATER, resume=True)
    if not folder.finish("digest"):
        with folder.staged("digest") as staging:
            fill(staging.with_name(moves.KEPT), {"one": "tile", "two": "tile"})
            fill(staging, LATER)


def stopped_runs(start, how, monkeypatch):
    """Copies of `start`, each after a run that was stopped one step later than the last."""
    for step in count():
        root = shutil.copytree(start, start.with_name(f"run{step}"))
        left = start.with_name(f"killed{step}")
        steps = count()

        def stop(step=step, steps=steps, root=root, left=left):
            if next(steps) == step:
                shutil.copytree(root, left)  # a kill leaves the disk as it is now
                raise KeyboardInterrupt

        with monkeypatch.context() as patch:
            patch.setattr(Folder, "_try_writing", lambda self: None)
            before_each_change(patch, stop)
            try:
                run(root, overwrite=(start / "out/summary.json").exists())
            except KeyboardInterrupt:
                pass
            else:
                return
        yield left if how == "kill" else root


@pytest.mark.parametrize("how", ["kill", "interrupt"])
@pytest.mark.parametrize("held", [{}, MINE, MINE | EARLIER], ids=["new", "other files", "earlier results"])
def test_a_stop_at_any_step_loses_nothing_and_can_be_resumed(tmp_path, monkeypatch, held, how):
    start = tmp_path / "start"
    fill(start / "out" if held else start, held)
    finished = LATER | (MINE if held else {})
    roots = list(stopped_runs(start, how, monkeypatch))
    assert len(roots) > 8
    for root in roots:
        Folder(str(root / "out"), False).recover()
        shown = {name: text for name, text in tree(root / "out").items() if not name.startswith(".")}
        assert shown in (held, finished)
        if shown == held:
            assert len(list(root.rglob("tiles/*"))) in (0, 2)
        run(root, overwrite="summary.json" in held)
        assert tree(root) == {f"out/{name}": text for name, text in finished.items()}
        assert sorted(path.name for path in (root / "out").iterdir()) == sorted(finished)


def test_resume_after_a_stop_in_the_clean_up_computes_nothing_and_takes_no_other_run(
    city, tmp_path, monkeypatch
):
    def stop(folder):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(moves, "discard", stop)
        with pytest.raises(KeyboardInterrupt):
            city.analyze(output=tmp_path / "out", **QUICK)
    monkeypatch.setattr(folders, "run_tiles", None)
    with pytest.raises(roofsun.OutputError, match="already holds"):
        city.analyze(output=tmp_path / "out", resume=True, albedo=0.5, **QUICK)
    results = city.analyze(output=tmp_path / "out", resume=True, **QUICK)
    assert results.faces.area_m2.sum() == pytest.approx(64, abs=0.1)
    assert not list(tmp_path.rglob(".*"))


@pytest.mark.parametrize(
    ("number", "remedy"),
    [
        (errno.ENOSPC, "Free some space"),
        (errno.EROFS, "Mount the disk for writing"),
        (errno.EACCES, "Get permission"),
        (errno.EBUSY, "Put that right"),
    ],
)
def test_each_refusal_of_the_system_has_its_own_remedy(cli, tmp_path, monkeypatch, number, remedy):
    def refuse(path, data):
        raise OSError(number, os.strerror(number), str(path))

    monkeypatch.setattr(Path, "write_bytes", refuse)
    message = cli("analyze", "absent.gml", "-o", "deep/out", status=1).stderr
    assert f"deep/out: the results cannot be written ({os.strerror(number)}). {remedy}" in message
    assert "--resume" not in message
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["analyze", "pv", "surface", "compare", "face"])
def test_every_command_checks_its_output_before_its_inputs(cli, tmp_path, command):
    more = {"pv": ["--clear-sky-index", "0.6"], "compare": ["--remove", "a"], "face": ["--face", "a"]}
    (tmp_path / "file").touch()
    message = cli(command, "absent.gml", *more.get(command, []), "-o", "file/out", status=1).stderr
    assert "Move the file that stands where the path needs a folder" in message


@pytest.mark.parametrize(
    ("name", "format", "message"),
    [
        ("new/" + "x" * 300, "shp", "Shorten the path"),
        ("/".join(["x" * 200] * 3), "gpkg", "too long for a GeoPackage"),
        ("file", "shp", "this is a file"),
        ("loop/out", "shp", "Mend the links"),
        ("a\0b", "shp", "cannot be the name of a folder"),
    ],
    ids=["long name", "long path", "file", "loop", "null"],
)
def test_python_refuses_an_output_before_the_work(city, tmp_path, monkeypatch, name, format, message):
    (tmp_path / "file").touch()
    (tmp_path / "loop").symlink_to("loop")
    monkeypatch.setattr(folders, "run_tiles", None)
    with pytest.raises(roofsun.OutputError, match=message):
        city.analyze(output=tmp_path / name, format=format, **QUICK)
    with pytest.raises(roofsun.OutputError, match=message):
        roofsun.surface("absent.tif", output=tmp_path / name, format=format)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "loop"]


@pytest.mark.parametrize("step", ["run_tiles", "summarise"])
def test_an_input_that_fails_during_the_run_is_no_failure_to_write(city, tmp_path, monkeypatch, step):
    monkeypatch.setattr(folders, step, lambda *_: (tmp_path / "terrain.tif").read_bytes())
    with pytest.raises(roofsun.DataError, match=r"terrain\.tif: the run cannot go on \(No such file"):
        city.analyze(output=tmp_path / "out", **QUICK)


def test_a_summary_that_cannot_be_read_is_not_called_damaged(tmp_path):
    with pytest.raises(roofsun.DataError, match=r"cannot be read \(File name too long"):
        roofsun.open_results(tmp_path / ("x" * 300))


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("Solar!/{a} #1? 100%20;/東ä", "shp"),
        ("a.zip/b.zip!/out.zip", "gpkg"),
        ("s3:/bucket!/out", "geojson"),
        ("zip:/year=2024/[a]*", "parquet"),
        (os.fsdecode(b"caf\xe9\tout"), "csv"),
    ],
    ids=["signs", "archive", "scheme", "partition", "latin-1"],
)
def test_any_name_of_a_folder_works(city, tmp_path, monkeypatch, name, format):
    monkeypatch.chdir(tmp_path)
    city.analyze(output=name, format=format, **QUICK)
    assert (tmp_path / name / f"faces.{format}").is_file()
    site = roofsun.open_results(name).write_map(f"{name}/map")
    assert list(site.glob("data/plans/15/*/*.pbf"))


def test_rasters_go_to_any_folder(tmp_path):
    dsm = write_raster(tmp_path / "dsm.tif", lambda x, y: x * 0, 5, 1)
    roofsun.surface(dsm, output=tmp_path / "Solar!/a#b?", representative_days=True)
    assert (tmp_path / "Solar!/a#b?/kwh_m2.tif").is_file()
