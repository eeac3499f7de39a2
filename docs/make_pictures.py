"""Remake the manual's pictures from the sample town: `python docs/make_pictures.py`. It needs Chromium."""

import sys
import tempfile
from pathlib import Path

from PIL import Image

import roofsun

ROOT = Path(__file__).resolve().parents[1]
SAMPLES, IMAGES = ROOT / "data_samples", ROOT / "docs/images"
sys.path.append(str(ROOT / "tests/support"))


def main(folder):
    from browser import Visit, chromium, served

    city, weather = roofsun.load(SAMPLES / "town.gml", SAMPLES / "dtm.shp"), SAMPLES / "weather.csv"
    city.face("church_0").report(weather=weather).savefig(IMAGES / "report.png", dpi=90)
    site = city.pv(weather=weather).write_map(folder / "map")
    with served(site) as url, chromium() as browser:
        visit = Visit(browser, f"{url}#face=church_0&view=46.49812_11.35422_18.2_-28_52", 1400, 640)
        visit.page.screenshot(path=IMAGES / "map.png")
    for path in IMAGES.glob("*.png"):
        Image.open(path).convert("RGB").save(path, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
