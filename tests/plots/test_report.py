"""`roofsun face`, its plots, and the files that it makes for other programs."""

import io
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from matplotlib.figure import Figure
from PIL import Image
from scenes import Place, box, flat, gable, solid, street, write_cityjson

import roofsun

GREENSBORO = Path(pvlib.__file__).parent / "data/723170TYA.CSV"
SYDNEY = Place(151.2, -33.87, "EPSG:32756")
# Its top is 45° up due east, and it spans 26.6° to either side.
EAST_TOWER = {"spot": [flat(-0.4, -0.4, 0.4, 0.4, 2)], "tower": box(20, -10, 30, 10, 22)}


def texts(figure):
    return "\n".join(text.get_text() for text in figure.findobj(lambda artist: hasattr(artist, "get_text")))


def test_the_command_writes_one_page_and_a_series_that_sums_to_the_year(cli, samples, town_results, tmp_path):
    said = cli("face", samples / "buildings.shp", samples / "dtm.shp", "--face", "church_0").stdout
    assert re.search(r"Shade .* tower \(Church Square 2\)", said)
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "roofsun-face/report.pdf").read_bytes())) == 1
    tables = roofsun.open_results("roofsun-face").tables
    expected = town_results.faces.set_index("face_id").loc["church_0"]
    assert len(tables["timeseries"]) == 8760
    assert tables["timeseries"].poa_global.sum() / 1000 == pytest.approx(expected.kwh_m2, rel=1e-5)
    assert tables["casters"].shade_loss.sum() == pytest.approx(expected.shade_loss, rel=1e-3)
    assert "--overwrite" in cli("face", samples / "buildings.shp", "--face", "church_0", status=1).stderr


def test_a_cells_series_at_a_finer_step(cli, tmp_path):
    model = write_cityjson(tmp_path / "a.city.json", street())
    cli(
        "face",
        model,
        "--face",
        "house_0",
        "--cell",
        3,
        "--step",
        "10min",
        "--start",
        "2023-03-01",
        "--end",
        "2023-03-02",
    )
    results = roofsun.open_results("roofsun-face")
    series = results.tables["timeseries"]
    assert len(series) == 144
    assert series.poa_global.sum() / 6000 == pytest.approx(
        results.cells.set_index("cell").kwh_m2[3], rel=1e-5
    )


