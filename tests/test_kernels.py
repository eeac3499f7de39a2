"""The cache of compiled code: outside the installation, never stale, and never the reason for a failure."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import roofsun

KERNEL = """
from roofsun.helper import helper
from roofsun.kernels import kernel

@kernel
def answer():
    return helper()
"""
HELPER = """
from roofsun import constants
from roofsun.kernels import kernel

@kernel
def helper():
    return constants.VALUE
"""
PROGRAM = "from roofsun.example import answer; print(answer(), sum(answer.stats.cache_hits.values()))"


@pytest.fixture
def package(tmp_path):
    """roofsun's lowest layer, with a kernel that calls one from another file, which uses a constant from a third."""
    (folder := tmp_path / "roofsun").mkdir()
    for path in Path(roofsun.__file__).parent.glob("*.py"):
        shutil.copy(path, folder)
    for name, text in {"example": KERNEL, "helper": HELPER, "constants": "VALUE = 1"}.items():
        (folder / f"{name}.py").write_text(text)
    return folder


def run(package):
    """The kernel's value, whether it came from the cache, and what was printed on stderr."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment["ROOFSUN_CACHE"] = str(package.with_name("cache"))
    done = subprocess.run(
        [sys.executable, "-B", "-c", PROGRAM],
        cwd=package.parent,
        env=environment,
        capture_output=True,
        text=True,
        check=True,
    )
    value, hits = map(int, done.stdout.split())
    return value, bool(hits), done.stderr


def test_a_change_two_files_away_is_compiled_and_nothing_is_left_in_the_package(package):
    before = sorted(package.rglob("*"))
    assert run(package) == (1, False, "")
    (package / "version.py").write_text('VERSION = "not imported by the kernel"')
    assert run(package) == (1, True, "")
    (package / "constants.py").write_text("VALUE = 2")
    assert run(package) == (2, False, "")
    assert sorted(package.rglob("*")) == before


def test_a_damaged_cache_is_made_again(package):
    run(package)
    for path in package.with_name("cache").rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:40])
    assert run(package) == (1, False, "")
    assert run(package) == (1, True, "")


def test_a_cache_that_cannot_be_written_is_said_once(package):
    package.with_name("cache").write_text("a file is in the way")
    value, _, printed = run(package)
    assert value == 1
    assert printed.count("Set ROOFSUN_CACHE") == 1


def test_old_versions_are_forgotten(package):
    versions = package.with_name("cache") / "kernels/roofsun.example"
    for age in range(12):
        (old := versions / f"old{age}").mkdir(parents=True)
        os.utime(old, (1e9 - age, 1e9 - age))
    run(package)
    assert sorted(path.name for path in versions.glob("old*")) == [f"old{age}" for age in range(7)]
