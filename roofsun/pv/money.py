"""What a system earns, and when it has paid for itself."""

import numpy as np

from roofsun.arrays import Array
from roofsun.options.pv import PvOptions

FIELDS = ["cost", "payback_y", "npv", "cost_kwh", "co2_kg"]


def appraise(kwp: Array, kwh: Array, self_use: Array, pv: PvOptions) -> dict[str, Array]:
    """`kwh` is the first year's yield, and `self_use` the share of it that is not bought from the grid.

    The price of year k is c (1 + g)^k. Payback is the first year n in which the net present value is
    no longer negative; or, by Ruiter (2011), in which Σ earnings ≥ C (1 + i)^n. It is NaN if that is not
    within the lifetime, or if there is no system.
    """
    year = np.arange(1, pv.lifetime + 1)
    made, growth = kwh[:, None] * (1 - pv.degradation) ** (year - 1), (1 + pv.interest) ** year
    worth = (
        self_use[:, None] * pv.price * (1 + pv.price_growth) ** year
        + (1 - self_use[:, None]) * pv.export_tariff
    )
    cost, upkeep = kwp * (pv.cost - pv.subsidy), kwp[:, None] * pv.cost * pv.upkeep
    earned = made * worth - upkeep
    so_far = earned.cumsum(axis=1) / growth if pv.payback == "ruiter" else (earned / growth).cumsum(axis=1)
    paid = (so_far >= cost[:, None]) & (kwp[:, None] > 0)
    with np.errstate(invalid="ignore", divide="ignore"):
        cost_kwh = np.where(
            kwh > 0, (cost + (upkeep / growth).sum(axis=1)) / (made / growth).sum(axis=1), np.nan
        )
    values = (
        cost,
        np.where(paid.any(axis=1), paid.argmax(axis=1) + 1, np.nan),
        (earned / growth).sum(axis=1) - cost,
        cost_kwh,
        kwh * pv.co2,
    )
    return dict(zip(FIELDS, values, strict=True))
