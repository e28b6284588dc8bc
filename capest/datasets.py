"""Published counts, each with its citation and, where it is known, the true size.

The tables of lists and frequencies were read from the R package or public repository named in
`read_from`. Citations are as that source gives them: the original papers were not opened. Where a
language model made the table from the source's records, `read_from` says so. The tables
themselves are in ``datasets.toml``, beside this module.

Examples
--------
>>> import capest
>>> capest.many_lists(capest.datasets.spina_bifida.counts).total.median()
732.0
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn


@dataclass(frozen=True, kw_only=True)
class Study:
    """Where a table comes from. `true_size` is None unless the population was counted."""

    title: str
    citation: str
    read_from: str
    true_size: int | None = None


@dataclass(frozen=True, kw_only=True)
class ListStudy(Study):
    """Overlapping lists: `counts` maps each history, in the order of `lists`, to its count."""

    lists: tuple[str, ...]
    counts: Mapping[str, int]

    @property
    def observed(self) -> int:
        """The number on at least one list."""
        return sum(self.counts.values())

    @property
    def pair(self) -> tuple[int, int, int]:
        """``(n_a, n_b, n_ab)`` of a study with two lists, for `capest.two_lists`."""
        if len(self.lists) != 2:
            raise ValueError(f"pair needs two lists; this study has {len(self.lists)}")
        both = self.counts["11"]
        return self.counts["10"] + both, self.counts["01"] + both, both


@dataclass(frozen=True, kw_only=True)
class FrequencyStudy(Study):
    """Repeated samples: ``frequencies[k - 1]`` individuals were seen exactly k times."""

    frequencies: tuple[int, ...]

    @property
    def observed(self) -> int:
        """The number seen at least once."""
        return sum(self.frequencies)


class _ReadOnly(dict[str, int]):
    """Unlike a mapping proxy it pickles, so that a study's counts can go to another process."""

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("published counts cannot be changed; change a copy, such as dict(counts)")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, int]]]:
        return _ReadOnly, (dict(self),)


_TABLES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _lists(name: str) -> ListStudy:
    fields = dict(_TABLES[name])
    pairs = [entry.split(":") for entry in fields.pop("counts").split()]
    counts = _ReadOnly({history: int(count) for history, count in pairs})
    return ListStudy(lists=tuple(fields.pop("lists")), counts=counts, **fields)


def _frequencies(name: str) -> FrequencyStudy:
    fields = dict(_TABLES[name])
    return FrequencyStudy(frequencies=tuple(fields.pop("frequencies")), **fields)


may = _lists("may")
spoor = _lists("spoor")
chao_male = _lists("chao_male")
chao_female = _lists("chao_female")
chao_combined = _lists("chao_combined")
spina_bifida = _lists("spina_bifida")
hepatitis_a = _lists("hepatitis_a")
kosovo = _lists("kosovo")
rome_hiv = _lists("rome_hiv")
congenital = _lists("congenital")
uk_five = _lists("uk_five")
uk_six = _lists("uk_six")
netherlands_five = _lists("netherlands_five")
netherlands_six = _lists("netherlands_six")
new_orleans = _lists("new_orleans")
western_us = _lists("western_us")
australia = _lists("australia")
scotland = _lists("scotland")
brussels = _lists("brussels")
budapest = _lists("budapest")
gaza = _lists("gaza")
peru = _lists("peru")
appendicitis_screening = _lists("appendicitis_screening")
gambling_search = _lists("gambling_search")
proofreading = _lists("proofreading")
taxis = _frequencies("taxis")
cottontails = _frequencies("cottontails")
golf_tees = _frequencies("golf_tees")
hares = _frequencies("hares")
voles = _frequencies("voles")
