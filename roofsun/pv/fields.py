"""The fields that PV adds to the results. `docs/outputs.md` defines them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from roofsun.arrays import Array
from roofsun.tables.fields import Columns


class Stage(IntEnum):
    """The energy is followed from the open plane to the inverter's output. Each stage is after one more loss."""

    OPEN_PLANE = 0
    SHADED = 1  # the plane-of-array irradiation
    PARTLY_SHADED = 2  # mismatch within a module, behind its bypass diodes
    THROUGH_GLASS = 3  # the incidence angle modifier (IAM)
    DC = 4  # at the cells' temperature
    AFTER_SYSTEM_LOSSES = 5
    AC = 6


# The share that is lost on the way to each stage after the first.
LOSSES = ["loss_shade", "loss_part", "loss_angle", "loss_temp", "loss_sys", "loss_inv"]
MONTHS = [f"pv{month:02d}" for month in range(1, 13)]
FIELDS = {
    *"module modules best_tilt best_az pv_m2 kwp pv_kwh kwh_kwp".split(),
    *"demand_kwh self_kwh export_kwh self_use self_suff".split(),
    *"cost payback_y npv cost_kwh co2_kg".split(),
    *LOSSES,
    *MONTHS,
}
_LOSS_DECIMALS = 9


@dataclass(frozen=True)
class Energy:
    """kWh in the first year, with a row for each module, face or building."""

    stages: Array  # (rows, stages)
    months: Array  # (rows, 12): AC

    def times(self, factor: float) -> "Energy":
        return Energy(self.stages * factor, self.months * factor)

    def sum_by(self, label: Array, count: int) -> "Energy":
        sums = Energy(np.zeros((count, len(Stage))), np.zeros((count, len(MONTHS))))
        np.add.at(sums.stages, label, self.stages)
        np.add.at(sums.months, label, self.months)
        return sums

    @classmethod
    def concat(cls, parts: Sequence["Energy"]) -> "Energy":
        """There may be no parts."""
        return cls(
            np.vstack([np.empty((0, len(Stage))), *(part.stages for part in parts)]),
            np.vstack([np.empty((0, len(MONTHS))), *(part.months for part in parts)]),
        )


def yield_fields(kwp: Array, energy: Energy) -> Columns:
    """Size, yield and losses. A row with no module has no specific yield and no losses."""
    ac_kwh = energy.stages[:, Stage.AC]
    with np.errstate(invalid="ignore"):
        kept = energy.stages[:, 1:] / energy.stages[:, :-1]
        specific_yield = ac_kwh / kwp
    losses = (1 - kept).round(_LOSS_DECIMALS) + 0.0  # adding zero turns −0 into 0
    return {
        "kwp": kwp,
        "pv_kwh": ac_kwh,
        "kwh_kwp": specific_yield,
        **dict(zip(MONTHS, energy.months.T, strict=True)),
        **dict(zip(LOSSES, losses.T, strict=True)),
    }


def without_figures(columns: Columns, flagged: Array) -> Columns:
    """What a scan does not show has no modules, and no figures."""
    return {
        name: values if name == "modules" else np.where(flagged, np.nan, values)
        for name, values in columns.items()
    }
