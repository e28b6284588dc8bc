"""The Dirichlet prior on the histories' probabilities, as a weight for each history."""

from collections.abc import Mapping
from typing import Any

from capest._base.checks import ImproperPosteriorError, is_number, quoted
from capest._estimators.histories import histories


def as_weights(capture_prior: Any, lists: int) -> dict[str, float]:
    """The Dirichlet weight of every history that a `capture_prior` argument stands for."""
    cells = histories(lists)
    if capture_prior is None:
        capture_prior = 2 / 2**lists
    if not isinstance(capture_prior, Mapping):
        return dict.fromkeys(cells, as_weight(capture_prior, "capture_prior"))
    mismatched = sorted(set(capture_prior) ^ set(cells), key=str)
    if mismatched:
        fault = "lacks" if mismatched[0] in cells else "has"
        raise ValueError(
            f"capture_prior must give a weight to each of the {len(cells)} histories of {lists} "
            f"lists, {cells[0]!r} included; it {fault} {mismatched[0]!r}"
        )
    return {cell: as_weight(capture_prior[cell], f"capture_prior[{cell!r}]") for cell in cells}


def as_weight(value: Any, name: str) -> float:
    if is_number(value) and value == 0:
        raise ImproperPosteriorError(
            f"{name} must be positive; got 0. A zero weight, as in Haldane's prior, leaves the "
            "model probabilities undefined. The default capture_prior has positive weights."
        )
    if not is_number(value) or not 1e-12 <= value <= 1e12:
        raise ValueError(
            f"{name} must be a positive number, from 1e-12 to 1e12; got {quoted(value)}"
        )
    return float(value)
