import os
from pathlib import Path

import messages
import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from scenes import BOLZANO, write_cityjson

import roofsun
from roofsun.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=12,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
if messages.FOLDER:
    messages.start_noting()


@pytest.fixture(scope="session")
def shared():
    """The folder of real files and reference values, which is not part of the repository."""
    if not SHARED.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{SHARED} is absent")
    return SHARED


@pytest.fixture(scope="session")
def data(request):
    """The public files that `docs/data.md` lists."""
    return Path(os.environ.get("ROOFSUN_DATA") or request.getfixturevalue("shared") / "data")


@pytest.fixture(scope="session")
def samples():
    return ROOT / "data_samples"


@pytest.fixture(scope="session")
def town(samples):
    return roofsun.load(samples / "buildings.shp", samples / "dtm.shp")


@pytest.fixture(scope="session")
def town_results(town):
    return town.analyze()


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in a fresh folder, and checks its exit status. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        result = CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def load(tmp_path):
    """Loads a scene."""

    def run(scene, *dtm, place=BOLZANO, **options):
        return roofsun.load(write_cityjson(tmp_path / "a.city.json", scene, place), *dtm, **options)

    return run
