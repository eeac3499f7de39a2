"""`roofsun pv` against `roofsun analyze` on Bad Muskau, and the time of a question about one roof.

python benchmarks/pv.py
"""

import tempfile
import time

import numpy as np
from common import DATA, command

import roofsun

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        options = ["--weather", DATA / "weather/TRY2015_511676144222_Jahr.dat", "-o", scratch]
        command("pv", DATA / "essen", *options)  # so that nothing is left to compile
        runs = [
            [command(name, DATA / "bad-muskau", *options) for name in ("analyze", "pv")] for _ in range(3)
        ]
    print("seconds:", np.round(runs)[..., 0].tolist())
    plain, with_pv = np.median(runs, axis=0)
    print(
        f"analyze {plain[0]:.0f} s; pv {with_pv[0]:.0f} s, {with_pv[1]:.0f} MB: {with_pv[0] / plain[0]:.1f}×"
    )

    city, seconds = roofsun.load(DATA / "den-haag"), []
    for face_id in city.face_ids[::30]:
        start = time.perf_counter()
        city.face(face_id).irradiation()
        seconds.append(time.perf_counter() - start)
    print(
        f"one roof of The Hague after load: median {np.median(seconds) * 1000:.0f} ms, slowest "
        f"{max(seconds) * 1000:.0f} ms"
    )
