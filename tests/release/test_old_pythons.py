"""What works on a recent Python, and goes wrong in silence on one that we support."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FOLDERS = [*ROOT.glob("capest*"), ROOT / "derivations", ROOT / "notebooks", ROOT / "tools"]
# A closing brace may end a group too: the one that an f-string puts in its place.
POSSESSIVE_GROUP = re.compile(r"[)}](?:[*+?]|\{+[0-9,]+\}+)\+")


@pytest.mark.parametrize("pattern", ["(?:ab)*+", "(a|b)++", "(a)?+", "(a){1,3}+", "{PART}*+"])
def test_a_possessive_repeat_of_a_group_is_noticed(pattern):
    assert POSSESSIVE_GROUP.search(pattern)


def test_no_pattern_repeats_a_group_possessively():
    """Debian 12's Python 3.11.2 mismatches these (CPython's gh-100061 and gh-106052).

    An atomic group, ``(?>(?:...)*)``, means the same and works.
    """
    sources = [path for folder in FOLDERS for path in folder.rglob("*.py")]
    found = [path.name for path in sources if POSSESSIVE_GROUP.search(path.read_text("utf-8"))]
    assert len(sources) > 100
    assert found == []
