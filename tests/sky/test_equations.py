"""The sky's equations one instant at a time, where a wrong constant cannot hide in a yearly sum."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from scipy.integrate import dblquad

from roofsun.sky import clearsky
from roofsun.sky.models import terms_of
from roofsun.sky.series import Series, split_light
from roofsun.sky.sun import unit_vectors
from roofsun.sky.terms import Gate, Light, Part, uniform

ALBEDO = 0.3


def on_open_planes(model, rows):
    """(rows, parts) in W/m². Each row has its own plane, sun and light, and its angles are in degrees."""
    sun = unit_vectors(np.radians(rows.sun_azimuth), np.radians(90 - rows.zenith))
    normal = unit_vectors(np.radians(rows.azimuth), np.radians(90 - rows.tilt))
    light = Light(sun, *rows[["dni", "dhi", "extra"]].to_numpy().T, np.full(len(rows), ALBEDO))
    faces_sun = (sun * normal).sum(axis=1) > 0
    parts = np.zeros((len(rows), len(Part)))
    for term in terms_of(model, light):
        w_m2 = (term.shape(normal) * term.weight).sum(axis=1)
        parts[:, term.part] += np.where(faces_sun, w_m2, 0) if term.gate in (Gate.SUN, Gate.FACING) else w_m2
    return parts


@pytest.fixture(scope="module")
def rows():
    ranges = {
        "tilt": (0, 90),
        "azimuth": (0, 360),
        "zenith": (0, 89.9),
        "sun_azimuth": (0, 360),
        "dni": (0, 900),
        "dhi": (10, 300),
        "extra": (1320, 1410),
    }
    random = np.random.default_rng(0)
    table = pd.DataFrame({name: random.uniform(*bounds, 2000) for name, bounds in ranges.items()})
    # No sky has more diffuse light than half of what reaches the top of the atmosphere.
    return table.assign(dhi=np.minimum(table.dhi, table.extra * pvlib.tools.cosd(table.zenith) / 2))


@pytest.mark.parametrize("model", ["isotropic", "haydavies", "klucher", "perez"])
def test_transposition_is_pvlibs_at_every_instant(rows, model):
    ghi = rows.dni * pvlib.tools.cosd(rows.zenith) + rows.dhi
    angles = rows.tilt, rows.azimuth, rows.zenith, rows.sun_azimuth
    expected = pvlib.irradiance.get_total_irradiance(
        *angles, rows.dni, ghi, rows.dhi, rows.extra, albedo=ALBEDO, model=model
    )[["poa_direct", "poa_sky_diffuse", "poa_ground_diffuse"]].to_numpy()
    # Perez's terms can sum to less than 0, where pvlib cuts them off.
    assert np.maximum(on_open_planes(model, rows), 0) == pytest.approx(expected, abs=1e-6)


def test_koronakis_gives_a_wall_two_thirds_and_a_60_degree_slope_five_sixths(rows):
    planes = rows[:3].assign(tilt=[0, 60, 90], dhi=120)
    assert on_open_planes("koronakis", planes)[:, Part.DIFFUSE] == pytest.approx([120, 100, 80])


@pytest.mark.parametrize(("altitude", "q"), [(0.099, 1 / (0.1 - 0.008 * 0.099)), (0.101, 1 / np.tan(0.101))])
def test_muneers_low_sun_rule_ends_at_a_tenth_of_a_radian(rows, altitude, q):
    """With Kb = 1 there is no background, so a wall that faces the sun gets DHI Q."""
    wall = rows[:1].assign(tilt=90, azimuth=90, sun_azimuth=90, zenith=90 - np.degrees(altitude))
    [parts] = on_open_planes("muneer", wall.assign(dni=wall.extra, dhi=10))
    assert parts[Part.DIFFUSE] == pytest.approx(10 * q)


def test_the_radiance_that_shading_is_weighted_by():
    """An overcast sky is three times as bright overhead, and Perez's horizon band is 6.5° high."""

    def radiance(model, altitude_deg):
        light = Light(np.array([[0, 0.6, 0.8]]), *np.array([[500], [100], [1367], [ALBEDO]]))
        [dome] = [term.dome for term in terms_of(model, light) if term.dome not in (None, uniform)]
        return dome(np.sin(np.radians(altitude_deg)))

    assert radiance("fu-rich-overcast", [0, 30, 90]) == pytest.approx([1, 2, 3])
    assert radiance("perez", [0, 6.5, 45]) == pytest.approx([1, 1 / np.e, 0], abs=0.02)


