"""Repeated samples: the closed forms of the beta-binomial note, whose drafts are BU and BC.

``frequencies[k - 1]`` individuals were seen in exactly k of the ``T = len(frequencies)`` samples.
`log` and `log1p` are supplied by the caller: NumPy's for numbers, SymPy's for symbols.

The body of each loop is a ``next_`` function, so that a derivation can call it at a symbolic j and
T, and prove the loop for every T by induction.
"""

from collections.abc import Sequence
from inspect import unwrap

from capest.formulas._numbers import Function, Number, closed_form


@closed_form
def simple_estimates(seen: Number, samples: Number) -> tuple[Number, Number]:
    """Two estimates of one individual's inclusion probability; the second is never 0 (BC 1)."""
    return seen / samples, (1 + seen) / (1 + samples)


@closed_form
def posterior_mean(seen: Number, samples: Number, alpha: Number, beta: Number) -> Number:
    """The mean inclusion probability of an individual seen so many times (BC section 1)."""
    return (alpha + seen) / (alpha + beta + samples)


@closed_form
def mean_sample_size(frequencies: Sequence[Number]) -> Number:
    """The number of sightings, divided by the number of samples."""
    return sum(k * count for k, count in enumerate(frequencies, 1)) / len(frequencies)


@closed_form
def constraint_total(mean_size: Number, alpha: Number, beta: Number) -> Number:
    """The total for which the expected size of a sample is `mean_size` (BC 2)."""
    return mean_size * (alpha + beta) / alpha


@closed_form
def beta_from_ratio(alpha: Number, ratio: Number) -> Number:
    """β in Variant 1, whose second parameter is q = β / α (BC 4)."""
    return ratio * alpha


@closed_form
def ratio_from_total(total: Number, mean_size: Number) -> Number:
    """q in Variant 2, whose second parameter is the number missed (BC 7)."""
    return total / mean_size - 1


@closed_form
def next_tallies(
    seen_more: Number, seen_at_most: Number, frequency: Number
) -> tuple[Number, Number]:
    """How many were seen more than k - 1 times, and how many were not, from the same for k.

    `frequency` is the number seen exactly k times. This is one step of `tallies`.
    """
    return seen_more + frequency, seen_at_most - frequency


@closed_form
def tallies(frequencies: Sequence[Number]) -> tuple[list[Number], list[Number]]:
    """For j = 0 to T - 1, how many were seen more than j times, and missed more than j times."""
    seen_more, missed_more = [], []
    more, at_most = 0, sum(frequencies)
    for frequency in reversed(frequencies):
        more, at_most = _next_tallies(more, at_most, frequency)
        seen_more.append(more)
        missed_more.append(at_most)
    return seen_more[::-1], missed_more


@closed_form
def next_first_sighting(chance: Number, j: Number, alpha: Number, beta: Number) -> Number:
    """Entry j of `first_sightings`, from the `chance` at entry j - 1."""
    return chance * (beta + (j - 1)) / (alpha + beta + j)


@closed_form
def first_sightings(samples: int, alpha: Number, beta: Number) -> list[Number]:
    """The chance of being first seen in each sample, relative to that for the first sample.

    Their sum replaces the difference of two huge products in BC 3, and cannot cancel or overflow.
    """
    chances = [1]
    for j in range(1, samples):
        chances.append(_next_first_sighting(chances[-1], j, alpha, beta))
    return chances


@closed_form
def horvitz_thompson(observed: Number, samples: int, alpha: Number, beta: Number) -> Number:
    """The number seen, divided by the chance of being seen at all."""
    return observed * (alpha + beta) / alpha / sum(first_sightings(samples, alpha, beta))


@closed_form
def initial_log_likelihood(
    observed: Number, samples: Number, ever_seen: Number, log: Function
) -> Number:
    """The running sum of `log_likelihood` before step 1. `ever_seen` sums `first_sightings`."""
    return observed * log(samples / ever_seen)


