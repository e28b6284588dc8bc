"""A column of marks for each list: ``id,Ann,Bo``, or with a count, ``Ann,Bo,count``."""

import numpy as np

from capest_io import cells, names
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Sightings, check_lists
from capest_io.table import Column
from capest_io.wide import list_doubts, rows


def find(roles: Roles) -> list[Column] | None:
    if roles.chosen:
        return roles.chosen if len(roles.chosen) > 1 else None
    # Beside histories, columns of 0s and 1s are covariates.
    covariates = any(c.named(names.HISTORY) and c.share(cells.history) for c in roles.rest)
    return roles.marked if len(roles.marked) > 1 and not covariates else None


def convert(roles: Roles, lists: list[Column]) -> Sightings:
    if roles.chosen:
        return rows.weighed(roles, rows.from_columns(roles, lists), lists)
    check_lists(len(lists))
    lists = list_doubts.without_sums(roles, lists)
    list_doubts.check_not_transposed(roles, lists)
    list_doubts.check_names(roles, lists)
    found = rows.from_columns(roles, lists)
    on = np.unpackbits(found.bits, axis=1, count=len(lists)).view(bool)
    list_doubts.check_no_verdict(lists, on)
    list_doubts.check_no_dummies(lists, on)
    list_doubts.check_no_other_list(roles, found, lists)
    found = rows.weighed(roles, found, lists)
    weights = np.ones(len(on), int) if found.weights is None else found.weights
    list_doubts.check_no_covariate(roles, lists, on, weights)
    list_doubts.check_no_list_missed(roles, lists, ~on.any(axis=1) & (weights > 0))
    return found


LAYOUT = Layout("a column for each list", find, convert, ("columns", "count_column", "yes", "no"))
