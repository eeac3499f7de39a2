"""The folder of a web map: the page, the map library, and the data."""

import hashlib
import html
import json
import math
import re
import shutil
from pathlib import Path
from string import Template

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import to_hex

from roofsun.errors import DataError
from roofsun.options import MapOptions, as_json
from roofsun.plots.scale import COLOUR_MAP, make_scale
from roofsun.plots.words import period_in_words
from roofsun.tables.summary import Summary, has_stale_totals, is_instant
from roofsun.version import VERSION
from roofsun.webmap.blocks import write_blocks
from roofsun.webmap.content import BLOCK_ZOOM, Content, Read, write_data
from roofsun.webmap.library import copy_library
from roofsun.webmap.vector_tiles import FIRST_OUTLINE_ZOOM, LAST_OUTLINE_ZOOM, write_plans
from roofsun.writers.publishing.folder import Contents, Folder

# What the page needs to know about the map, and what tells a later run whether the map is current.
MANIFEST = "map.json"
_FILES = ["index.html", "app", "data"]
# The files that any release has put in those folders. Whatever else is there is the user's.
_OWN_FILES = re.compile(
    r"""app/(basemap|block|colours|data|link|main|money|page|painter|panel|roofs|search)\.js
    | app/(style\.css | maplibre-gl\.(js|css|LICENSE\.txt))
    | data/(index|search)\.json\.gz
    | data/plans/\d+/\d+/\d+\.pbf
    | data/blocks/\d+/(shapes|facts|kwh_m2|m\d\d)\.json\.gz""",
    re.VERBOSE,
)
_PAGE = Path(__file__).with_name("page")
_RAMP_COLOURS = 17
# Visitors can zoom out this many levels past the one at which the town fills a tile.
_ZOOMS_BEYOND_TOWN = 2
# Electricity as a share of irradiation, as in Lund's solar map (Hedén 2013).
_USUAL_EFFICIENCY = 0.13
# The assumptions with which the page works out a visitor's own figures.
_MONEY = "cost subsidy upkeep price price_growth export_tariff interest degradation lifetime payback".split()


def write_site(path: str, overwrite: bool, summary: Summary, read: Read, chosen: MapOptions) -> Path:
    """Write the map, and return its folder. One of the same results with the same options is left as it is."""
    refusal = "The map shows the roofs of `roofsun analyze` and `roofsun pv`, and these results are"
    if "rasters" in summary:
        raise DataError(f"{refusal} rasters. For a map from a scan, use `roofsun analyze --surface`.")
    if "comparison" in summary:
        raise DataError(f"{refusal} a comparison. See its overview.png, or open its layers in a GIS.")
    # The summary of edited results holds a digest of the edits.
    made_from = hashlib.sha256(json.dumps([VERSION, summary, as_json(chosen)]).encode()).hexdigest()[:16]
    folder = Folder(path, overwrite, contents=Contents(MANIFEST, _OWN_FILES))
    folder.recover()
    if not overwrite and _is_current(folder.path, made_from):
        return folder.path
    folder.check(_FILES)
    content = Content(summary, read, chosen.address_field)
    with folder.staged() as staging:
        _write_page(staging, chosen)
        manifest = {
            **_describe(summary, content, chosen),
            **_write_data(staging / "data", content, summary),
            "made_from": made_from,
            "files": [*_FILES, MANIFEST],
        }
        (staging / MANIFEST).write_text(json.dumps(manifest))
    return folder.path


def _is_current(folder: Path, made_from: str) -> bool:
    """Whether the folder holds a whole map with this digest."""
    try:
        manifest = json.loads((folder / MANIFEST).read_text("utf-8"))
        return manifest["made_from"] == made_from and all((folder / name).exists() for name in _FILES)
    except (OSError, ValueError, LookupError, TypeError):
        return False


def _write_page(folder: Path, chosen: MapOptions) -> None:
    """Copy in the page and the map library."""
    (folder / "app").mkdir()
    copy_library(folder / "app")
    for path in [*_PAGE.glob("*.js"), *_PAGE.glob("*.css")]:
        shutil.copyfile(path, folder / "app" / path.name)
    # The page's content security policy lets it reach no other host than the background's.
    host = re.match(r"https?://[^/]+", chosen.background or "")
    page = Template((_PAGE / "index.html").read_text("utf-8"))
    text = page.substitute(title=html.escape(chosen.title), background=host[0] if host else "")
    (folder / "index.html").write_text(text, "utf-8", "replace")