@closed_form
def next_log_likelihood(
    value: Number,
    j: Number,
    seen_more: Number,
    observed: Number,
    samples: Number,
    alpha: Number,
    beta: Number,
    log: Function,
) -> Number:
    """The running sum of `log_likelihood` after step j, from its `value` before.

    j runs from 1 to T - 1, and `seen_more` of the `observed` were seen more than j times.
    """
    # Each factor above the line is paired with one below it, so the logarithms stay small.
    hit = (alpha + j) / (alpha + beta + j) * (samples - j) / (j + 1)
    miss = (beta + (samples - 1 - j)) / (alpha + beta + j)
    return value + seen_more * log(hit) + (observed - seen_more) * log(miss)


@closed_form
def log_likelihood(
    frequencies: Sequence[Number], alpha: Number, beta: Number, log: Function
) -> Number:
    """The zero-truncated log-likelihood, binomial coefficients included (BU 4, BC 3)."""
    samples, observed = len(frequencies), sum(frequencies)
    seen_more, _ = _tallies(frequencies)
    ever_seen = sum(_first_sightings(samples, alpha, beta))
    value = initial_log_likelihood(observed, samples, ever_seen, log)
    for j in range(1, samples):
        value = _next_log_likelihood(value, j, seen_more[j], observed, samples, alpha, beta, log)
    return value


@closed_form
def next_gradient(
    sums: Sequence[Number],
    j: Number,
    seen_more: Number,
    missed_more: Number,
    observed: Number,
    first_seen: Number,
    alpha: Number,
    beta: Number,
) -> tuple[Number, Number, Number, Number]:
    """The four running `sums` of `gradient` after step j, from those before. All start at 0.

    Two become the derivatives in α and β. The others are minus the derivative in α, and the
    derivative in β, of the logarithm of entry j of `first_sightings`. Of the `observed`,
    `seen_more` were seen more than j times, `missed_more` were missed more than j - 1 times, and
    `first_seen` are expected to be first seen in sample j + 1.
    """
    by_alpha, by_beta, minus_log_by_alpha, log_by_beta = sums
    alpha_step = 1 / (alpha + beta + j)
    beta_step = (alpha + 1) / (beta + (j - 1)) * alpha_step
    minus_log_by_alpha = minus_log_by_alpha + alpha_step
    log_by_beta = log_by_beta + beta_step
    hits = seen_more * beta / (alpha + j) - (observed - seen_more)
    by_alpha = by_alpha + hits * alpha_step + first_seen * minus_log_by_alpha
    by_beta = by_beta + missed_more * beta_step - (observed - missed_more) * alpha_step
    by_beta = by_beta - first_seen * log_by_beta
    return by_alpha, by_beta, minus_log_by_alpha, log_by_beta


@closed_form
def deviance(frequencies: Sequence[Number], loglik: Number, xlogy: Function) -> Number:
    """Twice the amount by which `loglik` falls short of a perfect fit. `xlogy` is a log b."""
    observed = sum(frequencies)
    return 2 * (sum(xlogy(count, count / observed) for count in frequencies) - loglik)


@closed_form
def gradient(frequencies: Sequence[Number], alpha: Number, beta: Number) -> tuple[Number, Number]:
    """The derivatives of `log_likelihood` in α and in β (BU 5, BU 6)."""
    samples, observed = len(frequencies), sum(frequencies)
    seen_more, missed_more = _tallies(frequencies)
    chances = _first_sightings(samples, alpha, beta)
    weight = observed / sum(chances)
    sums = 0, 0, 0, 0
    for j in range(1, samples):
        sums = _next_gradient(
            sums, j, seen_more[j], missed_more[j - 1], observed, weight * chances[j], alpha, beta
        )
    by_alpha, by_beta, _, _ = sums
    return by_alpha, by_beta


# A loop's arguments are widened already, and to widen them again would cost more than the step.
_tallies, _next_tallies = unwrap(tallies), unwrap(next_tallies)
_first_sightings, _next_first_sighting = unwrap(first_sightings), unwrap(next_first_sighting)
_next_log_likelihood, _next_gradient = unwrap(next_log_likelihood), unwrap(next_gradient)


