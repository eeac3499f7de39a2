"""What a system earns, and when it has paid for itself."""

import numpy as np

from roofsun.arrays import Array
from roofsun.options import PvOptions


def appraise(kwp: Array, kwh: Array, self_use: Array, pv: PvOptions) -> dict[str, Array]:
    """The fields of money for systems (n,) of that size, first year's yield and self-consumed share s.

    In year k, from 1 to the lifetime, with degradation d, price c, its growth g, feed-in tariff f,
    yearly O&M cost M, net investment C and discount rate r:

        E_k  = E_1 (1 − d)^(k − 1)
        CF_k = E_k (s c (1 + g)^k + (1 − s) f) − M
        NPV  = Σ CF_k / (1 + r)^k − C
        LCOE = (C + Σ M / (1 + r)^k) / Σ E_k / (1 + r)^k

    Payback is the first year n in which the NPV so far is no longer negative; or, by Ruiter (2011), in
    which Σ CF_k ≥ C (1 + r)^n. It is NaN if that is not within the lifetime, or if there is no system.
    """
    year = np.arange(1, pv.lifetime + 1)
    discount = (1 + pv.interest) ** year
    investment = kwp * (pv.cost - pv.subsidy)
    om_cost = kwp[:, None] * pv.cost * pv.upkeep

    # These are (systems, years).
    yearly_kwh = kwh[:, None] * (1 - pv.degradation) ** (year - 1)
    saved_per_kwh = self_use[:, None] * pv.price * (1 + pv.price_growth) ** year
    sold_per_kwh = (1 - self_use[:, None]) * pv.export_tariff
    cash_flow = yearly_kwh * (saved_per_kwh + sold_per_kwh) - om_cost
    discounted = cash_flow / discount
    recovered = cash_flow.cumsum(axis=1) / discount if pv.payback == "ruiter" else discounted.cumsum(axis=1)
    is_paid = (recovered >= investment[:, None]) & (kwp[:, None] > 0)

    with np.errstate(invalid="ignore", divide="ignore"):
        lcoe = (investment + (om_cost / discount).sum(axis=1)) / (yearly_kwh / discount).sum(axis=1)
    return {
        "cost": investment,
        "payback_y": np.where(is_paid.any(axis=1), year[is_paid.argmax(axis=1)], np.nan),
        "npv": discounted.sum(axis=1) - investment,
        "cost_kwh": np.where(kwh > 0, lcoe, np.nan),
        "co2_kg": kwh * pv.co2,
    }
