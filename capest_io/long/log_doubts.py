"""Does a log's one column name the lists, and its other the items? If in doubt, a question."""

import re

import numpy as np

from capest_io import cells, names
from capest_io.columns.roles import Roles
from capest_io.long.entries import Entries
from capest_io.spelling import NAME, spell
from capest_io.table import Column, first_places

# Each group may number its animals from 1, or its occasions.
_GROUPS = re.compile(r"species|grid|site|plot|(study )?area|population|session|season|year")
_SEVERAL = re.compile(r"(?i)(both|all)( (three|\d|databases|sources|lists|reviewers))?")


def check_lists(roles: Roles, column: Column, found: Entries) -> None:
    """The values of the `column` that names the lists."""
    if not roles.given_list and column.share(cells.count) > 0.8:
        signed = column.each(lambda cell: cell[:1] == "-" and cell[1:].isdigit(), bool)
        column.parse(
            cells.count,
            "is not a number like the rest. If it names a list, set "
            f"{spell('list_column', column.handle)}",
            (found.places >= 0) & ~signed,
        )
    if losses := {f"-{name}" for name in found.lists} & set(found.lists):
        column.refuse(
            column.each(losses.__contains__, bool),
            "may mark a loss on capture, and would be a list of its own. Delete such minus signs",
        )
    if len(found.lists) > 2 and (joint := set(filter(_SEVERAL.fullmatch, found.lists))):
        column.refuse(
            column.each(joint.__contains__, bool),
            "would be a list of its own. Write the names of the lists there, as in 'A; B'",
        )
    for month in (c for c in roles.rest if c.words == "month" and column.words == "day"):
        if len(set(zip(month.codes, column.codes, strict=True))) > len(set(column.codes)):
            raise ValueError(
                f"one value of {column.label} comes in two months. Join the parts of the date "
                f"into one column, and name that with {spell('list_column', NAME)}"
            )
    too_many = len(found.lists) > max(12, len(column) / 2) or len(found.lists) == len(column) > 2
    if too_many and not roles.options.samples:
        raise ValueError(
            f"{column.label} has {len(found.lists):,} values in {len(column):,} rows, as times of "
            "day would. Give the occasion a column of its own, and name that with "
            f"{spell('list_column', NAME)}; or, if each is an occasion, set "
            f"{spell('samples', len(found.lists))}"
        )


def check_no_other_lists(roles: Roles, column: Column, found: Entries, spare: list[Column]) -> None:
    """On a field sheet the observer is only a note, and the date is the occasion."""
    if roles.given_list or not column.named(names.PERSON):
        return
    for rival in spare:
        timed = rival.named(names.MAYBE_LIST)
        known = rival.named(names.COVARIATE, names.ATTRIBUTE, names.DESCRIPTIVE)
        differs = not np.array_equal(_parts(rival), _parts(column))
        if (timed or not known) and differs and found.disagreement(rival.codes) > 0.5:
            raise two_list_columns(column, rival)


def check_no_other_items(roles: Roles, found: Entries, spare: list[Column]) -> None:
    """Items seldom repeat within a list. If these often do, they may be sites or households."""
    if roles.given_id or found.repeats().mean() < 1 / 3:
        return
    (fields,), items = found.fields, found.matches.items.max() + 1
    other = (names.COVARIATE, names.ATTRIBUTE, names.DESCRIPTIVE, names.MAYBE_LIST, names.LIST)
    for rival in spare:
        if not rival.named(*other) and max(items, 5) < rival.distinct < len(rival):
            raise two_id_columns(next(iter(fields.values())), rival)


def check_one_group(roles: Roles, found: Entries) -> None:
    """One identifier in two groups. For a species that is enough; an animal may change its site."""
    for column in roles.rest if roles.options.id_column is None else ():
        if not column.named(_GROUPS) or found.disagreement(column.codes) <= 0.2:
            continue
        at_once = found.repeats() & ~found.repeats(column.codes)
        if column.words == "species" or (at_once.sum() > 2 and column.distinct <= 6):
            handle = next(iter(found.fields[0].values())).handle
            raise ValueError(
                f"one identifier often has two values in {column.label}. Give each of those a "
                "file of its own; or, if the identifiers are right, set "
                f"{spell('id_column', handle)}"
            )


def check_only_sightings(roles: Roles, found: Entries, spare: list[Column]) -> None:
    """Searches do not all find every item, so such a table has rows for the misses too."""
    if roles.options.mark_column is None and len(found.places) >= 20 and found.nearly_complete(1):
        example = spare[-1].handle if spare else NAME
        raise ValueError(
            "every item has a row for every list. If a column says which were found, set "
            f"{spell('mark_column', example)}, or keep only those rows; if all were found, "
            f"{spell('mark_column', 0)}"
        )


def two_list_columns(first: Column, second: Column) -> ValueError:
    return ValueError(
        f"two columns may name the lists. Set {spell('list_column', first.handle)} or "
        f"{spell('list_column', second.handle)}"
    )


def two_id_columns(first: Column, second: Column) -> ValueError:
    return ValueError(
        f"two columns may identify the items. Set {spell('id_column', first.handle)} or "
        f"{spell('id_column', second.handle)}"
    )


def _parts(column: Column) -> np.ndarray:
    """The same for two columns that divide the rows alike."""
    return first_places(column.codes.tolist())
