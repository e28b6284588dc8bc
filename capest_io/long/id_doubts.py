"""Does each identifier stand for one item, the same in every list? If in doubt, a question."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import chain

import numpy as np

from capest_io import cells, names
from capest_io.long.entries import Entries
from capest_io.long.fields import is_bare
from capest_io.options import Options
from capest_io.spelling import spell
from capest_io.table import Column, first_places

_STAND_IN = re.compile(r"\D+|0+|-9+|9{3,}|-1")
_WORDS = (
    *("unk", "unkn", "unid", "unread", "unreadable", "escaped", "lost", "lost tag", "new"),
    *("empty", "sprung"),  # of a trap
)
_FOR_UNKNOWN = {spell(word) for word in _WORDS for spell in (str.lower, str.upper, str.capitalize)}
_NINES = {"9999", "99999", "999999", "-9", "-99", "-999", "-9999"}
_BETWEEN_CODES = re.compile(r"(?:[,;\s]|\bOR\b)+")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DATE = re.compile(rf"(?i)\b(\d\d? {_MONTH}|{_MONTH} \d\d?)(,? \d{{4}})?\b")


def check_no_stand_ins(found: Entries, options: Options) -> None:
    """``UNK`` or ``9999`` among real identifiers would be one item, found again and again."""
    if set(found.matches.keys) == {"identifier"}:
        _check_repeats_in_a_list(found, found.matches.keys["identifier"])
        if options.id_column is None or len(found.tables) == 1:
            _check_usual_stand_ins(found, found.matches.keys["identifier"])


def _check_repeats_in_a_list(found: Entries, ids: list[str]) -> None:
    if not (repeats := found.repeats()).any():
        return
    items = found.matches.items
    repeated = np.bincount(items, repeats)
    usual = np.median(repeated[repeated > 0]) if (repeated > 0).mean() > 0.2 else 0
    numbered = _have_digits(ids)
    for item in np.argsort(-repeated)[:5] if len(numbered) >= 10 else ():
        id_ = ids[record := int((items == item).argmax())]
        if repeated[item] <= 3 * usual or not _STAND_IN.fullmatch(id_):
            continue
        # Numbering may start at 0, or run past 999.
        unlike = str(int(id_) + 1) not in ids if id_.isdecimal() else np.mean(numbered) >= 0.8
        # One repeat in a list of its own is only a duplicate.
        if unlike and repeated[item] > (len(found.tables) > 1):
            found.fail(
                record,
                "repeats within a list, and is unlike the other identifiers. If it stands for any "
                "that is unknown, write NA there; if it is one item, delete its repeats",
            )


def _check_usual_stand_ins(found: Entries, ids: list[str]) -> None:
    """The commonest stand-ins are doubtful even if they occur only once in each list."""
    for id_ in sorted((_FOR_UNKNOWN | _NINES).intersection(ids)):
        # 9999 may be an identifier, among other numbers that are as long and have its sign.
        like_it = re.compile(rf"{'-' * ('-' in id_)}[0-9]{{{len(id_.lstrip('-'))},}}")
        if id_ in _NINES and any(other != id_ for other in filter(like_it.fullmatch, ids)):
            continue
        numbered = _have_digits(ids, but=id_)
        if ids.count(id_) > 1 and len(numbered) >= 10 and np.mean(numbered) >= 0.8:
            way_out = f"set {found.as_they_stand}" if found.tables[1:] else "give it another name"
            found.fail(
                ids.index(id_),
                "is in several lists, and is unlike the other identifiers. If it stands for any "
                f"that is unknown, write NA there; if it is one item, {way_out}",
            )


def _have_digits(ids: list[str], but: str = "") -> list[bool]:
    """For each different identifier among the first few thousand, whether it has a digit."""
    return [bool(re.search(r"\d", id_)) for id_ in set(ids[:5000]) - {but, ""}]


def check_identifiers(found: Entries, options: Options) -> None:
    """Identifiers that nobody chose may be only each file's own, or more than identifiers."""
    bare = all(map(is_bare, found.fields))
    if options.id_column is not None or not bare or set(found.matches.keys) != {"identifier"}:
        return
    ids, others = [fields["identifier"] for fields in found.fields], found.unused()
    if all(others) and all(column.numbers_the_rows for column in ids):
        raise ValueError(
            f"{ids[0].label} only numbers the rows of each list. Say which column holds the "
            f"identifiers, as in {spell('id_column', others[0][0].handle)}"
        )
    if ids[0].words == "name" and others[0] and len({len(columns) for columns in others}) == 1:
        _check_no_namesakes(found, others)
    for rival in (c for c in others[0] if c.named(names.ID, names.ITEM, names.NUMBERED)):
        namesakes = [c for columns in others for c in columns if c.words == rival.words]
        if len(namesakes) == len(ids) and not all(c.numbers_the_rows for c in namesakes):
            _check_rival(found, ids[0], namesakes)
    if parted := [line for column in ids for line in filter(_BETWEEN_CODES.search, column.sample)]:
        if any(map(_codes, parted)):
            _check_one_on_a_line(found, _codes, lambda whole: 3 * whole)
        if all(map(_starts_with_identifiers, ids)):
            _check_one_on_a_line(found, _first_part, lambda whole: max(whole, 2))


