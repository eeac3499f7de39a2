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
