"""PV as an extension of an analysis: its fields on the modules, faces and buildings of each chunk."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from roofsun.analysis.face_tile import Chunk, FaceTile
from roofsun.arrays import Array, rank_within
from roofsun.geometry.frame import Frame
from roofsun.geometry.planes import tilt_deg
from roofsun.geometry.polygons import Polygons
from roofsun.irradiance.sky_matrix import SiteSky
from roofsun.irradiance.tile_scene import TileScene
from roofsun.options import PvOptions, as_json
from roofsun.pv.best_orientation import open_table
from roofsun.pv.demand import Demand
from roofsun.pv.energy_yield import Year
from roofsun.pv.fields import Energy, Stage, without_figures, yield_fields
from roofsun.pv.money import appraise
from roofsun.pv.summary import district, payback_table, pv_totals
from roofsun.pv.systems import InstalledArray, Planner
from roofsun.site.model import Faces
from roofsun.tables import fields
from roofsun.tables.face_layers import FurtherRows
from roofsun.tables.fields import Columns, Tables

# A module flatter than this looks no way at all, and is given the azimuth 180.
_LEVEL_DEG = 0.01


@dataclass(frozen=True)
class PvExtension:
    pv: PvOptions
    year: Year
    demand: Demand | None
    least_yield: float  # kWh/kWp
    hours: pd.DatetimeIndex  # the start of each
    site_sky: SiteSky

    @property
    def options(self) -> dict[str, Any]:
        return as_json(self.pv)

    def compute(self, tile: FaceTile, chunk: Chunk, scene: TileScene) -> FurtherRows:
        """Plan each building's system. Beside the layer `modules`, the tables `hours` and `stages` hold sums."""
        pv, faces = self.pv, chunk.faces
        planner = Planner(chunk, scene, tile.frame, tile.settings, self.year, pv, self.least_yield)
        buildings, owner = np.unique(faces.building, return_inverse=True)
        demand_kwh = self.demand.kwh[buildings] if self.demand else np.full(len(buildings), np.nan)

        arrays: list[InstalledArray] = []
        self_kwh = np.full(len(buildings), np.nan)  # where the demand is known
        hours = {name: np.zeros(len(self.hours)) for name in ("production", "self", "export")}
        for k in range(len(buildings)):
            system = planner.plan_building(np.flatnonzero(owner == k))
            arrays += system
            production = self._hourly_kwh(system)
            if self.demand and not np.isnan(demand_kwh[k]):
                used = np.minimum(production, demand_kwh[k] * self.demand.profile)
                self_kwh[k] = used.sum()
            else:
                used = production * pv.self_use
            hours["production"] += production
            hours["self"] += used
            hours["export"] += production - used

        # These have a row for each module.
        face = np.repeat([array.face for array in arrays], [len(array) for array in arrays]).astype(np.int64)
        energy = Energy.concat([array.output.energy for array in arrays]).times(pv.module_kwp)

        by_building = self._summed(energy, owner[face], len(buildings))
        self_use = self._self_use(by_building["pv_kwh"], self_kwh)
        by_building |= _use_fields(by_building, self_use, self_kwh, demand_kwh)
        by_building |= appraise(by_building["kwp"], by_building["pv_kwh"], self_use, pv)
        by_face = self._summed(energy, face, len(faces))
        by_face |= appraise(by_face["kwp"], by_face["pv_kwh"], self_use[owner], pv)
        best_planes = {"best_tilt": planner.best_tilt_deg, "best_az": planner.best_azimuth_deg}
        return FurtherRows(
            faces=best_planes | without_figures(by_face, faces.flagged),
            building=buildings,
            buildings=without_figures(by_building, np.bincount(owner, faces.flagged) > 0),
            tables={
                "modules": self._modules(tile.frame, faces, arrays, face, energy),
                "hours": {"hour": np.arange(len(self.hours)), **hours},
                "stages": {"stage": np.arange(len(Stage)), "kwh": energy.stages.sum(axis=0)},
            },
        )

    def _hourly_kwh(self, system: list[InstalledArray]) -> Array:
        kwh = np.zeros(len(self.hours))
        for array in system:
            kwh += array.output.hourly * len(array) * self.pv.module_kwp
        return kwh

    def _self_use(self, pv_kwh: Array, self_kwh: Array) -> Array:
        """The share of each building's yield that it uses itself: as worked out, or else as assumed."""
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.where(np.isnan(self_kwh), self.pv.self_use, np.nan_to_num(self_kwh / pv_kwh))

    def _summed(self, energy: Energy, label: Array, count: int) -> Columns:
        """The fields of size and yield, for the modules with each label."""
        modules = np.bincount(label, minlength=count)
        kwp = modules * self.pv.module_power / 1000
        return {"modules": modules, "pv_m2": modules * self.pv.module_m2} | yield_fields(
            kwp, energy.sum_by(label, count)
        )

    def _modules(
        self, frame: Frame, faces: Faces, arrays: list[InstalledArray], face: Array, energy: Energy
    ) -> Columns:
        corners = np.concatenate([np.empty((0, 4, 3)), *(array.corners for array in arrays)])
        normal = np.reshape([array.normal for array in arrays], (-1, 3)).repeat(
            [len(array) for array in arrays], axis=0
        )
        centre = corners.mean(axis=1)
        kwp = np.full(len(face), self.pv.module_kwp)
        tilt = tilt_deg(normal)
        azimuth = np.degrees(np.arctan2(normal[:, 0], normal[:, 1])) + frame.north_deg(centre)
        return {
            "face_id": faces.id[face],
            "bldg_id": faces.building_id[face],
            "module": rank_within(face),
            "tilt": tilt,
            "azimuth": np.where(tilt < _LEVEL_DEG, 180, azimuth.round(4) % 360),
            # A kWp is rated at 1 kW/m², so its kWh before any conversion loss are the plane's kWh/m².
            "kwh_m2": energy.stages[:, Stage.SHADED] / kwp,
            **yield_fields(kwp, energy),
            **fields.position(frame, centre),
            "geometry": fields.shapes(frame, Polygons.uniform(corners)),
        }

    def summarise(self, table: Callable[[str], pd.DataFrame]) -> tuple[dict[str, Any], Tables]:
        section: dict[str, object] = {
            **pv_totals(table, self.pv),
            "min_yield": self.least_yield,
            "assumptions": self.options,
        }
        hours = table("hours").groupby("hour").sum()
        time = [hour.isoformat() for hour in self.hours]
        side_tables = {
            "payback": payback_table(table("faces")),
            "hours": pd.DataFrame(
                {"time": time, **{f"{name}_kwh": hours[name].to_numpy() for name in hours}}
            ),
            "orientations": open_table(self.site_sky),
        }
        if self.demand:
            demand_kwh = table("buildings")["demand_kwh"].sum() * self.demand.profile
            section["district"], loads = district(hours["production"].to_numpy(), demand_kwh, self.pv)
            side_tables["district"] = pd.DataFrame({"time": time, **loads})
        return {"pv": section}, side_tables


def _use_fields(system: Columns, self_use: Array, self_kwh: Array, demand_kwh: Array) -> Columns:
    """Self-consumption and self-sufficiency, by building."""
    with np.errstate(invalid="ignore", divide="ignore"):
        self_sufficiency = self_kwh / demand_kwh
    return {
        "demand_kwh": demand_kwh,
        "self_kwh": self_use * system["pv_kwh"],
        "export_kwh": (1 - self_use) * system["pv_kwh"],
        "self_use": np.where(system["kwp"] > 0, self_use, np.nan),
        "self_suff": self_sufficiency,
    }