def _check_no_namesakes(found: Entries, others: list[list[Column]]) -> None:
    repeats = found.repeats()
    for columns in zip(*others, strict=True):
        values = np.concatenate([column.codes for column in columns])
        if (namesakes := repeats & ~found.repeats(values)).any():
            found.fail(
                int(namesakes.argmax()),
                f"is twice in its list, with two values in {columns[0].label}. If these are two "
                f"items, tell their names apart in every list; if not, set {found.as_they_stand}",
            )


def _check_one_on_a_line(
    found: Entries, split: Callable[[str], list[str]], by_chance: Callable[[int], int]
) -> None:
    """A line with a date, a remark or a row number beside its identifier seldom matches."""
    ids = [fields["identifier"] for fields in found.fields]
    lines = _shared(column.each(str) for column in ids)
    parts = _shared(chain.from_iterable(map(split, column.each(str))) for column in ids)
    parts -= set(chain.from_iterable(map(split, lines)))
    if len(parts) > by_chance(len(lines)):
        raise ValueError(
            f"few lines or none are in two lists, but {cells.shown(min(parts))} is within a line "
            "of each. Put one identifier on each line, and nothing else; if the whole line is "
            f"the identifier, set {found.as_they_stand}"
        )


def _check_rival(found: Entries, chosen: Column, namesakes: list[Column]) -> None:
    """Each register may have its own case numbers, which then coincide only by chance."""
    values = np.concatenate([column.each(cells.identifier) for column in namesakes]).tolist()
    shared = _shared(column.each(cells.identifier) for column in namesakes)
    firsts, items = first_places(values), found.matches.items
    joined = np.fromiter(map(shared.__contains__, values), bool) & (firsts < np.arange(len(values)))
    by_both = items[joined] == items[firsts[joined]]
    # Names may coincide too. But where the identifiers are right, they seldom join two names.
    unsupported = not found.disagreement(found.places) or found.disagreement(firsts) > 0.5
    if len(by_both) and by_both.mean() < 0.5 and unsupported:
        rival = namesakes[0]
        raise ValueError(
            f"{chosen.label} and {rival.label} would match different records. Set "
            f"{spell('id_column', rival.handle)} or {spell('id_column', chosen.handle)}"
        )


def _codes(line: str) -> list[str]:
    """The parts of a line that holds only numbers, codes and dates, unlike ``Lee 2001``."""
    parts = list(filter(None, _BETWEEN_CODES.split(_DATE.sub("", line))))
    return parts if all(re.search(r"\d", part) for part in parts) else []


def _first_part(line: str) -> list[str]:
    return _BETWEEN_CODES.split(line, maxsplit=1)[:1]


def _starts_with_identifiers(column: Column) -> bool:
    """Whether each line starts with a code that nearly no other line has, as ``T17 pond`` does."""
    firsts = [part for line in column.sample for part in _first_part(line)]
    return all(re.search(r"\d", part) for part in firsts) and len(set(firsts)) > 0.9 * len(firsts)


def _shared(lists: Iterable[Iterable[str]]) -> set[str]:
    """The values that occur once in each of two lists, as an identifier would."""
    once = Counter(v for values in lists for v, n in Counter(values).items() if v and n == 1)
    return {value for value, times in once.items() if times > 1}
