"""`help()`, editors and type checkers show every keyword, and the docstrings' examples run."""

import doctest
import inspect
import pydoc
import shutil
import subprocess
import sys
from functools import cached_property
from pathlib import Path

import pytest

import roofsun
from roofsun import options

CLASSES = (roofsun.City, roofsun.Face, roofsun.Building, roofsun.Results)
MEMBERS = {
    f"{owner.__name__}.{name}": member
    for kind in CLASSES
    for owner in kind.__mro__
    for name, member in vars(owner).items()
    if not name.startswith("_")
}
PUBLIC = {name: getattr(roofsun, name) for name in ("load", "open_results", "surface")} | MEMBERS
FUNCTIONS = {name: member for name, member in PUBLIC.items() if inspect.isfunction(member)}
WITH_EXAMPLES = [name for name, member in PUBLIC.items() if ">>>" in (member.__doc__ or "")]


def parameters(function):
    return {name: p for name, p in inspect.signature(function).parameters.items() if name != "self"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_explains_every_parameter_and_has_an_example(name):
    text = inspect.getdoc(FUNCTIONS[name])
    headed = {
        word for line in text.splitlines() if " : " in line for word in line.split(" : ")[0].split(", ")
    }
    for parameter in parameters(FUNCTIONS[name]).values():
        assert parameter.kind is not parameter.VAR_KEYWORD
        assert parameter.annotation is not parameter.empty
        assert parameter.name in headed
    assert "Returns\n---" in text
    assert name in WITH_EXAMPLES


def test_every_property_is_explained():
    assert all(
        member.__doc__ for member in MEMBERS.values() if isinstance(member, property | cached_property)
    )


def test_help_shows_type_default_and_unit():
    text = " ".join(pydoc.render_doc(roofsun.City.pv, renderer=pydoc.plaintext).split())
    assert "module_power: float | None = 430," in text
    assert "module_power : float A module's rated power (STC). Unit: W. Default: 430." in text
    taken = options.options_of(options.Settings, options.PvOptions, options.Output).keys() - {"at"}
    assert parameters(roofsun.City.pv).keys() == taken | {"config"}


def test_the_defaults_shown_are_those_used():
    shown = {name: p.default for name, p in parameters(roofsun.City.pv).items()}
    kinds = options.Settings, options.PvOptions, options.Output
    assert [options.parse(kind, shown, kinds) for kind in kinds] == [kind() for kind in kinds]


def test_every_keyword_shown_is_taken(tmp_path, monkeypatch):
    import pinning

    monkeypatch.chdir(tmp_path)
    pinning.write_inputs()
    city = roofsun.load("town.gpkg")
    for name, function in pinning.callables(city).items():
        keywords = [key for key, p in parameters(function).items() if p.kind is p.KEYWORD_ONLY]
        # The plots share their keywords with the report, and a building its methods with a face.
        if keywords and not name.startswith(("Building.", "Face.plot_")):
            assert pinning.call_with(keywords, name, function, city) is not None


PROGRAM = """\
import pandas as pd
import roofsun

city = roofsun.load("town.gml", crs=25832)
results: roofsun.Results = city.pv(weather=pd.DataFrame(), module_size=(1.1, 1.7), model="perez", jobs=None)
kwh_m2: float = city.face("a").irradiation("2023-06-01", "2023-07-01", albedo=0.3)
city.analyze(cellsize=2)  # call-arg
city.analyze(cell_size="fine")  # arg-type
city.analyze(model="sunny")  # arg-type
city.analyze(module_power=400)  # call-arg
"""


def test_a_type_checker_knows_the_keywords(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    # The API's own modules are all that the program's types depend on.
    (tmp_path / "mypy.ini").write_text(
        f"[mypy]\nmypy_path = {Path(roofsun.__file__).parents[1]}\nfollow_imports = skip\n"
        "ignore_missing_imports = True\nno_site_packages = True\n"
        "[mypy-roofsun,roofsun.api.*]\nfollow_imports = silent\n"
    )
    run = subprocess.run(
        [sys.executable, "-m", "mypy", "program.py"], cwd=tmp_path, capture_output=True, text=True
    )
    errors = [line for line in run.stdout.splitlines() if ": error:" in line]
    found = {(int(line.split(":")[1]), line.rpartition("[")[2].rstrip("]")) for line in errors}
    lines = enumerate(PROGRAM.splitlines(), 1)
    assert found == {(number, line.partition("# ")[2]) for number, line in lines if "# " in line}, run.stdout


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_example_runs(name, town, samples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(samples, "data_samples")
    text = inspect.getdoc(PUBLIC[name])
    names = {"roofsun": roofsun, "city": town}
    if "results" in text:
        names["results"] = town.analyze(cell_size=4)
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, names, name, None, 0))
    assert outcome.attempted
    assert not outcome.failed
