"""Rayyan's log of changes, ``customizations_log.csv``."""

import re
from dataclasses import replace

import numpy as np

from capest_io import cells
from capest_io.columns import votes
from capest_io.columns.marks import (
    read_marks,
)
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.long import list_names
from capest_io.long.entries import Entries
from capest_io.long.matching import match
from capest_io.sightings import Sightings
from capest_io.table import Column

_DECISIONS = {"1": "Included", "-1": "Excluded", "0": "Maybe", "deleted": ""}
_OTHERWISE = "or settle such records in Rayyan"


def find(roles: Roles) -> list[Column] | None:
    return votes.rayyan_log(roles.table)


def convert(roles: Roles, columns: list[Column]) -> Sightings:
    """Labels and reasons share the log with the decisions, of which each person's last stands."""
    (times, users, articles, keys, values), options = columns, roles.options
    decisions = keys.each(lambda key: key.lower() == "included", bool)
    if not decisions.any():
        raise ValueError("is Rayyan's log, but holds no decisions")
    everyone, places = list_names.lists_in(users)
    deciders = np.unique(places[decisions & (places >= 0)])
    places = np.where(np.isin(places, deciders), deciders.searchsorted(places), -1)
    users.refuse(decisions & (places < 0), "names no reviewer. Fill it in")
    matches = match({"identifier": articles.each(cells.identifier).tolist()})
    lists = [everyone[number] for number in deciders]
    found = Entries([roles.table], [{"identifier": articles}], matches, lists, places)
    left_out = {"with a label or note": ~decisions} | list_names.select(roles, found)

    times.refuse(
        decisions & ~times.each(lambda time: re.match(r"\d{4}-\d\d-\d\d", time) is not None, bool),
        "is not a time as Rayyan writes it, so the last decision is unknown. Export the log again",
    )
    order = np.argsort(times.each(str), kind="stable")[::-1]
    order = order[decisions[order] & (found.places[order] >= 0)]
    pairs = matches.items * len(found.lists) + found.places
    latest = np.zeros(len(times), dtype=bool)
    latest[order[np.unique(pairs[order], return_index=True)[1]]] = True
    left_out["replaced by a later decision"] = ~latest

    own = options.own_mark
    worded = [
        v if own(v) is not None else _DECISIONS.get(v.removesuffix(".0"), v) for v in values.values
    ]
    standing = replace(values, values=worded, codes=values.codes * latest)
    return found.sightings(read_marks(standing, options, _OTHERWISE), left_out, options)


LAYOUT = Layout(
    "Rayyan's log", find, convert, ("columns", "list_column", "mark_column", "yes", "no", "matches")
)
