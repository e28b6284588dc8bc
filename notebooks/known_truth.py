"""Real cases whose answer is known, and the rule that chooses the hidden factor's defaults on them.

The cases follow Binette and Steorts (2022): keep the items on one reference list, hide those that
are on no other, and estimate them from the remaining lists.
"""

import csv
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

import capest
from capest._distributions.mixture.mixing import MixingDistribution
from capest._distributions.mixture.posterior import PoissonMixture
from capest._estimators.hidden.base_models import base_model
from capest._estimators.histories import as_counts
from capest._estimators.log_linear.shrunk import fit_shrunk
from capest._estimators.log_linear.terms import MOST_LOG_LINEAR_LISTS
from capest.formulas.hidden_dependence import log_factor_sd

TABLES = (
    *("spina_bifida", "hepatitis_a", "brussels", "budapest", "gaza", "peru"),
    *("uk_five", "netherlands_five", "australia", "kosovo", "rome_hiv", "congenital", "scotland"),
    *("proofreading", "appendicitis_screening", "gambling_search"),
)
FEWEST_SEEN = 30
CAP = 1000  # a limit counts as at most this many times the number seen

# What the rule chooses among. A base is for three lists or more, and has no saturated model.
FACTORS = (1, 1.5, 2, 3, 4)
SPREADS = (2, 3, 5, 7, 10, 15, 20)
ALLOWANCE = 1  # how far a wider spread's log probability may fall below the best
BASES = ("weights 1/2^K", "weights 2/2^K", "shrunk log-linear")


@dataclass(frozen=True)
class Case:
    """The items on list number `reference` of a table, as the other lists saw them."""

    table: str
    reference: int
    counts: dict[str, int]
    missed: int

    @property
    def seen(self) -> int:
        return sum(self.counts.values())

    @property
    def lists(self) -> int:
        return len(next(iter(self.counts)))


class Choice(NamedTuple):
    base: str
    factor: float
    spread: float


def cases(tables: Iterable[str] = TABLES, *, pairs: bool = False) -> list[Case]:
    """Every case with enough seen. With `pairs`, the other lists are taken two at a time."""
    found = []
    for name in tables:
        study = getattr(capest.datasets, name)
        for reference in range(len(study.lists)):
            on_it = {h: n for h, n in study.counts.items() if n and h[reference] == "1"}
            others = [i for i in range(len(study.lists)) if any(h[i] == "1" for h in on_it)]
            others = [i for i in others if i != reference]
            for kept in combinations(others, 2) if pairs else [tuple(others)]:
                counts: Counter[str] = Counter()
                for history, count in on_it.items():
                    counts["".join(history[i] for i in kept)] += count
                missed = counts.pop("0" * len(kept), 0)
                if counts.total() >= FEWEST_SEEN and len(kept) >= 2:
                    found.append(Case(name, reference + 1, dict(counts), missed))
    return found


def recorded(package: str, among: Iterable[Case]) -> np.ndarray:
    """An R package's estimate of the number missed and its limits, a row for each case."""
    lines = Path(__file__).with_name("recorded_results.csv").read_text("utf-8").splitlines()
    rows = csv.reader(line for line in lines if not line.startswith("#"))
    totals = {(table, place): numbers for table, place, name, *numbers in rows if name == package}
    return np.array([np.array(totals[c.table, str(c.reference)], float) - c.seen for c in among])


def answer(missed: capest.Distribution) -> list[float]:
    return [missed.median(), *missed.interval()]


def judge(answers: np.ndarray, among: Sequence[Case]) -> dict[str, np.ndarray]:
    """For each case: whether its interval held, and its width and score in log(missed + 1).

    The score is the width, plus 40 times the distance by which the truth lies outside.
    """
    seen, truth = np.array([(case.seen, case.missed) for case in among]).T
    middle, low, high = np.log1p(np.clip(np.transpose(answers), 0, (CAP - 1) * seen))
    truth = np.log1p(truth)
    outside = np.maximum(low - truth, 0) + np.maximum(truth - high, 0)
    width = high - low
    return {
        "held": outside == 0,
        "width": width,
        "score": width + 40 * outside,
        "error": np.abs(middle - truth),
    }


class Calibration:
    """The rule: of the choices that make the true numbers nearly most probable, take the widest.

    The best fit to a few tables is too sure of itself on the next. All the cases have two lists,
    or none has.
    """

    def __init__(self, among: Sequence[Case]) -> None:
        self.cases = among
        bases = BASES if among[0].lists > 2 else ("Webster and Kemp",)
        self.choices = [Choice(b, f, s) for b, s, f in product(bases, SPREADS, FACTORS)]
        self._means = [{base: _poisson_mean(case, base) for base in bases} for case in among]
        chances = [
            [_posterior(means[base], *prior).pmf(case.missed) for base, *prior in self.choices]
            for case, means in zip(among, self._means, strict=True)
        ]
        self.log_chances = np.log(np.maximum(chances, 1e-300))

    def choose(self, without: str | None = None, allowance: float = ALLOWANCE) -> Choice:
        """The rule's choice on every table but one."""
        fits = self.log_chances[[case.table != without for case in self.cases]].sum(axis=0)
        near = np.flatnonzero(fits >= fits.max() - allowance)
        return self.choices[max(near, key=lambda i: (self.choices[i].spread, fits[i]))]

    def answers(self, choices: Iterable[Choice]) -> np.ndarray:
        """Each case's median and 95% limits, under its own choice."""
        each = zip(self._means, choices, strict=True)
        return np.array([answer(_posterior(mean[base], *prior)) for mean, (base, *prior) in each])

    def left_out(self, allowance: float = ALLOWANCE) -> np.ndarray:
        """Each case's answer, under the choice that the rule makes without that case's table."""
        return self.answers(self.choose(case.table, allowance) for case in self.cases)


def _poisson_mean(case: Case, base: str) -> MixingDistribution:
    """The base model's fit, which is the slow part, and the same for every factor."""
    counts = as_counts(case.counts, "a case", MOST_LOG_LINEAR_LISTS)
    if base == "shrunk log-linear":
        return fit_shrunk(counts).mixing
    weight = {"weights 1/2^K": 1, "weights 2/2^K": 2}.get(base)
    return base_model(counts, weight and weight / 2**case.lists, None).mixing


def _posterior(mean: MixingDistribution, factor: float, spread: float) -> capest.MixedPoisson:
    """What `hidden_dependence` gives for this factor and spread."""
    sigma = log_factor_sd(spread, ndtri(0.975), np.log)
    return capest.MixedPoisson(PoissonMixture(mean, np.log(factor), sigma))
