"""Sun, clock and the clear sky, against GRASS r.sun and pvlib."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from scenes import Place, box, flat, plane, write_cityjson, write_layer

import roofsun
from roofsun.sky.clearsky import esra
from roofsun.sky.models import terms_of
from roofsun.sky.sun import extraterrestrial_w_m2, sun_vectors, unit_vectors
from roofsun.sky.terms import Gate, Light

PARTS = ["beam", "diffuse", "reflected"]
REFERENCE = Path(__file__).parents[1] / "data"


def on_open_planes(model, rows):
    """Each row's beam, diffuse and reflected irradiance, from its own sun angles."""
    altitude, extra = (
        np.radians(rows.sun_altitude.to_numpy()),
        extraterrestrial_w_m2(rows.day_of_year.to_numpy()),
    )
    sun = unit_vectors(np.radians(rows.sun_azimuth.to_numpy()), altitude)
    normal = unit_vectors(np.radians(rows.azimuth.to_numpy()), np.radians(90 - rows.tilt.to_numpy()))
    dni, dhi = esra(altitude, extra, rows.linke.to_numpy(), rows.elevation_m.to_numpy())
    parts = np.zeros((len(rows), 3))
    for term in terms_of(model, Light(sun, dni, dhi, extra, rows.albedo.to_numpy())):
        arrives = (term.gate not in (Gate.SUN, Gate.FACING)) | ((sun * normal).sum(axis=1) > 0)
        parts[:, term.part] += (term.shape(normal) * term.weight).sum(axis=1) * arrives
    return parts


@pytest.fixture
def instants():
    return pd.read_csv(REFERENCE / "rsun_instant.csv").query("sun_altitude > 0")


def test_rsun_matches_grass_at_an_instant(instants):
    assert np.abs(on_open_planes("rsun", instants) - instants[PARTS].to_numpy()).max() < 0.001


def test_muneer_differs_from_grass_on_open_planes_only_in_the_reflected_part(instants):
    parts = on_open_planes("muneer", instants)
    assert np.abs(parts[:, :2] - instants[PARTS[:2]].to_numpy()).max() < 0.01
    level = on_open_planes("rsun", instants.assign(tilt=0)).sum(axis=1)
    assert parts[:, 2] == pytest.approx(instants.albedo * level * np.sin(np.radians(instants.tilt / 2)) ** 2)


