"""The map of Bad Muskau: the time to make it, and what a browser fetches. It needs Chromium.

python benchmarks/web.py
"""

import tempfile
from pathlib import Path

from common import DATA, command

# isort: split
from browser import Visit, chromium, served

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        analysis, mapping = (
            command("analyze", DATA / "bad-muskau", "-o", scratch),
            command("map", scratch, "--no-serve"),
        )
        site = Path(scratch, "map")
        size = sum(path.stat().st_size for path in site.rglob("*") if path.is_file())
        print(f"map: {mapping[0]:.0f} s, {mapping[0] / analysis[0]:.2f}× the analysis; {size / 1e6:.1f} MB")
        with served(site) as url:
            for name, link in {"whole town": "", "centre with cells": "#view=51.545_14.722_17_0_0"}.items():
                visit = Visit(browser, url + link, 1920, 1080)
                print(f"first view, {name}: {visit.fetched_bytes / 1e6:.2f} MB, errors: {visit.errors}")
