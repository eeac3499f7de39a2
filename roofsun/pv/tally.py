"""The loops that add up an array's light. They run for every array of a town, so they are compiled.

`light` (rows, steps) is W/m² on the open plane: row 0 comes with the sun, and the rest from ground and sky.
`lost` (modules, bins) is the share of the sun's light that hard shade takes. `leafy` is the share of the area
under foliage, and has no rows if there is none; such soft shade costs only its share, out of what is left,
times the month's `opacity`. `view` (modules, rows − 1, months) is the open share of the rest. Glass passes
`sun_passes` of each bin, and `rest_passes` of each other row. `keep` numbers the modules that count.
"""

import numpy as np

from roofsun.arrays import Array
from roofsun.kernels import kernel
from roofsun.sky.matrix import MONTHS


@kernel
def add_terms(
    weights: Array,
    shape: Array,
    row: Array,
    gated: Array,
    cosine: Array,
    bins: Array,
    is_day: Array,
    light: Array,
) -> None:
    """Add each shape × its weights to its row of `light`; if it is gated, only while the sun is in front."""
    always, facing = np.ones(len(bins)), np.empty(len(bins))
    for t in range(len(bins)):
        facing[t] = is_day[t] & (cosine[bins[t]] > 0)
    for k in range(len(shape)):
        size, into, weight, gate = shape[k], light[row[k]], weights[k], facing if gated[k] else always
        for t in range(len(bins) if size else 0):
            into[t] += size * weight[t] * gate[t]
    for t in range(len(bins)):
        light[0, t] = max(light[0, t], 0)


@kernel
def mean_shares(
    keep: Array, lost: Array, leafy: Array, opacity: Array, view: Array, sun_passes: Array, rest_passes: Array
) -> tuple[Array, Array]:
    """The share that arrives in each month, over the modules: of each bin, and of each other row."""
    bins = len(sun_passes)
    hard, soft = np.zeros(bins), np.zeros(bins)
    sun, rest = np.empty((bins, MONTHS)), np.zeros((len(rest_passes), MONTHS))
    for m in keep:
        for b in range(bins):
            hard[b] += lost[m, b]
        for b in range(bins if len(leafy) else 0):
            soft[b] += min(leafy[m, b], 1 - lost[m, b])
        for k in range(len(rest)):
            for month in range(MONTHS):
                rest[k, month] += view[m, k, month] * rest_passes[k] / len(keep)
    for b in range(bins):
        for month in range(MONTHS):
            sun[b, month] = (len(keep) - hard[b] - soft[b] * opacity[month]) * (sun_passes[b] / len(keep))
    return sun, rest


@kernel
def by_hour(
    light: Array, bins: Array, month: Array, hour: Array, hours: Array, sun: Array, rest: Array, count: int
) -> Array:
    """The W/m² that arrive in each hour, given the shares from `mean_shares`."""
    total = np.zeros(count)
    for t in range(len(bins)):
        now = np.uint64(month[t])
        value = light[0, t] * sun[np.uint64(bins[t]), now]
        for k in range(len(rest)):
            value += light[k + 1, t] * rest[k, now]
        total[np.uint64(hour[t])] += value * hours[t]
    return total


@kernel
def by_bin(
    light: Array, bins: Array, month: Array, hour: Array, hours: Array, factor: Array, count: int
) -> tuple[Array, Array]:
    """kWh/m² times each hour's factor, by month: in each bin, and in each other row."""
    sun, rest = np.zeros((count, MONTHS)), np.zeros((len(light) - 1, MONTHS))
    for t in range(len(bins)):
        now, weight = np.uint64(month[t]), hours[t] * factor[np.uint64(hour[t])] * 1e-3
        sun[np.uint64(bins[t]), now] += light[0, t] * weight
        for k in range(len(rest)):
            rest[k, now] += light[k + 1, t] * weight
    return sun, rest


@kernel
def received(
    keep: Array,
    lost: Array,
    leafy: Array,
    opacity: Array,
    view: Array,
    sun_passes: Array,
    rest_passes: Array,
    sun: Array,
    rest: Array,
) -> Array:
    """What each module gets in each month, of the sums from `by_bin`."""
    unshaded, total = np.zeros(MONTHS), np.empty((len(keep), MONTHS))
    for b in range(len(sun)):
        for month in range(MONTHS):
            unshaded[month] += sun[b, month] * sun_passes[b]
    for place, m in enumerate(keep):
        own = unshaded.copy()
        for b in range(len(sun)):
            hard = lost[m, b]
            soft = min(leafy[m, b], 1 - hard) if len(leafy) else 0.0
            if hard or soft:
                for month in range(MONTHS):
                    own[month] -= sun[b, month] * sun_passes[b] * (hard + soft * opacity[month])
        for month in range(MONTHS):
            for k in range(len(rest)):
                own[month] += view[m, k, month] * rest[k, month] * rest_passes[k]
            total[place, month] = max(own[month], 0)
    return total
