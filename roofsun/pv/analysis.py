"""PV as an extension of an analysis: its fields on modules, faces and buildings, and its summary."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from roofsun.analysis.cache import SiteCache
from roofsun.analysis.face_analysis import FaceAnalysis
from roofsun.analysis.face_tile import Columns, FaceTile
from roofsun.analysis.scheduler import Tables
from roofsun.arrays import Array, rank_within
from roofsun.errors import UsageError
from roofsun.geometry.planes import tilt_deg
from roofsun.geometry.polygons import Polygons
from roofsun.irradiance.faces import FaceIrradiation
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options.pv import PvOptions
from roofsun.options.settings import Settings, as_json
from roofsun.pv import layout, money
from roofsun.pv.best_orientation import open_table
from roofsun.pv.demand import Demand, district, load_demand
from roofsun.pv.output import LOSSES, Year
from roofsun.pv.systems import Installed, Planner
from roofsun.tables import fields as tables

MONTHS = [f"pv{month:02d}" for month in range(1, 13)]
_USUAL_AIR = {"temp_air": 15.0, "wind_speed": 2.0}
_USUAL_YIELD = 0.5
_STAGES = len(LOSSES) + 1


def _days(site_sky: SiteSky) -> float:
    return float(site_sky.climate.about["days"] if site_sky.climate else site_sky.steps.hours.sum() / 24)


def is_a_year(site_sky: SiteSky) -> bool:
    return 363.5 < _days(site_sky) < 366.5 and not 3600 % max(round(site_sky.steps.hours[0] * 3600), 1)


def pv_analysis(cache: SiteCache, settings: Settings, pv: PvOptions) -> FaceAnalysis:
    pv.check_sky(settings)
    run = FaceAnalysis(cache, settings, real_hours=True)
    site_sky, steps = run.site_sky, run.site_sky.steps
    if not is_a_year(site_sky):
        raise UsageError(
            f"PV needs one whole year in steps that divide an hour, and this is {_days(site_sky):.0f} days. Check the "
            "weather, --start, --end and --step."
        )
    if pv.row_spacing and pv.flat_layout != "flush":
        layout.row_pitch_m(pv, pv.row_tilt or 1, 0)
    hour = ((steps.seconds - steps.start.timestamp()) // 3600).astype(np.int64)
    air = {}
    for name, usual in _USUAL_AIR.items():
        known = site_sky.climate.mean(name) if site_sky.climate else None
        air[name] = (
            np.full(hour[-1] + 1, usual)
            if known is None
            else pd.Series(known).groupby(hour).mean().fillna(usual).to_numpy()
        )
        if known is None and not pv.efficiency:
            (run.notes.warn if name == "temp_air" else run.notes.remark)(
                f"The weather has no {name}, so it is taken as {usual:g}."
            )
    lights = site_sky.lights(*site_sky.zones(np.array([0, 0, run.site.height_m])))
    light = np.flatnonzero((lights[0][0].dhi > 0) | (lights[0][0].sun[:, 2] > -0.05))
    hours = pd.date_range(steps.start, periods=hour[-1] + 1, freq="h")
    demand = load_demand(run.site, np.unique(run.faces.building), hours, pv, run.notes)
    run.origins += demand.origins if demand else []
    least = _USUAL_YIELD * site_sky.best_open_kwh_m2 if pv.min_yield is None else pv.min_yield
    run.extension = PvExtension(
        pv, Year(light, steps.hours[light], hour[light], **air), demand, least, hours, site_sky
    )
    return run


@dataclass(frozen=True)
class PvExtension:
    pv: PvOptions
    year: Year
    demand: Demand | None
    least_yield: float
    hours: pd.DatetimeIndex
    site_sky: SiteSky

    @property
    def settings(self) -> dict[str, Any]:
        return as_json(self.pv)

    def compute(
        self, work: FaceTile, index: Array, stage: TileScene, lit: FaceIrradiation
    ) -> dict[str, Columns]:
        pv, kwp = self.pv, self.pv.module_power / 1000
        planner = Planner(
            work,
            index,
            stage,
            lit,
            work.site_sky.at(work.faces.anchor[index[0]]),
            self.year,
            pv,
            self.least_yield,
        )
        buildings, owner = np.unique(planner.faces.building, return_inverse=True)
        needed = self.demand.kwh[buildings] if self.demand else np.full(len(buildings), np.nan)
        arrays: list[Installed] = []
        used, hourly = np.full(len(buildings), np.nan), np.zeros((3, len(self.hours)))
        for k in range(len(buildings)):
            arrays += (own := planner.building(np.flatnonzero(owner == k)))
            made = sum(
                (array.produced.hourly * len(array.corners) * kwp for array in own), np.zeros(len(self.hours))
            )
            kept = made * pv.self_use
            if self.demand and not np.isnan(needed[k]):
                kept = np.minimum(made, needed[k] * self.demand.shape)
                used[k] = kept.sum()
            hourly += made, kept, made - kept

        face = np.repeat([array.face for array in arrays], [len(array.corners) for array in arrays]).astype(
            np.int64
        )
        energy = np.vstack(
            [
                np.empty((0, _STAGES + 12)),
                *(np.hstack([a.produced.stages, a.produced.months]) * kwp for a in arrays),
            ]
        )
        by_building, by_face = (
            self._summed(energy, owner[face], len(buildings)),
            self._summed(energy, face, len(index)),
        )
        with np.errstate(invalid="ignore", divide="ignore"):
            share = np.where(np.isnan(used), pv.self_use, np.nan_to_num(used / by_building["pv_kwh"]))
            uses = {
                "demand_kwh": needed,
                "self_kwh": share * by_building["pv_kwh"],
                "export_kwh": (1 - share) * by_building["pv_kwh"],
            }
            uses |= {"self_use": np.where(by_building["kwp"] > 0, share, np.nan), "self_suff": used / needed}
        flagged = planner.faces.flagged
        return {
            "faces": {"best_tilt": planner.best[:, 0], "best_az": planner.best[:, 1]}
            | _blank(by_face | money.appraise(by_face["kwp"], by_face["pv_kwh"], share[owner], pv), flagged),
            "buildings": {"building": buildings}
            | _blank(
                by_building | uses | money.appraise(by_building["kwp"], by_building["pv_kwh"], share, pv),
                np.bincount(owner, flagged) > 0,
            ),
            "modules": self._modules(work, planner, arrays, face, energy),
            "hours": dict(
                zip(
                    ["hour", "production", "self", "export"],
                    [np.arange(len(self.hours)), *hourly],
                    strict=True,
                )
            ),
            "stages": {"stage": np.arange(_STAGES), "kwh": energy[:, :_STAGES].sum(axis=0)},
        }

    def _summed(self, energy: Array, label: Array, count: int) -> Columns:
        sums, modules = np.zeros((count, energy.shape[1])), np.bincount(label, minlength=count)
        np.add.at(sums, label, energy)
        return {"modules": modules, "pv_m2": modules * self.pv.module_m2} | _yield_fields(
            modules * self.pv.module_power / 1000, sums
        )

    def _modules(
        self, work: FaceTile, planner: Planner, arrays: list[Installed], face: Array, energy: Array
    ) -> Columns:
        corners = np.concatenate([np.empty((0, 4, 3)), *(array.corners for array in arrays)])
        normal = np.repeat(
            np.reshape([array.normal for array in arrays], (-1, 3)),
            [len(array.corners) for array in arrays],
            axis=0,
        )
        centre, kwp, tilt = (
            corners.mean(axis=1),
            np.full(len(face), self.pv.module_power / 1000),
            tilt_deg(normal),
        )
        azimuth = np.degrees(np.arctan2(normal[:, 0], normal[:, 1])) + work.frame.north_deg(centre)
        return {
            "face_id": planner.faces.id[face],
            "bldg_id": planner.faces.building_id[face],
            "module": rank_within(face),
            "tilt": tilt,
            "azimuth": np.where(tilt < 0.01, 180, azimuth.round(4) % 360),
            "kwh_m2": energy[:, 1] / kwp,
            **_yield_fields(kwp, energy),
            **tables.position(work.frame, centre),
            "geometry": tables.shapes(work.frame, Polygons.uniform(corners)),
        }

    def summarise(self, table: Callable[[str], pd.DataFrame]) -> tuple[dict[str, Any], Tables]:
        buildings, faces, hours = table("buildings"), table("faces"), table("hours").groupby("hour").sum()
        stages = table("stages").groupby("stage")["kwh"].sum().to_numpy()
        names = [
            "modules",
            "pv_m2",
            "kwp",
            "pv_kwh",
            *MONTHS,
            "self_kwh",
            "export_kwh",
            "cost",
            "npv",
            "co2_kg",
        ]
        found: dict[str, Any] = {name: float(buildings[name].sum()) for name in names}
        whole = _yield_fields(np.array([found["kwp"]]), np.append(stages, np.zeros(12))[None])
        kwp, kwh, own_kwh = (np.array([found[name]]) for name in ("kwp", "pv_kwh", "self_kwh"))
        whole |= money.appraise(kwp, kwh, own_kwh / np.maximum(kwh, 1e-9), self.pv)
        found |= {
            name: None if np.isnan(whole[name][0]) else float(whole[name][0])
            for name in ("kwh_kwp", *LOSSES, "payback_y", "cost_kwh")
        }
        found |= {
            "modules": int(found["modules"]),
            "min_yield": self.least_yield,
            "assumptions": self.settings,
        }
        built = faces[faces["kwp"] > 0]
        payback = built.groupby("payback_y", dropna=False)[["pv_m2", "kwp", "pv_kwh"]].sum().reset_index()
        hourly = {"time": [hour.isoformat() for hour in self.hours]} | {
            f"{name}_kwh": hours[name].to_numpy() for name in hours
        }
        side_tables = {
            "payback": payback.assign(cumulative_m2=payback["pv_m2"].cumsum()),
            "hours": pd.DataFrame(hourly),
            "orientations": open_table(self.site_sky),
        }
        if self.demand:
            found["district"], loads = district(
                hours["production"].to_numpy(), buildings["demand_kwh"].sum() * self.demand.shape, self.pv
            )
            side_tables["district"] = pd.DataFrame({"time": hourly["time"], **loads})
        return {"pv": found}, side_tables


def _yield_fields(kwp: Array, energy: Array) -> Columns:
    """`energy` has the kWh at each stage, and then by month."""
    stages = energy[:, :_STAGES]
    with np.errstate(invalid="ignore"):
        losses = (1 - stages[:, 1:] / stages[:, :-1]).round(9) + 0.0
        fields = {"kwp": kwp, "pv_kwh": stages[:, -1], "kwh_kwp": stages[:, -1] / kwp}
    return (
        fields
        | dict(zip(MONTHS, energy[:, _STAGES:].T, strict=True))
        | dict(zip(LOSSES, losses.T, strict=True))
    )


def _blank(columns: Columns, flagged: Array) -> Columns:
    """What a scan does not show has no modules, and no figures."""
    return {
        name: values if name == "modules" else np.where(flagged, np.nan, values)
        for name, values in columns.items()
    }