def _write_data(folder: Path, content: Content, summary: Summary) -> dict[str, object]:
    """Write the vector tiles, the blocks and the search index. Returns what the manifest must say of them."""
    low = content.middles.min(axis=0)
    high = content.middles.max(axis=0)
    town_zoom = -math.log2(max((high - low).max(), 1e-9))
    least_zoom = int(np.clip(town_zoom - _ZOOMS_BEYOND_TOWN, 0, FIRST_OUTLINE_ZOOM - 1))
    # Cells are whole multiples of a power of ten, which leaves the brightest between 500 and 5,000 steps.
    brightest = max(np.nan_to_num(content.faces["kwh_m2"].max()), 1e-6)
    cell_step = 10.0 ** (math.floor(math.log10(brightest * 2)) - 3)

    tiles = write_plans(folder / "plans", content, least_zoom, _class_limits(summary))
    blocks = write_blocks(folder / "blocks", content, cell_step)
    write_data(folder / "index", {"tiles": tiles, "blocks": blocks})
    building_ids = content.buildings["bldg_id"]
    search = {
        "buildings": building_ids.tolist(),
        "addresses": content.addresses,
        "blocks": content.block,
        "faces": content.faces["face_id"].tolist(),
        "owners": pd.Index(building_ids).get_indexer(content.faces["bldg_id"]),
    }
    write_data(folder / "search", search)
    outline_zooms = [FIRST_OUTLINE_ZOOM, LAST_OUTLINE_ZOOM]
    return {
        "bounds": [*low.tolist(), *high.tolist()],
        "zooms": {"least": least_zoom, "outlines": outline_zooms, "blocks": BLOCK_ZOOM},
        "cell_step": cell_step,
        "cell_periods": [name for name in content.periods if name in content.cells and len(content.cells)],
    }


def _describe(summary: Summary, content: Content, chosen: MapOptions) -> dict[str, object]:
    """What the page says about the results, and its colour scales. It names no path, since it will be public."""
    area_m2 = content.faces["area_m2"].to_numpy(float)
    scales = {
        name: make_scale(content.faces[name].to_numpy(float), area_m2, is_instant(summary))
        for name in content.periods
    }
    totals = summary["totals"]
    if has_stale_totals(summary):  # the headline counts what is on the map
        totals = {"buildings": len(content.buildings), "area_m2": float(np.nansum(area_m2))}
    money = None
    if "pv" in summary:
        assumptions = dict(summary["pv"]["assumptions"])
        money = {name: assumptions[name] for name in _MONEY}
    return {
        "period": period_in_words(summary),
        "instant": is_instant(summary),
        "unit": scales["kwh_m2"].unit,
        "breaks": {name: scale.breaks for name, scale in scales.items()},
        "ramp": [to_hex(colour) for colour in colormaps[COLOUR_MAP](np.linspace(0, 1, _RAMP_COLOURS))],
        "class_limits": _class_limits(summary),
        "clear_sky": summary["sky"]["clear_sky"],
        "buildings": totals["buildings"],
        "area_m2": totals["area_m2"],
        "has_addresses": any(content.addresses),
        "has_modules": bool(len(content.modules)),
        "money": money,
        "efficiency": chosen.overall_efficiency or _efficiency(summary, content),
        "currency": chosen.currency,
        "background": chosen.background,
        "credit": chosen.credit,
    }


def _class_limits(summary: Summary) -> list[float] | None:
    """In kWh/m². An instant has no classes."""
    return summary["classes"]["limits_kwh_m2"] if "classes" in summary else None


def _efficiency(summary: Summary, content: Content) -> float:
    """The modules' AC yield as a share of the irradiation on them, or a usual value if there are none."""
    if not len(content.modules):
        return _USUAL_EFFICIENCY
    pv = summary["pv"]
    module_m2 = pv["pv_m2"] / pv["modules"]
    # From the layer and not the summary, since the user may have dropped some modules.
    irradiation_kwh = module_m2 * content.modules["kwh_m2"].mean()
    return round(float(content.modules["pv_kwh"].mean() / irradiation_kwh), 2)
