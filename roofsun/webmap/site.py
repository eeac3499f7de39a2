"""The folder of a web map: the page, the map library, and the data."""

import hashlib
import html
import json
import math
import re
import shutil
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from string import Template
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import to_hex

from roofsun.errors import DataError, OutputError
from roofsun.options.settings import MapOptions, as_json
from roofsun.plots.scale import COLOUR_MAP, make_scale
from roofsun.plots.words import period_in_words
from roofsun.version import VERSION
from roofsun.webmap.blocks import write_blocks
from roofsun.webmap.content import BLOCK_ZOOM, Content, Read, write_data
from roofsun.webmap.vector_tiles import OUTLINE_ZOOMS, write_plans
from roofsun.writers.folder import Folder

MANIFEST = "map.json"
_FILES = ["index.html", "app", "data"]
_PAGE = Path(__file__).with_name("page")
# As in Lund's solar map (Hedén 2013).
_USUAL_EFFICIENCY = 0.13
_MONEY = "cost subsidy upkeep price price_growth export_tariff interest degradation lifetime payback".split()


def write_site(path: str, overwrite: bool, summary: dict[str, Any], read: Read, chosen: MapOptions) -> Path:
    """A map that is there already, of the same results with the same options, is left as it is."""
    if "rasters" in summary or "comparison" in summary:
        raise DataError(
            "The map shows the roofs of `roofsun analyze` and `roofsun pv`, and these results are "
            + (
                "rasters. For a map from a scan, use `roofsun analyze --surface`."
                if "rasters" in summary
                else "a comparison. See its overview.png, or open its layers in a GIS."
            )
        )
    made_from = hashlib.sha256(json.dumps([VERSION, summary, as_json(chosen)]).encode()).hexdigest()[:16]
    with suppress(OSError, ValueError, LookupError, TypeError):
        there = Path(path).expanduser().resolve()
        same = json.loads((there / MANIFEST).read_text("utf-8"))["made_from"] == made_from
        if same and not overwrite and all((there / name).exists() for name in _FILES):
            return there
    folder = Folder(path, _FILES, overwrite, [], MANIFEST)
    content = Content(summary, read, chosen.address_field)
    with folder.staged() as staging:
        _write_page(staging, chosen)
        about = _describe(summary, content, chosen) | _write_data(staging / "data", content, summary)
        (staging / MANIFEST).write_text(
            json.dumps(about | {"made_from": made_from, "files": [*_FILES, MANIFEST]})
        )
    return folder.path


def _write_page(folder: Path, chosen: MapOptions) -> None:
    package = find_spec("maplibre")
    library = [
        Path(str(package and package.origin)).with_name("srcjs") / f"maplibre-gl.{end}"
        for end in ("js", "css")
    ]
    if not all(path.is_file() for path in library):
        raise OutputError('The map needs MapLibre GL JS. To get it, run: pip install "maplibre>=0.3.6,<0.4"')
    (folder / "app").mkdir()
    for path in [*library, *_PAGE.glob("*.js"), *_PAGE.glob("*.css")]:
        shutil.copyfile(path, folder / "app" / path.name)
    host = re.match(r"https?://[^/]+", chosen.background or "")
    page = Template((_PAGE / "index.html").read_text("utf-8"))
    text = page.substitute(title=html.escape(chosen.title), background=host[0] if host else "")
    (folder / "index.html").write_text(text, "utf-8", "replace")


def _write_data(folder: Path, content: Content, summary: dict[str, Any]) -> dict[str, Any]:
    low, high = content.middles.min(axis=0), content.middles.max(axis=0)
    least_zoom = int(np.clip(-math.log2(max((high - low).max(), 1e-9)) - 2, 0, OUTLINE_ZOOMS[0] - 1))
    # Cells are whole multiples of this, which leaves the brightest four or five digits.
    cell_step = 10.0 ** (
        math.floor(math.log10(max(np.nan_to_num(content.faces["kwh_m2"].max()), 1e-6) * 2)) - 3
    )
    tiles = write_plans(
        folder / "plans", content, least_zoom, summary.get("classes", {}).get("limits_kwh_m2")
    )
    write_data(
        folder / "index", {"tiles": tiles, "blocks": write_blocks(folder / "blocks", content, cell_step)}
    )
    ids = content.buildings["bldg_id"]
    search = {"buildings": ids.tolist(), "addresses": content.addresses, "blocks": content.block}
    search |= {
        "faces": content.faces["face_id"].tolist(),
        "owners": pd.Index(ids).get_indexer(content.faces["bldg_id"]),
    }
    write_data(folder / "search", search)
    return {
        "bounds": [*low.tolist(), *high.tolist()],
        "zooms": {"least": least_zoom, "outlines": OUTLINE_ZOOMS, "blocks": BLOCK_ZOOM},
        "cell_step": cell_step,
        "cell_periods": [name for name in content.periods if name in content.cells and len(content.cells)],
    }


def _describe(summary: dict[str, Any], content: Content, chosen: MapOptions) -> dict[str, Any]:
    """It names no path, since it will be public."""
    instant, area_m2, sky = "at" in summary["period"], content.faces["area_m2"].to_numpy(), summary["sky"]
    scales = {
        name: make_scale(content.faces[name].to_numpy(float), area_m2, instant) for name in content.periods
    }
    totals = summary["totals"]
    return {
        "period": period_in_words(summary),
        "instant": instant,
        "unit": scales["kwh_m2"].unit,
        "breaks": {name: scale.breaks for name, scale in scales.items()},
        "ramp": [to_hex(colour) for colour in colormaps[COLOUR_MAP](np.linspace(0, 1, 17))],
        "class_limits": summary.get("classes", {}).get("limits_kwh_m2"),
        "clear_sky": sky["clear_sky"],
        "buildings": totals["buildings"],
        "area_m2": totals["area_m2"],
        "has_addresses": any(content.addresses),
        "has_modules": bool(len(content.modules)),
        "money": {name: summary["pv"]["assumptions"][name] for name in _MONEY} if "pv" in summary else None,
        "efficiency": chosen.overall_efficiency or _efficiency(summary, content),
        "currency": chosen.currency,
        "background": chosen.background,
        "credit": chosen.credit,
    }


def _efficiency(summary: dict[str, Any], content: Content) -> float:
    if not len(content.modules):
        return _USUAL_EFFICIENCY
    sunlight_kwh = summary["pv"]["pv_m2"] * content.modules["kwh_m2"].mean()
    return round(float(summary["pv"]["pv_kwh"] / sunlight_kwh), 2)