def over_the_sky(radiance, tilt_deg):
    """∫ radiance(cos z) cos θ dΩ over the sky in front of a plane, by quadrature."""
    tilt = np.radians(tilt_deg)

    def integrand(azimuth, zenith):
        incidence = np.cos(tilt) * np.cos(zenith) + np.sin(tilt) * np.sin(zenith) * np.cos(azimuth)
        return radiance(np.cos(zenith)) * incidence * np.sin(zenith)

    def edge(zenith):
        """The azimuth at which the sky passes behind the plane."""
        return np.arccos(max(-1, -1 / max(np.tan(tilt) * np.tan(zenith), 1e-12)))

    return 2 * dblquad(integrand, 0, np.pi / 2, 0, edge)[0]


@pytest.mark.parametrize("tilt", [0, 40, 90])
@pytest.mark.parametrize(
    ("model", "radiance"), [("fu-rich", lambda cos_z: 1), ("fu-rich-overcast", lambda cos_z: 1 + 2 * cos_z)]
)
def test_fu_and_richs_diffuse_is_the_integral_of_their_sky(rows, model, radiance, tilt):
    """They spread p DNI / (1 − p) over the sky in proportion to its radiance, whose mean is that at cos z = ½."""
    dni, dhi = clearsky.fu_rich(np.array([0.5]), 0, 0.6, 0.25, "overcast" in model)
    [parts] = on_open_planes(model, rows[:1].assign(dni=dni, dhi=dhi, tilt=tilt))
    spread_w_m2 = 1367 * 0.6**2 / 3
    share = over_the_sky(radiance, tilt) / (2 * np.pi * radiance(0.5))
    assert parts[Part.DIFFUSE] == pytest.approx(spread_w_m2 * share, rel=1e-6)
    assert parts[Part.REFLECTED] == 0


def test_fu_and_richs_beam_on_a_mountain():
    """At 3,000 m their air mass is exp(−0.354 − 0.014742) / sin h, so with the sun at 30° it is 1.383208."""
    assert clearsky.fu_rich(np.array([0.5]), 3000, 0.5, 0.3, False).dni == pytest.approx(1367 * 0.5**1.383208)


@pytest.mark.parametrize(
    ("sine", "day", "mass", "extra"), [(1, 365, 1.0, 1414.0248), (0, 182.5, 35.057096, 1319.9752)]
)
def test_kumar_overhead_at_perihelion_and_on_the_horizon_at_aphelion(sine, day, mass, extra):
    passed = 0.56 * (np.exp(-0.65 * mass) + np.exp(-0.095 * mass))
    dni, dhi = clearsky.kumar(np.array([sine]), np.array([day]))
    assert dni == pytest.approx(extra * passed)
    assert dhi == pytest.approx(extra * (0.271 - 0.294 * passed) * sine)


def test_ghi_alone_is_decomposed_as_pvlibs_erbs_does():
    times = pd.date_range("2023-06-01 07:30", periods=8, freq="h", tz="UTC")
    ghi = np.array([60.0, 200, 700, 450, 900, 100, 620, 380])
    found = split_light(Series(times[0].timestamp() - 1800, 3600, {"ghi": ghi}), 11, 46, instants=True)
    zenith = pvlib.solarposition.spa_python(times, 46, 11).zenith
    assert found.values["dhi"] == pytest.approx(
        pvlib.irradiance.erbs(ghi, zenith, times).dhi.to_numpy(), rel=2e-3
    )
