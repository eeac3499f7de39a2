"""An option's value that cannot be meant is refused, with what would do."""

import pytest

from roofsun import UsageError, options
from roofsun.options.config import read_config


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("bbox", "10,10,5,20", "WEST,SOUTH,EAST,NORTH"),
        ("class_limits", "0.9,0.8,0.7", "three rising shares"),
        ("shadow_limits", "0.8:0.2", "LOW:HIGH"),
        ("module_size", "1134x1722", "in metres"),
        ("no_shading", "no", "true or false"),
        ("id_field", "a,,b", "one or more names"),
        ("lod", "high", "such as 2 or 2.2"),
        ("background", "tiles/{z}/{x}/{y}.png", "an address such as"),
        ("weather_zone", "Europe/Bolzano", "such as Europe/Rome"),
        ("leaf_months", "4:13", "from 1 to 12"),
        ("weather", "30,50,90", "twelve monthly totals"),
        ("demand", "4.000", "4000 or 4.0000"),
        ("cost", "1.200", "may group thousands"),
        ("weather_columns", "global=G", "pairs such as ghi=NAME"),
        ("weather_columns", "ghi=A,ghi=B", "at most once"),
        ("lifetime", 25.5, "a whole number"),
    ],
)
def test_a_wrong_value_is_refused_with_its_option_and_the_right_form(name, value, expected):
    with pytest.raises(UsageError, match=f"{options.flag_name(name)}.*{expected}"):
        options.checked(name, value)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("cell-sise = 2", "unknown option 'cell-sise'.*cell_size"),
        ("cost = 1200\n[money]\ncost = 900", "sets 'cost' twice"),
        ("cell-size = 0,5", "not valid TOML.*numbers a point"),
    ],
)
def test_a_faulty_config_file_is_named(tmp_path, text, expected):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(UsageError, match=f"a.toml.*{expected}"):
        read_config(tmp_path / "a.toml")


def test_a_subsidy_for_the_whole_system_is_not_taken_for_one_kwp():
    with pytest.raises(
        UsageError, match=r"--subsidy .5000. is more than --cost .1400.. Both are for one kWp"
    ):
        options.parse(options.PvOptions, {"subsidy": 5000, "cost": 1400})


def test_a_config_file_is_held_to_the_same_doubt_about_thousands(tmp_path):
    (tmp_path / "a.toml").write_text("price = 1.250\ncost = 1.200")
    given = read_config(tmp_path / "a.toml")
    assert options.checked("price", given["price"]) == 1.25
    with pytest.raises(UsageError, match=r"--cost.*1200 or 1.2000"):
        options.parse(options.PvOptions, given)


@pytest.mark.parametrize("value", ["ghi=G, total, dhi=Gd(h)", {"ghi": "G, total", "dhi": "Gd(h)"}])
def test_a_column_name_may_hold_a_comma(value):
    assert options.checked("weather_columns", value) == ("ghi=G, total", "dhi=Gd(h)")
