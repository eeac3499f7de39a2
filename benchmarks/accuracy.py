"""The figures of docs/accuracy.md that the tests also check, printed.

python benchmarks/accuracy.py [NAME…]
"""

import sys
import tempfile
import warnings
from pathlib import Path

import pandas as pd
from common import DATA, ROOT

# isort: split
import planes
import scans
import test_comparison
import test_models
import test_pv
import test_sky
from scenes import Place, plane, write_cityjson

import roofsun
from roofsun.cli.main import main


def rsun(folder):
    rows = pd.read_csv(ROOT / "tests/data/rsun_instant.csv").query("sun_altitude > 0")
    print(
        f"instants, worst: {abs(test_sky.on_open_planes('rsun', rows) - rows[test_sky.PARTS]).max(axis=None):.4f} W/m²"
    )
    reference = pd.read_csv(ROOT / "tests/data/rsun_annual.csv")
    errors = test_sky.annual_errors(
        reference, folder, lambda *a: main([*map(str, a), "-q"], standalone_mode=False)
    )
    print(f"years, worst of {len(errors)}: {errors.abs().max():.2%}")


def binning(_):
    samples = ROOT / "data_samples"
    for name, city in {
        "sample": roofsun.load(samples / "buildings.shp", samples / "dtm.shp"),
        "den-haag": roofsun.load(DATA / "den-haag"),
        "paris": roofsun.load(DATA / "paris-polygonz", crs="EPSG:2154"),
    }.items():
        default, exact, tiled = city.analyze(), city.analyze(exact=True), city.analyze(tile_size=100)
        faces, others = (
            default.faces.set_index("face_id"),
            [r.faces.set_index("face_id").kwh_m2 for r in (exact, tiled)],
        )
        cells = [results.cells.set_index(["face_id", "cell"]).kwh_m2 for results in (default, exact)]
        print(
            f"{name}: worst face over 10 m² "
            f"{(faces.kwh_m2 / others[0] - 1)[faces.index[faces.area_m2 > 10]].abs().max():.2%}, "
            f"99 % of cells {(cells[0] - cells[1]).abs().quantile(0.99) / cells[1].max():.2%}, "
            f"worst face with 100 m tiles {(faces.kwh_m2 / others[1] - 1).abs().max():.3%}"
        )


def weather(folder):
    for name, (*place, ghi) in planes.WEATHER.items():
        path = DATA / "weather" / name
        found = planes.totals(planes.open_planes(folder, *place), weather=path)
        print(
            f"{name}: flat {found['flat'] / (ghi or planes.knmi_ghi_by_year(path).mean()) - 1:+.2%}, east "
            f"{found['east']:.1f}, west {found['west']:.1f}"
        )


def models(folder):
    for model in "isotropic", "haydavies", "klucher", "perez":
        print(f"{model} against pvlib, worst plane: {planes.pvlib_errors(folder, model).abs().max():.2%}")
    print(planes.holzkirchen_errors(folder, DATA / "holzkirchen/vertical_planes.csv").round(3))
    slope = write_cityjson(
        folder / "north.city.json", {"north": [plane(45, 0)]}, Place(4.3, 52.1, "EPSG:28992")
    )
    weather = {
        "weather": DATA / "weather/uurgeg_344_2011-2020.zip",
        "start": "2018-01-01",
        "end": "2019-01-01",
    }
    muneer, perez = (
        roofsun.load(slope).building("north").irradiation(model=m, **weather) for m in ("muneer", "perez")
    )
    print(f"an open north slope of 45° in The Hague, muneer against perez: {muneer / perez - 1:+.1%}")
    for parameters in (0.5, 0.3), (0.55, 0.33):
        print(
            "fu-rich in Lund",
            parameters,
            [round(value) for value in test_models.lund_fu_rich(folder, *parameters)],
        )


def scan(folder):
    for density in 10, 1.5, 0.5:
        _, share, errors = scans.compare_with_sample(Path(tempfile.mkdtemp(dir=folder)), density)
        print(
            f"{density} points/m²: {share:.1%} within 3°; buildings: median {errors.abs().median():.1%}, "
            f"worst {errors.abs().max():.1%}"
        )
    errors = scans.compare_in_delft(DATA)
    print(
        f"Delft, {len(errors)} buildings: median {errors.abs().median():.1%}, worst {errors.abs().max():.1%}"
    )


def pv(folder):
    print("against PVWatts:", [f"{error:+.1%}" for error in test_pv.pvwatts_errors(folder)])
    print("beam lost between rows: {:.2%}, closed form {:.2%}".format(*test_pv.row_shade(folder)))


def shade(folder):
    city = roofsun.load(DATA / "den-haag")
    faces = city.analyze().faces.query("shade_loss > 0.001")[::10]
    listed = [city.face(name).shade_casters().kwh.sum() for name in faces.face_id]
    print(
        f"casters of {len(faces)} faces, worst: "
        f"{(listed / (faces.open_kwhm2 * faces.area_m2 - faces.kwh) - 1).abs().max():.4%}"
    )
    found = test_comparison.in_the_hague(DATA, folder)
    print("compare: worst face {:.3%}, total gain {:.3%}, {:.0%} of the faces recomputed".format(*found))


if __name__ == "__main__":
    warnings.simplefilter("ignore", roofsun.RoofsunWarning)
    for check in rsun, binning, weather, models, scan, pv, shade:
        if check.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as scratch:
                check(Path(scratch))
