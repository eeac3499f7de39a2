"""Two runs of the faces that a change can affect, and the difference between them."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.scheduler import Progress, Tables
from roofsun.analysis.summary import heading
from roofsun.errors import UsageError
from roofsun.notes import Notes
from roofsun.options.settings import Change, Settings, as_json
from roofsun.queries.affected_faces import affected
from roofsun.site.footprints import footprint_surfaces
from roofsun.site.model import Faces
from roofsun.site.scenario import Changed, change_site
from roofsun.tables import fields as tables

FIELDS = {"change", "was_m2", "was_kwhm2", "was_kwh", "gain", "gain_kwh", "gain_kwhm2"}
_FACE_FIELDS = ["face_id", "bldg_id", "kind", "tilt", "azimuth"]
# A building that gains or loses less than this share is not counted among those affected.
_NOTICEABLE = 0.001
_NAMED = 5


@dataclass(frozen=True)
class Comparison:
    origins: list[Path]
    summary: dict[str, Any]
    tables: Tables
    notes: Notes


def compare(
    cache: SiteCache, settings: Settings, change: Change, progress: Progress | None = None
) -> Comparison:
    if settings.at or settings.no_shading:
        raise UsageError("A comparison is of shadows over a period. Leave out --at and --no-shading.")
    changed, whole = change_site(cache.site, change), FaceAnalysis(cache, settings)
    reached, settings = affected(whole, changed), whole.settings
    report = progress or (lambda share: None)
    # A building's share needs all its faces as they were. If none is reached, one face gives the tables their form.
    around = (
        np.isin(whole.faces.building, whole.faces.building[reached])
        | (np.arange(len(reached)) == 0) & ~reached.any()
    )
    before = FaceAnalysis(cache, settings, whole.faces.take(np.flatnonzero(around))).gathered(
        lambda share: report(share / 2)
    )
    after = {name: table[:0] for name, table in before.items()}
    faces = whole.faces.take(np.flatnonzero(reached))
    if len(faces):
        after = FaceAnalysis(
            SiteCache(changed.after, 0, cache.reserved), settings, _moved(faces, changed)
        ).gathered(lambda share: report((1 + share) / 2))
    else:
        before = after

    found = {"faces": _differences(before["faces"], after["faces"], ["face_id"], faces.id)}
    if "cells" in before:
        found["cells"] = _differences(before["cells"], after["cells"], ["face_id", "cell"], faces.id)
    found["buildings"] = _buildings(before["buildings"], found["faces"], changed)
    notes = changed.after.notes.copy()
    notes.warnings += [text for text in whole.notes.warnings if text not in notes.warnings]
    summary = {
        **heading(cache.site.frame, whole.site_sky, settings),
        "comparison": _outcome(found["buildings"], len(faces), len(whole.faces)),
        "settings": whole.options | as_json(change),
        "inputs": changed.after.records + whole.site_sky.records,
        **notes.as_json(),
    }
    return Comparison(whole.origins + changed.after.origins, summary, found, notes)


def _moved(faces: Faces, changed: Changed) -> Faces:
    """The same faces with the same ids, among the surfaces that are left."""
    gone = np.cumsum(np.isin(changed.before.surfaces.building, changed.removed))
    return replace(faces, row=faces.row - gone[faces.row])


def _differences(before: pd.DataFrame, after: pd.DataFrame, key: list[str], reached: Any) -> pd.DataFrame:
    """A row that only one side has was buried on the other."""
    before = before[before["face_id"].isin(reached)]
    both = pd.concat([before, after]).drop_duplicates(key).reset_index(drop=True)
    was, now = (
        both[key].merge(side, "left", key)[["area_m2", "kwh", "kwh_m2"]].fillna({"area_m2": 0, "kwh": 0})
        for side in (before, after)
    )
    labels = both[[name for name in both if name in [*_FACE_FIELDS, "cell"]]]
    return pd.concat([labels, _gains(was, now), both.loc[:, "x":]], axis=1)


def _gains(was: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    gain_kwh, area_m2 = now["kwh"] - was["kwh"], np.maximum(was["area_m2"], now["area_m2"])
    gain_kwh = gain_kwh.mask(gain_kwh.abs() < 1e-9 * was["kwh"], 0)
    return pd.DataFrame(
        {
            "area_m2": now["area_m2"],
            "was_m2": was["area_m2"],
            "kwh_m2": now["kwh_m2"],
            "was_kwhm2": was["kwh_m2"],
            "kwh": now["kwh"],
            "was_kwh": was["kwh"],
            "gain_kwh": gain_kwh,
            "gain_kwhm2": gain_kwh / area_m2.where(area_m2 > 0),
            "gain": gain_kwh / was["kwh"].where(was["kwh"] > 0),
        }
    )


def _buildings(before: pd.DataFrame, faces: pd.DataFrame, changed: Changed) -> pd.DataFrame:
    """The neighbours, and after them the outlines of what was added and removed."""
    key = ["bldg_id", "kind"]
    steps = faces.assign(area_m2=faces["area_m2"] - faces["was_m2"], kwh=faces["gain_kwh"])
    steps = before[key].merge(steps.groupby(key)[["area_m2", "kwh"]].sum().reset_index(), "left", key)
    now = before[["area_m2", "kwh"]] + steps[["area_m2", "kwh"]].fillna(0)
    now["kwh_m2"] = now["kwh"] / now["area_m2"].where(now["area_m2"] > 1e-6)
    parts = [
        pd.concat([before[key].assign(change="neighbour"), _gains(before, now), before.loc[:, "x":]], axis=1)
    ]
    for word, site, buildings in (
        ("added", changed.after, changed.added),
        ("removed", changed.before, changed.removed),
    ):
        if len(buildings):
            shapes = tables.outlines(site.frame, footprint_surfaces(site, np.sort(buildings)))
            rows: dict[str, Any] = {
                "bldg_id": [site.buildings.ids[k] for k in shapes],
                "kind": "roof",
                "change": word,
            }
            rows |= tables.position(site.frame, site.anchors[list(shapes)])
            parts.append(pd.DataFrame(rows | {"geometry": list(shapes.values())}))
    return pd.concat(parts, ignore_index=True).astype(dict.fromkeys([*key, "change"], "str"))


def _outcome(buildings: pd.DataFrame, recomputed: int, faces: int) -> dict[str, Any]:
    sums = buildings[buildings["change"] == "neighbour"].groupby("bldg_id")[["gain_kwh", "was_kwh"]].sum()
    sums["gain"] = sums["gain_kwh"] / sums["was_kwh"].clip(lower=1e-9)
    noticed = sums[sums["gain"].abs() >= _NOTICEABLE]
    most = noticed.loc[noticed["gain_kwh"].abs().nlargest(_NAMED).index]
    return {
        **{word: buildings["bldg_id"][buildings["change"] == word].tolist() for word in ("added", "removed")},
        "faces": faces,
        "recomputed": recomputed,
        "gain_kwh": float(sums["gain_kwh"].sum()),
        "gaining": int((noticed["gain"] > 0).sum()),
        "losing": int((noticed["gain"] < 0).sum()),
        "most": most[["gain_kwh", "gain"]].reset_index().to_dict("records"),
    }
