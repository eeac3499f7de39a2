"""The loops that add up an array's light. They run for every array of a town, so they are compiled.

Their arguments have the same names throughout:

- `light` (rows, steps): W/m² on the open plane. Its rows are the sun, the ground, and each dome of the sky.
  All but the first are the diffuse rows.
- `bins`, `month`, `hour`, `hours` (steps,): each step's bin, month and hour of the year, and its length.
- `modules`: the numbers of those that count.
- `lost` (modules, bins): the share of the sun's light that solids take.
- `under_foliage` (modules, bins): the share of the area that foliage shades; with no rows if there is none.
  Such soft shade costs only its share of what is left, times the month's `opacity` (12,).
- `view` (modules, diffuse rows, 12): the share of each diffuse row that arrives.
- `sun_glass` (bins,) and `diffuse_glass` (diffuse rows,): the share that the glass passes.

An index is made unsigned where that spares numba its test for a negative one.
"""

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel
from roofsun.sky.matrix import MONTHS

SUN_ROW, GROUND_ROW, FIRST_DOME_ROW = range(3)
_KWH_PER_WH = 1e-3


@kernel
def add_terms(
    weights: Array,
    shape: Array,
    row: Array,
    needs_sun: Array,
    cosine: Array,
    bins: Array,
    is_day: Array,
    light: Array,
) -> None:
    """Add each `shape[k]` × `weights[k]` to `light[row[k]]`; if it `needs_sun`, only while that is in front."""
    steps = len(bins)
    always = np.ones(steps)
    sun_in_front = np.empty(steps)
    for step in range(steps):
        sun_in_front[step] = is_day[step] & (cosine[bins[step]] > 0)
    for k in range(len(shape)):
        factor = shape[k]
        if factor == 0:
            continue
        target = light[row[k]]
        weight = weights[k]
        gate = sun_in_front if needs_sun[k] else always
        for step in range(steps):
            target[step] += factor * weight[step] * gate[step]
    for step in range(steps):
        light[SUN_ROW, step] = max(light[SUN_ROW, step], 0)


@kernel
def mean_shares(
    modules: Array,
    lost: Array,
    under_foliage: Array,
    opacity: Array,
    view: Array,
    sun_glass: Array,
    diffuse_glass: Array,
) -> tuple[Array, Array]:
    """The share that reaches the mean module: of the sun (bins, 12), and of the rest (diffuse rows, 12)."""
    bins = len(sun_glass)
    count = len(modules)
    hard = np.zeros(bins)
    soft = np.zeros(bins)
    diffuse = np.zeros((len(diffuse_glass), MONTHS))
    for module in modules:
        for b in range(bins):
            hard[b] += lost[module, b]
        if len(under_foliage):
            for b in range(bins):
                soft[b] += min(under_foliage[module, b], 1 - lost[module, b])
        for k in range(len(diffuse)):
            for month in range(MONTHS):
                diffuse[k, month] += view[module, k, month] * diffuse_glass[k] / count
    sun = np.empty((bins, MONTHS))
    for b in range(bins):
        for month in range(MONTHS):
            sun[b, month] = (count - hard[b] - soft[b] * opacity[month]) * (sun_glass[b] / count)
    return sun, diffuse


@kernel
def by_hour(
    light: Array,
    bins: Array,
    month: Array,
    hour: Array,
    hours: Array,
    sun: Array,
    diffuse: Array,
    hour_count: int,
) -> Array:
    """The W/m² that arrive in each hour of the year, given the shares from `mean_shares`."""
    total = np.zeros(hour_count)
    for step in range(len(bins)):
        this_month = np.uint64(month[step])
        w_m2 = light[SUN_ROW, step] * sun[np.uint64(bins[step]), this_month]
        for k in range(len(diffuse)):
            w_m2 += light[GROUND_ROW + k, step] * diffuse[k, this_month]
        total[np.uint64(hour[step])] += w_m2 * hours[step]
    return total


@kernel
def by_bin(
    light: Array, bins: Array, month: Array, hour: Array, hours: Array, factor: Array, bin_count: int
) -> tuple[Array, Array]:
    """kWh/m² times each hour's `factor`: of the sun (bins, 12), and of the rest (diffuse rows, 12)."""
    sun = np.zeros((bin_count, MONTHS))
    diffuse = np.zeros((len(light) - GROUND_ROW, MONTHS))
    for step in range(len(bins)):
        this_month = np.uint64(month[step])
        weight = hours[step] * factor[np.uint64(hour[step])] * _KWH_PER_WH
        sun[np.uint64(bins[step]), this_month] += light[SUN_ROW, step] * weight
        for k in range(len(diffuse)):
            diffuse[k, this_month] += light[GROUND_ROW + k, step] * weight
    return sun, diffuse


@kernel
def received(
    modules: Array,
    lost: Array,
    under_foliage: Array,
    opacity: Array,
    view: Array,
    sun_glass: Array,
    diffuse_glass: Array,
    sun: Array,
    diffuse: Array,
) -> Array:
    """(modules, 12): what each module gets of the sums from `by_bin`."""
    unshaded = np.zeros(MONTHS)
    for b in range(len(sun)):
        for month in range(MONTHS):
            unshaded[month] += sun[b, month] * sun_glass[b]
    total = np.empty((len(modules), MONTHS))
    for place, module in enumerate(modules):
        own = unshaded.copy()
        for b in range(len(sun)):
            hard = lost[module, b]
            soft = min(under_foliage[module, b], 1 - hard) if len(under_foliage) else 0.0
            if hard or soft:
                for month in range(MONTHS):
                    own[month] -= sun[b, month] * sun_glass[b] * (hard + soft * opacity[month])
        for month in range(MONTHS):
            for k in range(len(diffuse)):
                own[month] += view[module, k, month] * diffuse[k, month] * diffuse_glass[k]
            total[place, month] = max(own[month], 0)
    return total
