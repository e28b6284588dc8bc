"""MARK's layout: a history, a frequency for each group, and then any covariates."""

import re
from itertools import takewhile

import numpy as np

from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Sightings, check_lists, numbered
from capest_io.spelling import GROUPS, spell
from capest_io.table import Column

_INTEGER = re.compile(r"-?[0-9]{1,12}")


def find(roles: Roles) -> list[Column] | None:
    return roles.table.columns if roles.table.kind == "MARK" else None


def convert(roles: Roles, columns: list[Column]) -> Sightings:
    options, notes, (histories, *numbers) = roles.options, roles.notes, columns
    options.refuse("a MARK file", "id_column", "blank")
    numbers[0].parse(_INTEGER.fullmatch, "is not a whole-number frequency")
    whole = takewhile(lambda c: all(map(_INTEGER.fullmatch, filter(None, c.values))), numbers)
    signed = np.column_stack([column.each(lambda v: int(v or 0), np.int64) for column in whole])
    groups = _groups(signed != 0, roles.table.comments, options.groups)
    if (options.group or 1) > groups:
        raise ValueError(
            f"{spell('group', options.group)} is not among the file's {groups} group(s)"
        )
    check_lists(occasions := len(histories[0]))
    found = Sightings.from_histories(numbered("occasion", occasions), histories.each(str).tolist())
    read = signed[:, options.group - 1 : options.group] if options.group else signed[:, :groups]
    found.weights = np.abs(read).sum(axis=1)
    if options.group:
        found.leave_out(found.weights == 0, "in another group")

    if groups > 1:
        sizes = np.abs(signed[found.bits.any(axis=1), :groups]).sum(axis=0)
        used = f"only group {options.group} was read" if options.group else "they were pooled"
        notes.append(f"The file has {groups} groups, of {' and '.join(map(str, sizes))}; {used}.")
    if len(numbers) > groups:
        notes.append(f"Not used: {len(numbers) - groups} covariate(s) after the frequencies.")
    if removed := -int(read[read < 0].sum()):
        notes.append(
            f"{removed:,} individual(s) have a negative frequency, MARK's sign for a loss on "
            "capture. They count as seen, but the methods assume that nobody is removed."
        )
    if (stated := _stated("occasion", roles.table.comments)) not in (None, occasions):
        notes.append(
            f"A comment gives {stated} occasions, but the histories have {occasions} digits. "
            "If these are live-dead or known-fate records, no estimate here applies to them."
        )
    return found


def _stated(word: str, comments: str) -> int | None:
    """The number in ``groups = 2`` or ``2 groups``, if the comments give just one."""
    text = comments.lower()
    # "group = 2" and "group 2" name a group, and do not count them.
    found = re.findall(rf"\b{word}s\s*[=:]\s*(\d{{1,9}})", text)
    found = found or re.findall(rf"\b(\d{{1,9}}) +{word}s?\b(?! *[=:\d])", text)
    return int(found[0]) if len(set(found)) == 1 else None


def _groups(used: np.ndarray, comments: str, given: int | None) -> int:
    """How many of the columns of whole numbers are frequencies. The rest are covariates."""
    most, stated = used.shape[1], _stated("group", comments)
    if given and given > most:
        raise ValueError(
            f"{spell('groups', given)} is more than its {most} column(s) of whole numbers"
        )
    if given or most == 1:
        return given or 1
    if stated and stated <= most and (used[:, :stated].any(axis=1) | ~used.any(axis=1)).all():
        return stated
    # With each record in exactly one column, and every column in use, none can be a covariate.
    if not stated and (used.sum(axis=1) == 1).all() and used.any(axis=0).all():
        return most
    raise ValueError(
        f"the {most} columns of whole numbers after each history could be groups or covariates. "
        f"Give the number of groups with {spell('groups', GROUPS)}"
    )


LAYOUT = Layout("a MARK file", find, convert, ("groups", "group"))