def annual_errors(reference, folder, run):
    """Ours ÷ r.sun − 1 for each row of the reference, through the whole command on planes in UTM."""
    errors = []
    for site, rows in reference.groupby(["latitude", "longitude", "elevation_m", "linke", "albedo"]):
        latitude, longitude, height_m, linke, albedo = site
        utm = f"EPSG:{32600 + 100 * (latitude < 0) + int(longitude + 186) // 6}"
        # Level with each other and far apart, so that none shades another.
        scene = {
            str(k): [plane(row.tilt, row.azimuth, 0.5, (n % 5 * 400 - 800, n // 5 * 400 - 800, 0))]
            for n, (k, row) in enumerate(rows.iterrows())
        }
        path = write_cityjson(folder / "planes.city.json", scene, Place(longitude, latitude, utm, height_m))
        options = ["--model", "rsun", "--linke", linke, "--albedo", albedo, "--surfaces", "roofs,walls"]
        run("analyze", path, "-o", folder / "out", "--overwrite", *options)
        faces = roofsun.open_results(folder / "out").faces.drop_duplicates("bldg_id").set_index("bldg_id")
        errors.append(faces.kwh_m2[rows.index.astype(str)].to_numpy() / rows[PARTS].sum(axis=1) - 1)
    return pd.concat(errors)


def test_rsun_matches_grass_over_a_year(tmp_path, cli):
    reference = pd.read_csv(REFERENCE / "rsun_annual.csv")
    errors = annual_errors(reference, tmp_path, cli)
    assert len(errors) == len(reference)
    assert errors.abs().max() < 0.006


@pytest.mark.parametrize(("longitude", "latitude"), [(11.35, 46.5), (151.2, -33.9), (-78.5, 0), (19, 69.6)])
def test_interpolated_sun_is_pvlibs(longitude, latitude):
    seconds = 1.67e9 + np.arange(0, 3.2e7, 9973.0)
    position = pvlib.solarposition.spa_python(
        pd.to_datetime(seconds, unit="s", utc=True), latitude, longitude
    )
    expected = unit_vectors(np.radians(position.azimuth), np.radians(position.elevation))
    assert (
        np.degrees(np.linalg.norm(sun_vectors(seconds, longitude, latitude) - expected, axis=1)).max() < 0.01
    )


@pytest.fixture(scope="module")
def roof(tmp_path_factory):
    path = write_layer(tmp_path_factory.mktemp("roof") / "roof.shp", {"a": [plane(40, 100)]})
    return roofsun.load(path).building("a")


def test_a_time_with_no_offset_is_civil_time(roof):
    assert roof.irradiance("2023-07-01T09:00") == roof.irradiance("2023-07-01T07:00Z")
    assert roof.irradiance("2023-01-15T10:00") == roof.irradiance("2023-01-15T10:00+01:00")
    assert roof.irradiance("2023-07-01T09:00") != roof.irradiance("2023-07-01T09:00Z")


def test_a_time_that_summer_time_skips_is_refused(roof):
    with pytest.raises(roofsun.UsageError, match="comes twice or never"):
        roof.irradiance("2023-03-26T02:30")


def test_periods_add_up_whatever_the_step(roof):
    halves = roof.irradiation(end="2023-07-01") + roof.irradiation(start="2023-07-01")
    assert halves == pytest.approx(roof.irradiation(), rel=1e-3)
    assert roof.irradiation(step="1d") == pytest.approx(roof.irradiation(step="10min"), rel=3e-3)


def test_a_short_period_is_its_irradiance_times_its_length(roof):
    minute = roof.irradiation("2023-06-01T10:00", "2023-06-01T10:01")
    assert minute * 60_000 == pytest.approx(roof.irradiance("2023-06-01T10:00:30"))


def test_twelve_values_apply_month_by_month(roof):
    clear = roof.analyze().faces.iloc[0]
    dimmed = roof.analyze(clear_sky_index=[1] * 5 + [0] + [1] * 6).faces.iloc[0]
    assert dimmed.m06 == 0
    assert dimmed.m07 == pytest.approx(clear.m07, rel=2e-3)
    snowy = roof.analyze(albedo="0.8" + ",0.2" * 11).faces.iloc[0]
    assert snowy.m01 > clear.m01 * 1.03
    assert snowy.m02 == pytest.approx(clear.m02)


def test_beam_and_diffuse_indices_scale_their_own_part(tmp_path):
    city = roofsun.load(write_layer(tmp_path / "a.shp", {"a": [flat(0, 0, 2, 2, 5)]}))
    clear = city.analyze().summary
    real = city.analyze(clear_sky_index_beam=0.5, clear_sky_index_diffuse=1.5).summary
    assert real["totals"]["beam"] == pytest.approx(0.5 * clear["totals"]["beam"])
    assert real["totals"]["diffuse"] == pytest.approx(1.5 * clear["totals"]["diffuse"])
    assert clear["sky"]["clear_sky"]
    assert not real["sky"]["clear_sky"]


def test_default_turbidity_is_pvlibs_map(town_results):
    months = pd.date_range("2023-01-01", periods=12, freq="MS", tz="UTC")
    expected = pvlib.clearsky.lookup_linke_turbidity(months, 46.498, 11.354, interp_turbidity=False)
    assert town_results.summary["sky"]["linke"] == pytest.approx(expected.to_numpy(), abs=0.01)


def test_clear_sky_is_said_plainly(cli, tmp_path):
    printed = cli("analyze", write_layer(tmp_path / "a.shp", {"a": box(0, 0, 4, 4, 5)})).stdout
    notice = json.loads((tmp_path / "roofsun-results/summary.json").read_text())["sky"]["notice"]
    for text in printed, notice:
        assert "CLEAR-SKY" in text
        assert "--clear-sky-index" in text


def test_north_is_best_in_sydney(tmp_path):
    scene = {str(azimuth): [plane(35, azimuth, at=(azimuth * 10, 0, 10))] for azimuth in (0, 90, 180, 270)}
    path = write_layer(tmp_path / "a.shp", scene, Place(151.2, -33.9, "EPSG:32756"))
    assert roofsun.load(path).analyze().faces.set_index("bldg_id").kwh_m2.idxmax() == "0"


def test_north_and_south_are_alike_in_quito(tmp_path):
    scene = {str(azimuth): [plane(35, azimuth, at=(azimuth * 10, 0, 10))] for azimuth in (0, 180)}
    path = write_layer(tmp_path / "a.shp", scene, Place(-78.5, 0, "EPSG:32617"))
    north, south = roofsun.load(path).analyze(linke=3).faces.kwh_m2
    assert north == pytest.approx(south, rel=0.02)


def test_polar_night_is_zero(tmp_path):
    path = write_layer(tmp_path / "a.shp", {"a": [plane(35, 180)]}, Place(18.96, 69.65, "EPSG:32634"))
    results = roofsun.load(path).analyze(start="2023-12-10", end="2023-12-31")
    assert (results.faces[["kwh_m2", "kwh", "sun_hours", "shade_loss", "m12"]] == 0).all(axis=None)
    assert (results.write(tmp_path / "out") / "overview.png").exists()
