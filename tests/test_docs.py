"""The manual: its examples run, its links lead somewhere, and it lists every option and field."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from scans import scan_sample

from roofsun.writers.names import RESERVED

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(r"^```(sh|python|toml)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, cli, samples, tmp_path):
    shutil.copytree(samples, tmp_path / "data_samples")
    if page.name == "scans.md":
        for made, name in zip(scan_sample(tmp_path, 1.5), ["scan.laz", "footprints.gpkg"], strict=True):
            made.rename(tmp_path / name)
    names = {}
    for language, code in examples(page):
        if language == "toml":
            (tmp_path / code.split()[1]).write_text(code)
        elif language == "python":
            exec(code, names)
        for line in code.splitlines() if language == "sh" else ():
            # What comes before `roofsun` installs it, which `.ci/run` does for real.
            if command := re.search(r"(?:^|/)roofsun (.*)", line):
                # Coarse cells make the rasters quick.
                assert cli(
                    *shlex.split(command[1]), *["--cell-size", 4] * command[1].startswith("surface")
                ).stdout


def test_ci_runs_the_readmes_commands_as_written_and_in_order():
    commands = [code.strip() for language, code in examples(PAGES[0]) if language == "sh"]
    assert len(commands) == 2
    assert [line for line in (ROOT / ".ci/run").read_text().splitlines() if "venv .venv" in line] == commands


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (name or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


@pytest.mark.parametrize("script", ["make_options.py", "make_api.py"])
def test_what_a_script_writes_is_current(script):
    for path, text in runpy.run_path(str(ROOT / "docs" / script))["files"]().items():
        assert path.read_text("utf-8") == text, f"Run docs/{script}"


def test_every_field_is_defined():
    text = (ROOT / "docs/outputs.md").read_text("utf-8")
    defined = {re.sub(r"(?<=m|v)\d\d$|(?<=class)\d", "#", name) for name in re.findall(r"`(\w+)`", text)}
    used = {
        re.sub(r"(?<=m|v)\d\d$|(?<=class)\d", "#", name)
        for name in RESERVED - {"geometry", "geom", "wkt", "fid"}
    }
    assert used - defined == set()


def test_the_samples_are_what_their_script_makes(samples, tmp_path):
    runpy.run_path(str(samples / "make_town.py"))["main"](tmp_path)
    for name in "town.gml", "buildings.dbf", "weather.csv":
        assert (tmp_path / name).read_bytes() == (samples / name).read_bytes()
