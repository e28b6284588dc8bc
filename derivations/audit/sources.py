"""The checks that compare a source with what was derived, and what they say when it differs."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

import sympy as sp

from audit import typeset
from audit.claims import blaming
from audit.errors import AuditError
from audit.evaluate import Evaluator
from audit.locks import library_name
from audit.names import exact, substitute
from audit.records import Labels, Result, as_tuple, record
from audit.region import Region, conditions_of
from audit.spot_checks import differ, precision


def refute(
    label: Labels,
    as_printed: Any,
    as_derived: Any,
    *,
    at: Mapping[Any, Any],
    printed: str,
    holds: str,
    effect: str,
    slip: bool = False,
    given: Any = (),
    using: Any = (),
    rests_on: Any = (),
) -> Result:
    """Show that a printed expression differs from the derived one `at` a counterexample.

    For a printed inequality, `as_derived` is True. The point must meet the source's conditions,
    `given`. `printed`, `holds` and `effect` (on the source's conclusions) are the words of the
    erratum. A `slip` changes no number.
    """
    with blaming(label):
        wrong, right = exact(as_printed), exact(as_derived)
        point = {symbol: exact(value) for symbol, value in at.items()}
        if any(value.has(sp.Float) for value in (wrong, right, *point.values())):
            raise AuditError("a counterexample needs exact SymPy expressions")
        if not all(symbol.is_Symbol and value.is_number for symbol, value in point.items()):
            raise AuditError("a counterexample gives a number to each symbol")
        if not Region(conditions_of(given)).contains(point):
            raise AuditError(f"{at} breaks the conditions, or the assumptions on its symbols")
        work_out = Evaluator(Region(), as_tuple(using))
        if isinstance(wrong, sp.Rel) and right is sp.true:
            values = [work_out(substitute(side, point)) for side in wrong.args]
            outcome = _failed_inequality(wrong, values)
            statement = rf"\text{{not always}} \quad {typeset.latex(wrong)}"
        elif isinstance(wrong, sp.Expr) and isinstance(right, sp.Expr):
            outcome = _contrast(*(work_out(substitute(side, point)) for side in (wrong, right)))
            statement = typeset.chain([wrong, right], ["!="])
        else:
            raise AuditError(f"{wrong} is settled before any point is tried. Leave it unevaluated")
        place = ", ".join(f"${typeset.latex(s)} = {typeset.latex(v)}$" for s, v in point.items())
        example = f"{f'At {place} the' if at else 'The'} printed {outcome}."
        return record(
            "erratum",
            label,
            f"✗ Printed: {printed} What holds: {holds}",
            statement=[statement] if len(statement) < 1200 else [],
            working=[example],
            evidence="counterexample",
            rests_on=(*work_out.applied, *as_tuple(rests_on)),
            where=typeset.definitions([wrong, right]),
            printed=printed,
            holds=holds,
            example=example,
            effect=effect,
            slip=slip,
        )


def reproduce(
    label: str,
    printed: str,
    computed: Any,
    function: Callable[..., Any],
    *,
    effect: str | None = None,
    inferred: bool = False,
) -> Result:
    """Check that `computed`, which came from `function`, rounds to the `printed` digits.

    A number known to differ needs its `effect` on the source's conclusions, and must differ.
    ``"undefined"`` stands for an infinite moment. If the data were `inferred` from the printed
    number itself, the agreement is no independent check, and the record says so.
    """
    value = float(computed)
    if value != value:
        raise AuditError(f"{label}: the computed value is not a number")
    if printed == "undefined":
        agrees, ours = value == float("inf"), f"{value:g}"
    else:
        digits = Decimal(printed).as_tuple()
        agrees = abs(value - float(printed)) <= 10.0 ** int(digits.exponent) / 2
        ours = f"{value:.{len(digits.digits) + 2}g}"
    if effect is not None and not effect.strip():
        raise AuditError(f"{label}: say what effect the difference has")
    if agrees != (effect is None):
        verb = "agrees with" if agrees else "does not round to"
        raise AuditError(f"{label}: {ours} {verb} the printed {printed}")
    return record(
        "number",
        label,
        f"{'✓' if agrees else '✗'} Printed {printed}, computed {ours}.",
        evidence="numerical, from data inferred to fit it" if inferred else "numerical",
        function=library_name(function),
        printed=printed,
        computed=ours,
        effect=effect,
        inferred=inferred,
    )


def misprint(label: Labels, *, printed: str, holds: str) -> Result:
    """Record a slip in the wording, where there is nothing to calculate."""
    fields: dict[str, Any] = {"printed": printed, "holds": holds, "effect": "None.", "slip": True}
    heading = f"✗ Printed: {printed} What holds: {holds}"
    return record("erratum", label, heading, evidence="by reading", **fields)


def limitation(
    label: Labels, *, printed: str, holds: str, effect: str, rests_on: Any = ()
) -> Result:
    """Record a limit that a source does not state, and the checks that it `rests_on`."""
    fields: dict[str, Any] = {"printed": printed, "holds": holds, "effect": effect}
    evidence = "argued in words from checked steps" if rests_on else "by reading"
    heading = f"A caveat: {holds}"
    return record("limitation", label, heading, evidence=evidence, rests_on=rests_on, **fields)


def _numbers(*sides: Any) -> list[Any]:
    values = [sp.N(side, 40) for side in sides if isinstance(side, sp.Expr)]
    if len(values) != 2 or not all(v.is_extended_real and v.is_Number for v in values):
        raise AuditError(f"{sides[0]} and {sides[1]} are no counterexample")
    # A sum that cancels to zero evaluates to a tiny value with no correct digit.
    return [sp.S.Zero if v.is_Float and precision(v) < 100 else v for v in values]


def _failed_inequality(inequality: Any, sides: list[Any]) -> str:
    values = _numbers(*sides)
    if not differ(*values):
        if sp.simplify(sides[0] - sides[1]) != 0 or inequality.func(0, 0):
            raise AuditError(f"{inequality} does not fail there")
        return f"inequality has ${typeset.latex(sides[0])}$ on both sides"
    if inequality.func(*values):
        raise AuditError(f"{inequality} does not fail there")
    left, right = (_number(side, *values) for side in sides)
    return f"inequality has {left} on the left and {right} on the right"


def _contrast(wrong: Any, right: Any) -> str:
    values = _numbers(wrong, right)
    if not differ(*values):
        raise AuditError(f"the printed and derived values agree: both are {right}")
    return f"form gives {_number(wrong, *values)}, not {_number(right, *values)}"


def _number(value: Any, first: Any, second: Any) -> str:
    """`value` in as few digits as tell the two values apart."""
    if value.is_infinite or (value.is_Integer and abs(value) < 10**6):
        return f"${sp.latex(value)}$"
    digits = next(d for d in range(4, 41) if str(sp.N(first, d)) != str(sp.N(second, d)))
    return f"${sp.latex(sp.N(value, digits))}$"