@pytest.mark.parametrize("place", [Place(), SYDNEY])
def test_horizon_and_shading_files_put_an_eastern_tower_in_the_east(load, tmp_path, place):
    folder = load(EAST_TOWER, place=place).face("spot_0").write_report(tmp_path / "out")
    pvgis = np.loadtxt(folder / "horizon_pvgis.txt")
    assert pvgis[len(pvgis) // 4] == pytest.approx(45, abs=0.5)
    assert np.count_nonzero(pvgis > 20) * 360 / len(pvgis) == pytest.approx(53, abs=4)
    azimuth, height = np.loadtxt(folder / "horizon_pvsyst.hor", skiprows=1).T
    assert np.average(azimuth, weights=height) == pytest.approx(-90, abs=1)
    assert (np.diff(azimuth) > 0).all()
    for name in "horizon_pvgis.txt", "horizon_pvsyst.hor":
        again = (
            load({"spot": EAST_TOWER["spot"]}, place=place, horizon=folder / name).face("spot_0").skyline()
        )
        assert again.terrain[[90, 270]].tolist() == pytest.approx([45, 0], abs=0.5)

    loss = np.loadtxt(folder / "shading_sam.csv")
    standard = "Etc/GMT-10" if place is SYDNEY else "Etc/GMT-1"
    hours = pd.date_range("2023-01-01 00:30", periods=8760, freq="h", tz=standard)
    sun = pvlib.solarposition.spa_python(hours, place.latitude, place.longitude)
    behind = (abs(sun.azimuth - 90) < 15) & sun.elevation.between(8, 34)
    clear = (sun.azimuth.between(135, 355) | (sun.elevation > 54)) & (sun.elevation > 8)
    assert behind.sum() > 100
    assert loss[behind].min() == 100
    assert loss[clear].max() == 0


def test_sam_takes_the_shading_file(load, tmp_path):
    from PySAM import Pvwattsv8

    weather, about = pvlib.iotools.read_tmy3(GREENSBORO)
    place = Place(about["longitude"], about["latitude"], "EPSG:32617")
    face = load(EAST_TOWER, place=place).face("spot_0")
    loss = np.loadtxt(face.write_report(tmp_path / "out") / "shading_sam.csv")
    hours = pd.date_range("2023-01-01 00:30", periods=8760, freq="h")
    resource = {name: getattr(hours, name).tolist() for name in ("year", "month", "day", "hour", "minute")}
    columns = {"dn": "dni", "df": "dhi", "tdry": "temp_air", "wspd": "wind_speed"}
    resource |= {theirs: weather[ours].tolist() for theirs, ours in columns.items()}
    model = Pvwattsv8.default("PVWattsNone")
    site = {"lat": place.latitude, "lon": place.longitude, "tz": about["TZ"], "elev": 0}
    model.SolarResource.solar_resource_data = resource | site
    model.SystemDesign.assign({"tilt": 0, "array_type": 1})

    def kwh_m2():
        model.execute()
        return sum(model.Outputs.poa) / 1000

    unshaded = kwh_m2()
    model.Shading.assign({"shading_en_timestep": 1, "shading_timestep": loss[:, None].tolist()})
    beams = [face.analyze(weather=GREENSBORO, no_shading=off).faces.beam[0] for off in (True, False)]
    assert unshaded - kwh_m2() == pytest.approx(beams[0] - beams[1], rel=0.1)


def test_the_plots_are_figures_of_the_results(load):
    house = load(street()).building("house")
    results = house.analyze()
    heat = next(shown for shown in house.plot_cells().axes[0].collections if shown.get_array() is not None)
    assert sorted(heat.get_array()) == pytest.approx(sorted(results.cells.kwh_m2))
    bars = [sum(bar.get_height() for bar in part) for part in house.plot_months().axes[0].containers]
    row = results.buildings.iloc[0]
    assert bars == pytest.approx(
        [row.beam, row.diffuse, row.reflected, row.open_kwhm2 - row.kwh_m2], rel=1e-6
    )
    by_hour = house.plot_shading().axes[0].collections[0].get_array()
    assert by_hour[11, 10] > 30  # the tower is to the south-east
    assert by_hour[5, 15] == 0
    assert by_hour.mask[:, 0].all()
    assert "tower" in texts(house.plot_casters())
    path = house.plot_sun_path()
    assert isinstance(path, Figure)
    noon = max(np.nanmax(line.get_ydata()) for line in path.axes[0].lines)
    assert noon == pytest.approx(90 - 46.5 + 23.44, abs=0.1)
    assert Image.open(io.BytesIO(path._repr_png_())).width > 500


def test_the_report_has_money_only_under_a_real_sky(load):
    roof = load(street()).face("house_0")
    assert "Panels and money" not in texts(page := roof.report())
    assert "CLEAR-SKY" in texts(page)
    modules = roof.pv(clear_sky_index=0.7, cost=900).faces.modules[0]
    assert re.search(f"{modules} modules(.|\n)*900 a kWp", texts(roof.report(clear_sky_index=0.7, cost=900)))
    with pytest.raises(roofsun.UsageError, match="clear sky"):
        roof.report(cost=900)


@pytest.mark.parametrize(
    ("place", "settings"),
    [
        (Place(18.96, 69.65, "EPSG:32634"), {"start": "2023-12-10", "end": "2023-12-20"}),
        (Place(-78.5, -0.2, "EPSG:32717"), {"surfaces": "walls"}),
    ],
)
def test_a_report_in_the_polar_night_and_of_walls_at_the_equator(load, place, settings):
    page = load(street(), place=place).building("house").report(**settings)
    assert page._repr_png_()
    assert "nan" not in texts(page)


def test_names_stay_text(load, tmp_path):
    name = r"=<b>$\x{$ 東"
    city = load({"house": solid(gable()), name: street()["tower"]})
    folder = city.building("house").write_report(tmp_path / "out")
    assert f",'{name}," in (folder / "casters.csv").read_text("utf-8")
    assert roofsun.open_results(folder).tables["casters"].bldg_id[0] == name
    assert city.building(name).report()._repr_png_()
    shown = city.compare(remove=name)._repr_html_()
    assert "&lt;b&gt;" in shown
    assert "<b>" not in shown
    assert "data:image/png;base64,iVBOR" in shown


def test_mistakes_are_named(cli, tmp_path):
    model = write_cityjson(tmp_path / "a.city.json", street() | {"inner": box(8, -16, 10, -14, 5)})
    assert "Name one" in cli("face", model, status=2).stderr
    assert "Did you mean 'house_0'" in cli("face", model, "--face", "house_00", status=2).stderr
    assert "buried" in cli("face", model, "--face", "inner_0", status=2).stderr
    assert "within a face" in cli("face", model, "--building", "house", "--cell", 1, status=2).stderr
    assert not (tmp_path / "roofsun-face").exists()


def test_the_best_orientation_at_a_point_from_the_command(cli, tmp_path):
    model = write_cityjson(tmp_path / "a.city.json", {"tower": street()["tower"]})
    x, y, _ = Place().to_map([0, 0, 0])
    assert (
        json.loads(cli("orientation", model, "--point", f"{x},{y},3", "--json").stdout)["year"]["azimuth"]
        > 185
    )
    assert "X,Y,HEIGHT" in cli("orientation", model, "--point", "here", status=2).stderr
