"""A program written against any release keeps working, and gets the same numbers.

Each record was made by its release's own code. Later releases may add to it, and change nothing.
"""

import json
from pathlib import Path

import observe
import pytest

import capest

RELEASES = {
    commit: json.loads((Path(__file__).parent / f"{commit}.json").read_text())
    for commit in ("dea4c29", "632c2ab")
}

# The corrections of docs/upgrading.md. The default factor for three lists or more failed on new
# studies, so these calls must give their earlier numbers when the earlier default is stated.
EARLIER_DEFAULT = {
    **{
        f"estimate {arguments}": f"estimate {arguments} --dependence 2,3"
        for arguments in (
            "titled.csv",
            "titled.csv --header-row 3 --size-prior flat --level 0.9",
            "histories.txt",
            "ducks.inp --groups 2",
            "ducks.inp --groups 2 --group 2",
            "embase.ris pubmed.nbib scopus.bib",
            "traps.csv --id-column tag --list-column night",
        )
    },
    "estimate(datasets.spina_bifida.counts)": (
        "estimate(datasets.spina_bifida.counts, dependence=(2, 3))"
    ),
    **{
        f"hidden_dependence(datasets.{name}.counts)": (
            f"hidden_dependence(datasets.{name}.counts, factor=2, spread=3)"
        )
        for name in ("hepatitis_a", "new_orleans")
    },
    "hidden_dependence({'100': 2, '010': 1, '011': 3, '110': 5, '111': 40}, spread=5)": (
        "hidden_dependence({'100': 2, '010': 1, '011': 3, '110': 5, '111': 40}, factor=2, spread=5)"
    ),
}
# This one's answer that allows for hidden dependence ignored its ceiling.
CEILING = "two 21 19 1 --size-prior uniform:8000 --level 0.8"


def differences(held, found, place=""):
    """Each place where `found` has lost or changed what is `held`."""
    if isinstance(held, dict) and isinstance(found, dict):
        for key, value in held.items():
            yield from differences(value, found.get(key, "is gone"), f"{place}/{key}")
    elif isinstance(held, list) and isinstance(found, list) and len(held) == len(found):
        for index, pair in enumerate(zip(held, found, strict=True)):
            yield from differences(*pair, f"{place}/{index}")
    elif type(held) is not type(found) or found != close(held, place):
        yield f"{place}: {held!r} became {found!r}"


def close(held, place):
    # Fits are roots, found to about nine digits; a whole number must be met exactly.
    inexact = isinstance(held, float) and not (held.is_integer() and abs(held) < 1e10)
    # The excess kurtosis is a difference from 3, and has that number's rounding error.
    rounding = 3e-12 if place.endswith("stats()/3") else 1e-300
    return pytest.approx(held, rel=1e-8, abs=rounding) if inexact else held


def recorded(part):
    """The keys that any release has recorded in this part."""
    return list(dict.fromkeys(key for release in RELEASES.values() for key in release[part]))


def assert_kept(part, key, found):
    found = observe.without_words(observe.plain(found))
    for commit, release in RELEASES.items():
        if key in release[part]:
            assert list(differences(release[part][key], found)) == [], commit


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def test_the_comparison_notices_a_change_and_allows_an_addition():
    held = {"a": [1, 2.5], "b": {"c": 4.0}}
    assert not list(differences(held, {"a": [1, 2.5], "b": {"c": 4.0, "d": 0}}))
    for changed in ({"a": [1.0, 2.5]}, {"a": [1, 2.500001]}, {"a": [1]}, {"b": {}}, {"b": 4.0}):
        assert len(list(differences(held, held | changed))) == 1


def test_names_and_flags(release):
    assert set(release["names"]) <= set(capest.__all__) <= set(dir(capest))
    for command, flags in release["flags"].items():
        assert set(observe.flags(command)) >= set(flags) != set()


def test_every_call_that_was_valid_still_is(release):
    signatures = observe.signatures()
    for name, held in release["signatures"].items():
        found = signatures[name]
        positional = [parameter for parameter in held if parameter[1] == "POSITIONAL_OR_KEYWORD"]
        assert found[: len(positional)] == positional, name
        assert all(parameter in found for parameter in held), name
        assert all(p in held or p[2] != "required" or "VAR" in p[1] for p in found), name


def test_studies(release):
    assert list(differences(release["studies"], observe.studies())) == []


@pytest.mark.parametrize("name", recorded("closed forms"))
def test_closed_forms(name):
    assert_kept("closed forms", name, observe.closed_form_value(name))


@pytest.mark.parametrize("command", recorded("commands"))
def test_commands(command):
    found = observe.command_value(EARLIER_DEFAULT.get(command, command))
    if command == CEILING:
        unbounded = observe.command_value(command.replace("--size-prior uniform:8000", ""))
        found["hidden_dependence"] = unbounded["hidden_dependence"]
    assert_kept("commands", command, found)


@pytest.mark.parametrize("expression", recorded("results"))
def test_results(expression):
    found = observe.result_value(EARLIER_DEFAULT.get(expression, expression))
    assert_kept("results", expression, found)
