"""Slow sums in 50-digit arithmetic, which share nothing with capest's but the proved formulas."""

from functools import cache

import mpmath as mp
import numpy as np

mp.mp.dps = 50
HEAD = 200
GAUSS = list(zip(*np.polynomial.legendre.leggauss(16), strict=True))


def two_list_term(n_a, n_b, n_ab, factor):
    """WK 10 times `factor`, a function of the total."""
    n = n_a + n_b - n_ab

    def term(x):
        above = mp.loggamma(x + n_a - n_ab + 1) + mp.loggamma(x + n_b - n_ab + 1)
        return mp.exp(above - mp.loggamma(x + 1) - mp.loggamma(x + n + 1)) * factor(mp.mpf(x) + n)

    return cache(term)


def total(term, last, cuts):
    """The sum of `term` from 0 to `last`. The integral over the smooth part is split at `cuts`."""
    head = mp.fsum(term(mp.mpf(x)) for x in range(int(min(last + 1, HEAD))))
    if last < HEAD:
        return head
    low, high = mp.mpf(HEAD) - 0.5, mp.mpf(last) + 0.5
    edges = [mp.log(e) for e in (low, *sorted(mp.mpf(c) for c in cuts if low < c < high), high)]
    for a, b in zip(edges, edges[1:], strict=False):
        points = [(mp.exp((a + b + s * (b - a)) / 2), w) for s, w in GAUSS]
        head += mp.fsum(w * x * term(x) for x, w in points) * (b - a) / 2

    def correction(y):
        near, far = term(y + 0.5) - term(y - 0.5), term(y + 1.5) - term(y - 1.5)
        return -near / 24 + 17 * (far - 3 * near) / 5760

    return head + correction(high) - correction(low)


def to_infinity(term, cuts, end=10**30):
    """The whole sum. The power of the far tail is measured, not taken from a formula."""
    power = mp.log(term(mp.mpf(end)) / term(mp.mpf(2 * end)), 2)
    return total(term, end, cuts) + term(mp.mpf(end)) * end / (power - 1)


def cuts_for(distribution):
    """Cuts that resolve the bulk. They steer the integration only, and cannot bias it."""
    tails = 10.0 ** -np.array([20, 15, 11, 8, 5, 3, 1.5, 0.6])
    bulk = np.concatenate([distribution.ppf(tails), distribution.isf(tails)])
    return [*np.geomspace(HEAD, 1e8, 14), *np.geomspace(3e8, 1e30, 17), *np.unique(bulk)]
