"""Roofs and walls of The Hague against Radiance, under Rotterdam's weather of 2018 or a clear sky.

    python benchmarks/shaded_city.py [--clear-sky] [all-roofs] [roofs] [walls]

Radiance gets one source for every half-hourly sun, and `gendaymtx`'s Perez sky in 2,305 patches. For
two bounces, all surfaces reflect 0.2: the gain is the difference between `-ab 3` and `-ab 1` under
one glowing sky that holds sun and sky alike. `roofs` and `walls` draw faces at random, each with
all its cells; `all-roofs` takes every roof, with no bounce.
"""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import radiance
from common import CORES, DATA
from scipy.spatial import KDTree

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.geometry.triangles import Mesh
from roofsun.irradiance.irradiation import Irradiation
from roofsun.lidar.gridding import fill_nearest
from roofsun.options import Inputs, Settings, parse
from roofsun.site.loading import load_site
from roofsun.sky.sun import unit_vectors

CASES = {"all-roofs": None, "roofs": 250, "walls": 500}
WEATHER = {"weather": DATA / "weather/uurgeg_344_2011-2020.zip", "start": "2018-01-01", "end": "2019-01-01"}


def patches(parts=4):
    """The directions and solid angles of Reinhart's sky."""
    counts, step = (
        np.append(np.repeat([30, 30, 24, 24, 18, 12, 6], parts) * parts, 1),
        np.pi / 2 / (7 * parts + 0.5),
    )
    row = np.repeat(np.arange(len(counts)), counts)
    azimuth = np.concatenate([np.arange(count) * 2 * np.pi / count for count in counts])
    bands = np.diff(np.sin(np.minimum(np.arange(len(counts) + 1) * step, np.pi / 2)))
    return unit_vectors(azimuth, (row + 0.5) * step), (2 * np.pi * bands / counts)[row]


def perez_sky(run, light, only):
    """Each patch's radiance over the year, in kWh/m²/sr."""
    times, frame = run.site_sky.steps.times.tz_convert("UTC"), run.site.frame
    header = (
        f"place x\nlatitude {frame.latitude}\nlongitude {-frame.longitude}\n"
        "time_zone 0\nsite_elevation 0\nweather_data_file_units 1\n"
    )
    rows = zip(times.month, times.day, times.hour + times.minute / 60, light.dni, light.dhi, strict=True)
    text = header + "".join(" ".join(map(str, row)) + "\n" for row in rows)
    found = radiance.run("gendaymtx", f"-m 4 -O1 -A -h -od -c 1 1 1 -g 0 0 0 {only}", text.encode())
    return np.frombuffer(found).reshape(-1, 3)[1:, 0] * len(times) * 0.5 / 1000


def glowing(folder, directions, radiances):
    altitude, azimuth = np.radians(np.mgrid[0:91, 0:361]).reshape(2, -1)
    values = radiances[KDTree(directions).query(unit_vectors(azimuth, altitude))[1]]
    (folder / "sky.dat").write_text("2\n0 90 91\n0 360 361\n" + "\n".join(map(str, values)))
    (folder / "sky.cal").write_text(
        "same(v) = v; up = asin(Dz) * 180 / PI; round = mod(atan2(Dx, Dy) * 180 / PI, 360);\n"
    )
    return (
        f"void brightdata year 5 same {folder}/sky.dat {folder}/sky.cal up round 0 0\n"
        "year glow light 0 0 4 1 1 1 0\nlight source sky 0 0 4 0 0 1 180\n"
    )


def ground(terrain):
    window = terrain.window(terrain.box, 2.0)
    z = fill_nearest(window.values) - 0.05
    row, column = np.indices(z.shape)
    vertices = np.column_stack([window.x + 2.0 * column.ravel(), window.y + 2.0 * row.ravel(), z.ravel()])
    first = (row * z.shape[1] + column)[:-1, :-1].reshape(-1, 1)
    corners = (first + np.array([0, 1, z.shape[1] + 1, 0, z.shape[1] + 1, z.shape[1]])).reshape(-1, 3)
    plain = Mesh(
        np.array([(-3e3, -2e3, z.min()), (3e3, -2e3, z.min()), (0, 4e3, z.min())]),
        np.array([[0, 1, 2]]),
        np.zeros(1),
    )
    return Mesh.concat([Mesh(vertices, corners, np.zeros(len(corners))), plain])


def main(folder):
    cache = SiteCache(load_site([str(DATA / "den-haag")], [], Inputs()))
    settings = parse(Settings, ({} if "--clear-sky" in sys.argv else WEATHER) | {"tile_size": 8000})
    whole = FaceAnalysis(cache, settings)
    ((light, _),), (directions, solid_angles) = whole.site_sky.sunlight.years(0, 0, 0), patches()
    suns = (
        np.vstack([light.sun, directions]),
        np.append(light.dni * 0.5 / 1000, perez_sky(whole, light, "-s") * solid_angles),
    )
    scene = radiance.solids(Mesh.concat([whole.context((0, 0)).solids, ground(cache.site.terrain)]), 0, 0.2)
    direct = radiance.octree(folder / "direct.oct", scene + radiance.sources(*suns))
    bounced = radiance.octree(
        folder / "bounced.oct", scene + glowing(folder, directions, perez_sky(whole, light, ""))
    )

    for kind in [word for word in sys.argv[1:] if word != "--clear-sky"] or CASES:
        faces, count = cache.site.walls if kind == "walls" else cache.site.roofs, CASES[kind]
        if count:
            faces = faces.take(np.sort(np.random.default_rng(0).choice(len(faces), count, replace=False)))
        ours = {}
        for model in "muneer", "rsun", "perez":
            lit = [
                chunk.light
                for chunk in FaceAnalysis(cache, replace(settings, model=model), faces).irradiated()
            ]
            ours[model] = Irradiation.concat([part.by_cell for part in lit])
        start = np.cumsum([0, *(len(part.area_m2) for part in lit)])
        face, area_m2, points, normals = map(
            np.concatenate,
            zip(
                *(
                    (p.cells.face + k, p.cells.area_m2, p.cells.origin, p.cells.planes.normal[p.cells.face])
                    for p, k in zip(lit, start, strict=False)
                ),
                strict=True,
            ),
        )
        theirs = radiance.irradiance(direct, points, normals, cores=CORES)[0]
        references = [("no bounce", False, theirs)]
        if count:
            once, thrice = (
                radiance.irradiance(bounced, points, normals, f"-I -ab {n} -aa 0 -ad 2048 -lw 2e-4", CORES)[0]
                for n in (1, 3)
            )
            references.append(("two bounces", True, theirs + thrice - once))
        bright = np.bincount(face, theirs * area_m2) > 300 * np.bincount(face, area_m2)
        print(f"{kind}: {bright.sum()} faces above 300 kWh/m², {len(face):,} cells")
        for model, by_cell in ours.items():
            for title, with_ground, reference in references:
                mine = by_cell.total if with_ground else by_cell.beam + by_cell.diffuse
                errors = (
                    np.bincount(face, mine * area_m2)[bright] / np.bincount(face, reference * area_m2)[bright]
                    - 1
                )
                print(
                    f"  {model}, {title}: mean error {np.abs(errors).mean():.2%}, total "
                    f"{mine @ area_m2 / (reference @ area_m2) - 1:+.2%}",
                    flush=True,
                )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
