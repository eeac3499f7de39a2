"""The `pv` section of the summary, and the small tables that go beside the layers."""

from collections.abc import Callable
from typing import TypedDict

import numpy as np
import pandas as pd

from roofsun.arrays import Array
from roofsun.options import PvOptions
from roofsun.pv.fields import LOSSES, MONTHS, Energy, yield_fields
from roofsun.pv.money import appraise
from roofsun.tables.summary import Totals

_SUMMED = ["modules", "pv_m2", "kwp", "pv_kwh", *MONTHS, "self_kwh", "export_kwh", "cost", "npv", "co2_kg"]
_OF_THE_WHOLE = ["kwh_kwp", *LOSSES, "payback_y", "cost_kwh"]


class District(TypedDict):
    uptake: float
    production_kwh: float
    demand_kwh: float
    demand_met: float
    demand_met_hourly: float
    peak_net_load_kw: float
    peak_feed_in_kw: float
    min_grid_load_kw: float
    surplus_kwh: float


def pv_totals(table: Callable[[str], pd.DataFrame], pv: PvOptions) -> Totals:
    """The buildings' fields summed. Ratios and payback are those of all the modules as one system."""
    buildings = table("buildings")
    sums = {name: float(buildings[name].sum()) for name in _SUMMED}
    kwp, kwh, self_kwh = (np.array([sums[name]]) for name in ("kwp", "pv_kwh", "self_kwh"))
    stages = table("stages").groupby("stage")["kwh"].sum().to_numpy()
    months = [sums[name] for name in MONTHS]
    whole = yield_fields(kwp, Energy(stages[None], np.array([months])))
    whole |= appraise(kwp, kwh, self_kwh / np.maximum(kwh, 1e-9), pv)
    ratios = {name: None if np.isnan(whole[name][0]) else float(whole[name][0]) for name in _OF_THE_WHOLE}
    return {**sums, **ratios, "modules": int(sums["modules"])}


def payback_table(faces: pd.DataFrame) -> pd.DataFrame:
    """The modules' area, power and yield by the year in which their face pays back; those that never do last."""
    built = faces[faces["kwp"] > 0]
    table = built.groupby("payback_y", dropna=False)[["pv_m2", "kwp", "pv_kwh"]].sum().reset_index()
    return table.assign(cumulative_m2=table["pv_m2"].cumsum())


def district(production_kwh: Array, demand_kwh: Array, pv: PvOptions) -> tuple[District, dict[str, Array]]:
    """What the grid sees when the share `uptake` of all the PV is built: for the year, and in each hour.

    Both arrays are by the hour, so their kWh are mean kW too.
    """
    built_kwh = production_kwh * pv.uptake
    min_grid_load_kw = float(demand_kwh.min()) if pv.min_grid_load is None else pv.min_grid_load
    net_load_kw = demand_kwh - built_kwh
    surplus_kw = np.maximum(built_kwh - min_grid_load_kw, 0)
    needed_kwh = max(demand_kwh.sum(), 1e-9)
    year = District(
        uptake=float(pv.uptake),
        production_kwh=float(built_kwh.sum()),
        demand_kwh=float(demand_kwh.sum()),
        demand_met=float(built_kwh.sum() / needed_kwh),
        demand_met_hourly=float(np.minimum(built_kwh, demand_kwh).sum() / needed_kwh),
        peak_net_load_kw=float(net_load_kw.max()),
        peak_feed_in_kw=float(max(-net_load_kw.min(), 0)),
        min_grid_load_kw=float(min_grid_load_kw),
        surplus_kwh=float(surplus_kw.sum()),
    )
    hours = {
        "production_kw": built_kwh,
        "demand_kw": demand_kwh,
        "net_load_kw": net_load_kw,
        "surplus_kw": surplus_kw,
    }
    return year, hours
