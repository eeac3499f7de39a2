"""Monthly totals against the hourly years that they were summed from: the error of each figure, in per cent.

python benchmarks/totals.py
"""

import tempfile
from pathlib import Path

from common import DATA
from planes import WEATHER
from totals_against_hours import FIGURES, PVLIB_YEARS, errors

KNMI, KNMI_YEARS = "uurgeg_344_2011-2020.zip", range(2011, 2021)


def hourly_years():
    """The name of each, its longitude and latitude, and the options that give it."""
    for path, place in PVLIB_YEARS.items():
        yield path.name, place, {"weather": path}
    for name, (*place, _) in WEATHER.items():
        weather = {"weather": DATA / "weather" / name}
        if name != KNMI:
            yield name, place, weather
            continue
        for year in KNMI_YEARS:
            yield f"KNMI {year}", place, weather | {"start": f"{year}-01-01", "end": f"{year + 1}-01-01"}


if __name__ == "__main__":
    print(f"{'':45}" + "".join(f"{figure:>9}" for figure in FIGURES))
    with tempfile.TemporaryDirectory() as scratch:
        for name, place, hourly in hourly_years():
            for given, row in errors(Path(scratch), *place, **hourly).iterrows():
                print(f"{name:33}{given:12}" + "".join(f"{100 * error:+9.1f}" for error in row), flush=True)
