"""How log Π_j Γ(x + offsets[j])^powers[j] changes from `origin` to `x`, without cancellation.

The powers sum to 0, and the product decays like x^-τ. With `offsets` a column in falling order,
the change is ``pair_powers(powers) @ pair_changes(...) + τ * power_law(...)``.

The caller supplies the functions that rounding makes delicate. ``log_ratio(r, r - 1)`` is log r,
``deviance(a, b, a - b)`` is `summation.deviance`, and `remainder` is
`summation.log_gamma_remainder`.
"""

from capest.formulas._numbers import Function, Number, closed_form


@closed_form
def pair_powers(powers: Number) -> Number:
    """The power of each ratio Γ(x + offsets[j + 1]) / Γ(x + offsets[j]) in the product."""
    return -powers.cumsum(axis=0)[:-1]


@closed_form
def power_law(x: Number, origin: Number, largest: Number, log_ratio: Function) -> Number:
    """The change in -log(x + largest), where `largest` is the first offset."""
    return -log_ratio((x + largest) / (origin + largest), (x - origin) / (origin + largest))


@closed_form
def pair_changes(
    x: Number, origin: Number, offsets: Number, log_ratio: Function, remainder: Function
) -> Number:
    """The change in the logarithm of each of those ratios, less its share of the power law.

    Its rounding error may be 1e-16 times an offset.
    """

    def level(x: Number) -> Number:
        z = x + offsets
        each = remainder(z) + z * log_ratio(z / z[0], (offsets - offsets[0]) / z[0])
        return each[1:] - each[:-1]

    return level(x) - level(origin)


@closed_form
def stable_pair_changes(
    x: Number,
    origin: Number,
    offsets: Number,
    log_ratio: Function,
    remainder: Function,
    deviance: Function,
    if_near: Function,
) -> Number:
    """`pair_changes` for large offsets, in which what nearly cancels does so before it is rounded.

    ``if_near(step, near, far)`` picks one of two forms. Either is exact; the first keeps its
    digits for a small step, and the second for a large one.
    """
    high, low = offsets[:-1], offsets[1:]
    largest = offsets[0]
    gap = low - high
    step = (x - origin) / (origin + high)
    stretch = (x + high) / (origin + high)

    # Near the origin, x + low is measured against its own value there; far off, against x + high.
    reference = if_near(step, stretch * (origin + low), x + high)
    deviance_at_x = deviance(x + low, reference, gap * if_near(step, -step, 1))
    at_origin_if_near = deviance(origin + high, origin + low, -gap)
    at_origin_if_far = deviance(origin + low, origin + high, gap)
    at_origin = if_near(step, step, 1) * if_near(step, at_origin_if_near, at_origin_if_far)
    deviance_term = deviance_at_x - at_origin

    remainders = remainder(x + offsets) - remainder(origin + offsets)
    stirling_term = remainders[1:] - remainders[:-1]
    power_term = gap * log_ratio(stretch / stretch[0], (largest - high) * step / (x + largest))
    return stirling_term + deviance_term + power_term