@closed_form
def ratio_gradient(
    by_alpha: Number, by_beta: Number, alpha: Number, ratio: Number
) -> tuple[Number, Number]:
    """The derivatives in α and q, from those in α and β (BC 5, BC 6)."""
    return by_alpha + ratio * by_beta, alpha * by_beta


@closed_form
def missed_gradient(by_alpha: Number, by_ratio: Number, mean_size: Number) -> tuple[Number, Number]:
    """The derivatives in α and the number missed, from those in α and q (BC 8, BC 9)."""
    return by_alpha, by_ratio / mean_size


@closed_form
def heterogeneity_slope(by_alpha: Number, by_beta: Number, alpha: Number, beta: Number) -> Number:
    """The derivative in 1 / (α + 1) at a fixed β / (α + 1), from those in α and β."""
    return -(alpha + 1) * ((alpha + 1) * by_alpha + beta * by_beta)


@closed_form
def chao(observed: Number, once: Number, twice: Number, samples: Number) -> Number:
    """Chao's lower bound on the total, under any heterogeneity. Needs ``twice > 0``."""
    return observed + (samples - 1) / samples * once**2 / (2 * twice)


@closed_form
def chao_corrected(observed: Number, once: Number, twice: Number, samples: Number) -> Number:
    """Chao's bound corrected for bias, which is finite when nobody was seen twice."""
    return observed + (samples - 1) / samples * once * (once - 1) / (2 * (twice + 1))


@closed_form
def full_log_term(
    tally: Sequence[Number],
    missed: Number,
    odds: Number,
    spread: Number,
    log: Function,
    log1p: Function,
) -> Number:
    """Term j of the log-likelihood of everyone, seen or not.

    `odds` is α / β and `spread` is the overdispersion, 1 / (α + β).
    `tally` is j, the two `tallies` at j, and the number observed.
    """
    j, seen_more, missed_more, observed = tally
    hit = odds / (1 + odds) + j * spread
    miss = 1 / (1 + odds) + j * spread
    seen_part = seen_more * log(hit) + missed_more * log(miss) - observed * log1p(j * spread)
    return seen_part - missed * log1p(odds / (1 + odds) / miss)


@closed_form
def full_mean_score(
    tally: Sequence[Number], missed: Number, odds: Number, spread: Number
) -> Number:
    """The derivative of `full_log_term` in the mean inclusion probability."""
    j, seen_more, missed_more, _ = tally
    step = j * spread
    return seen_more / (odds / (1 + odds) + step) - (missed_more + missed) / (1 / (1 + odds) + step)


@closed_form
def full_spread_score(
    tally: Sequence[Number], missed: Number, odds: Number, spread: Number
) -> Number:
    """The derivative of `full_log_term` in `spread`."""
    j, seen_more, missed_more, observed = tally
    mean = odds / (1 + odds)
    step = j * spread
    miss = 1 / (1 + odds) + step
    everyone = (missed * mean / miss - observed) / (1 + step)
    return j * (seen_more / (mean + step) + missed_more / miss + everyone)


@closed_form
def full_missed_score(j: Number, odds: Number, spread: Number, log1p: Function) -> Number:
    """The derivative of `full_log_term` in the number missed."""
    return -log1p(odds / (1 + (1 + odds) * j * spread))


@closed_form
def log_orderings(
    observed: Number, missed: Number, log: Function, log1p: Function, remainder: Function
) -> Number:
    """log(N! / x!), the rest of the log-likelihood of everyone, in a form fit for a huge x.

    `remainder` is `summation.log_gamma_remainder`.
    """
    small, large = missed + 1, missed + observed + 1
    leading = small * log1p(observed / small) + observed * (log(large) - 1)
    return leading + remainder(large) - remainder(small)


@closed_form
def orderings_slope(observed: Number, missed: Number, digamma: Function) -> Number:
    """The derivative of `log_orderings` in the number missed."""
    return digamma(missed + observed + 1) - digamma(missed + 1)


@closed_form
def far_orderings_slope(observed: Number, missed: Number, log1p: Function) -> Number:
    """`orderings_slope` where its terms would cancel. Its relative error is below 1 / (12 x²)."""
    return log1p(2 * observed / (2 * missed + 1))
