"""What the benchmarks share. They read the public files from `../shared/data`, or from `ROOFSUN_DATA`."""

import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.irradiance.burial import exposed_cells
from roofsun.options import Inputs, Settings, parse
from roofsun.site.loading import load_site

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("ROOFSUN_DATA", ROOT.parent / "shared/data"))
CORES = len(os.sched_getaffinity(0))
# The tests' scene builders and comparisons serve here too.
sys.path += [str(ROOT / "tests" / folder) for folder in ("support", "sky", "pv", "queries")]


def plan(name, **settings):
    """An analysis of a city as one tile. It has no terrain, since Radiance gets none."""
    site = load_site([str(DATA / name)], [], Inputs())
    site.terrain = site.hills = None
    return FaceAnalysis(SiteCache(site), replace(parse(Settings, settings), tile_size=1e5))


def chunks_of(analysis):
    """The scene, and the faces and exposed cells of each piece of work."""
    for key in analysis.tiles:
        tile, scene = analysis.task(key), analysis.scene(key)
        for index in tile.chunks():
            faces = tile.faces.take(index)
            cells, _ = exposed_cells(faces, tile.polygons.take(index), scene, analysis.settings.cell_size)
            yield scene, faces, cells


def command(*arguments, cores=CORES, python=sys.executable):
    """Seconds and peak megabytes of the whole command, held to that many cores."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    start = time.perf_counter()
    process = subprocess.Popen(
        [python, "-P", "-m", "roofsun", *map(str, arguments), "-q", "--overwrite"],
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"roofsun failed with status {status}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024
