"""Two runs of the faces that a change can affect, and the difference between them."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.scheduler import Progress, run_in_memory
from roofsun.analysis.summary import make_summary
from roofsun.arrays import Array
from roofsun.errors import UsageError
from roofsun.notes import Notes
from roofsun.options import Change, Settings, as_json
from roofsun.queries.affected_faces import affected
from roofsun.site.footprints import footprint_surfaces
from roofsun.site.model import Faces, Site
from roofsun.site.scenario import Changed, change_site
from roofsun.tables import fields
from roofsun.tables.fields import Tables
from roofsun.tables.summary import ComparisonSummary, Summary

FIELDS = {"change", "was_m2", "was_kwhm2", "was_kwh", "gain", "gain_kwh", "gain_kwhm2"}
_LABELS = ["face_id", "bldg_id", "kind", "cell", "tilt", "azimuth"]
# A building that gains or loses less than this share is not counted among those affected.
_NOTICEABLE = 0.001
_BUILDINGS_NAMED = 5
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Comparison:
    origins: list[Path]
    summary: Summary
    tables: Tables
    notes: Notes


def compare(cache: SiteCache, settings: Settings, change: Change, progress: Progress) -> Comparison:
    """The layers have only what the change can affect."""
    if settings.at or settings.no_shading:
        raise UsageError("A comparison is of shadows over a period. Leave out --at and --no-shading.")
    changed = change_site(cache.site, change)
    whole = FaceAnalysis(cache, settings)
    is_affected = affected(whole, changed)
    faces = whole.faces.take(np.flatnonzero(is_affected))
    before, after = _before_and_after(whole, is_affected, changed, progress)

    tables = {"faces": _differences(before["faces"], after["faces"], ["face_id"], faces.id)}
    if "cells" in before:
        tables["cells"] = _differences(before["cells"], after["cells"], ["face_id", "cell"], faces.id)
    tables["buildings"] = _buildings(before["buildings"], tables["faces"], changed)

    notes = changed.after.notes.copy()
    notes.extend(whole.site_sky.sunlight.notes)
    for warning in whole.notes.warnings:
        notes.warn(warning)
    outcome = _outcome(tables["buildings"], len(faces), len(whole.faces))
    summary = make_summary(whole, {"comparison": outcome}, notes)
    summary["settings"] |= as_json(change)
    summary["inputs"] = [*changed.after.records, *whole.site_sky.sunlight.records]
    return Comparison(whole.origins + changed.after.origins, summary, tables, notes)


def _before_and_after(
    whole: FaceAnalysis, is_affected: Array, changed: Changed, progress: Progress
) -> tuple[Tables, Tables]:
    """Before has all the faces of each affected building, since its share needs them. After has the affected."""
    cache, settings, faces = whole.cache, whole.settings, whole.faces
    if not is_affected.any():
        one_face = run_in_memory(FaceAnalysis(cache, settings, faces.take(np.array([0]))))
        form = {name: table[:0] for name, table in one_face.items()}
        return form, form
    of_buildings = faces.take(np.flatnonzero(np.isin(faces.building, faces.building[is_affected])))
    before = FaceAnalysis(cache, settings, of_buildings)
    after = FaceAnalysis(
        SiteCache(changed.after, cache.reserved, scenes_kept=0),
        settings,
        _renumbered(faces.take(np.flatnonzero(is_affected)), changed),
    )
    return (
        run_in_memory(before, lambda share: progress(share / 2)),
        run_in_memory(after, lambda share: progress((1 + share) / 2)),
    )


def _renumbered(faces: Faces, changed: Changed) -> Faces:
    """The same faces with the same ids, among the surfaces that are left."""
    removed_so_far = np.cumsum(np.isin(changed.before.surfaces.building, changed.removed))
    return replace(faces, row=faces.row - removed_so_far[faces.row])


def _place(table: pd.DataFrame) -> pd.DataFrame:
    """The last fields of any layer: x, y, z, the input's attributes and the geometry."""
    return table.loc[:, "x":]


def _differences(before: pd.DataFrame, after: pd.DataFrame, key: list[str], face_ids: Array) -> pd.DataFrame:
    """A row for each face or cell of those faces. One that only one side has was buried on the other."""
    before = before[before["face_id"].isin(face_ids)]
    both = pd.concat([before, after]).drop_duplicates(key).reset_index(drop=True)
    was, now = (
        both[key].merge(side, "left", key)[["area_m2", "kwh", "kwh_m2"]].fillna({"area_m2": 0, "kwh": 0})
        for side in (before, after)
    )
    labels = both[[name for name in both if name in _LABELS]]
    return pd.concat([labels, _gains(was, now), _place(both)], axis=1)


def _gains(was: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    gain_kwh = now["kwh"] - was["kwh"]
    gain_kwh = gain_kwh.mask(gain_kwh.abs() < _ROUNDING * was["kwh"], 0)
    area_m2 = was["area_m2"].clip(lower=now["area_m2"])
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
    """The neighbours, and after them the footprints of what was added and removed."""
    key = ["bldg_id", "kind"]
    summed = ["area_m2", "kwh"]
    by_face = faces.assign(area_m2=faces["area_m2"] - faces["was_m2"], kwh=faces["gain_kwh"])
    by_building = before[key].merge(by_face.groupby(key)[summed].sum().reset_index(), "left", key)
    now = before[summed] + by_building[summed].fillna(0)
    now["kwh_m2"] = now["kwh"] / now["area_m2"].where(now["area_m2"] > 1e-6)
    parts = [pd.concat([before[key].assign(change="neighbour"), _gains(before, now), _place(before)], axis=1)]
    if len(changed.added):
        parts.append(_footprint_rows(changed.after, changed.added, "added"))
    if len(changed.removed):
        parts.append(_footprint_rows(changed.before, changed.removed, "removed"))
    return pd.concat(parts, ignore_index=True).astype(dict.fromkeys([*key, "change"], "str"))


def _footprint_rows(site: Site, buildings: Array, change: str) -> pd.DataFrame:
    shapes = fields.footprint_shapes(site.frame, footprint_surfaces(site, np.sort(buildings)))
    return pd.DataFrame(
        {
            "bldg_id": [site.buildings.ids[number] for number in shapes],
            "kind": "roof",
            "change": change,
            **fields.position(site.frame, site.anchors[list(shapes)]),
            "geometry": list(shapes.values()),
        }
    )


def _outcome(buildings: pd.DataFrame, recomputed: int, faces: int) -> ComparisonSummary:
    sums = buildings[buildings["change"] == "neighbour"].groupby("bldg_id")[["gain_kwh", "was_kwh"]].sum()
    sums["gain"] = sums["gain_kwh"] / sums["was_kwh"].clip(lower=1e-9)
    noticed = sums[sums["gain"].abs() >= _NOTICEABLE]
    most = noticed.loc[noticed["gain_kwh"].abs().nlargest(_BUILDINGS_NAMED).index]
    return ComparisonSummary(
        added=buildings["bldg_id"][buildings["change"] == "added"].tolist(),
        removed=buildings["bldg_id"][buildings["change"] == "removed"].tolist(),
        faces=faces,
        recomputed=recomputed,
        gain_kwh=float(sums["gain_kwh"].sum()),
        gaining=int((noticed["gain"] > 0).sum()),
        losing=int((noticed["gain"] < 0).sum()),
        most=most[["gain_kwh", "gain"]].reset_index().to_dict("records"),
    )
