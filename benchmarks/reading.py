"""Reading CityGML: time against size, and memory against the amount of text.

python benchmarks/reading.py
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from common import DATA

MEASURE = """
import resource, sys, time
from roofsun.site.loading import load_site
from roofsun.options import Inputs
load_site([sys.argv[1]], [], Inputs())
start = time.perf_counter()
load_site([sys.argv[2]], [], Inputs())
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""
ESSEN = DATA / "essen/EssenExample.gml"


def write(path, copies, padding=0):
    """Essen over and over, each copy 2 km further north, with `padding` characters of description to a building."""
    text = ESSEN.read_text("utf-8")
    first, end = text.index("<core:cityObjectMember"), text.rindex("</core:CityModel")
    body = re.sub(
        r"(<bldg:Building [^>]*>)", rf"\1<gml:description>{'x' * padding}</gml:description>", text[first:end]
    )
    with path.open("w", encoding="utf-8") as stream:
        stream.write(text[:first])
        for k in range(copies):
            stream.write(re.sub(r"\b5\d{6}(?=\.)", lambda found, k=k: str(int(found[0]) + 2000 * k), body))
        stream.write(text[end:])
    return path


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for copies, padding in (10, 0), (100, 0), (10, 200_000):
            path = write(Path(scratch) / "city.gml", copies, padding)
            seconds, megabytes = map(
                float, subprocess.check_output([sys.executable, "-c", MEASURE, ESSEN, path]).split()
            )
            print(
                f"{117 * copies:,} buildings in {path.stat().st_size / 1e6:.0f} MB: {seconds:.1f} s, {megabytes:.0f} MB"
            )
