"""A prior of SciPy's newer kind is recognised by how it behaves."""

import numpy as np
import pytest
from scipy import stats

import capest

FAMILIES = [
    (stats.nbinom, {"n": 3, "p": 0.01}),
    (stats.binom, {"n": 3 * 10**6, "p": 1e-4}),
    (stats.geom, {"p": 0.01}),
    (stats.logser, {"p": 0.999}),
    (stats.zipf, {"a": 1.5}),
    (stats.yulesimon, {"alpha": 0.7}),
    (stats.betanbinom, {"n": 5, "a": 2, "b": 40}),
    (stats.randint, {"low": 0, "high": 10**9}),
]


@pytest.mark.parametrize(("family", "parameters"), FAMILIES, ids=lambda f: getattr(f, "name", ""))
def test_the_newer_kind_gives_the_frozen_answer(family, parameters):
    newer = stats.make_distribution(family)(**parameters)
    ours = capest.two_lists(50, 40, 3, size_prior=newer).total
    frozen = capest.two_lists(50, 40, 3, size_prior=family(**parameters)).total
    assert (ours.tail_exponent, ours.interval()) == (frozen.tail_exponent, frozen.interval())


@pytest.mark.parametrize(
    "prior", [stats.Normal(mu=1e6, sigma=1), stats.Uniform(a=100, b=100.2), stats.Binomial]
)
def test_a_continuous_prior_is_refused(prior):
    with pytest.raises(ValueError, match="SciPy discrete"):
        capest.two_lists(50, 40, 3, size_prior=prior)


class GeometricAtFirst:
    """Of the newer kind, with a geometric distribution's parameter and first values."""

    p = 0.01

    def support(self):
        return 1, np.inf

    def logpmf(self, k):
        return np.where(k < 50, stats.geom.logpmf(k, self.p), np.where(k == 400, -0.49, -np.inf))

    def logpdf(self, x):
        return -np.inf


def test_a_look_alike_is_not_taken_for_scipys_own():
    with pytest.raises(ValueError, match="not one of SciPy's own"):
        capest.two_lists(21, 19, 1, size_prior=GeometricAtFirst())
