"""Results are data: they pickle, and cross to other processes."""

import copy
import pickle
from multiprocessing import get_context

import pytest
from scipy import stats

import capest
from capest import datasets

SPINA = datasets.spina_bifida.counts
MAKERS = {
    "closed form": lambda: capest.two_lists(177, 265, 171),
    **{
        f"{prior} prior": lambda prior=prior: capest.two_lists(50, 40, 12, size_prior=prior)
        for prior in ("flat", "jeffreys", "inverse-square")
    },
    "frozen prior": lambda: capest.two_lists(50, 40, 12, size_prior=stats.nbinom(3, 0.01)),
    "power prior": lambda: capest.two_lists(50, 40, 12, size_prior=stats.zipf(2, loc=9)),
    "listed prior": lambda: capest.many_lists(
        SPINA, size_prior=stats.rv_discrete(values=([700, 800], [0.5, 0.5]))
    ),
    "made prior": lambda: capest.two_lists(
        50, 40, 12, size_prior=stats.make_distribution(stats.poisson)(mu=150)
    ),
    "many lists": lambda: capest.many_lists(datasets.hepatitis_a.counts),
    "sensitivity": lambda: capest.many_lists(SPINA).sensitivity(),
    "fit": lambda: capest.repeated_samples(datasets.hares.frequencies),
    "captures": lambda: capest.read(SPINA),
    "report": lambda: capest.estimate(SPINA, level=0.8),
}


@pytest.mark.parametrize("name", MAKERS)
def test_a_result_survives_pickling_before_and_after_use(name):
    result = MAKERS[name]()
    unused = pickle.dumps(result)
    shown = result.to_dict(), str(result)
    for twin in (pickle.loads(unused), pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert (type(twin), twin.to_dict(), str(twin)) == (type(result), *shown)


def test_a_pool_of_fresh_processes():
    with get_context("spawn").Pool(1) as pool:
        (two,) = pool.starmap(capest.two_lists, [(177, 265, 171)])
        many = pool.apply(capest.many_lists, [SPINA])
        assert pool.apply(two.missed.sf, [1000]) == two.missed.sf(1000) > 0
        with pytest.raises(capest.ImproperPosteriorError, match="inverse-square"):
            pool.apply(capest.two_lists, (21, 19, 1), {"search": "fixed"})
    assert (two.missed.interval(), many.given("[1,23]").total.median()) == ((0, 10), 731)


def test_published_counts_pickle_and_stay_read_only():
    study = pickle.loads(pickle.dumps(datasets.spina_bifida))
    assert study == datasets.spina_bifida
    with pytest.raises(TypeError, match="cannot be changed"):
        study.counts["111"] = 0
    assert (study.counts | {"111": 0})["111"] == 0 != study.counts["111"]
