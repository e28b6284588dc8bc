"""The checks that the derivations share.

`prove`, `refute` and `lock` do the auditing, and `reproduce` does it for a printed number.
`define`, `assume`, `misprint` and `limitation` mark what is not proved. Each takes a label such
as ``"WK 19"`` (or a tuple of labels), raises `AuditError` on failure, shows one line, and leaves
a record in the cell's output. The ledger and the errata are built from those records.
"""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from random import Random
from typing import Any

import sympy as sp
from IPython.display import display

RECORD_TYPE = "application/vnd.capest.record+json"
Labels = str | tuple[str, ...]


class AuditError(AssertionError):
    """A claim is false, or SymPy could not decide it."""


def prove(
    label: Labels,
    claim: str,
    left: Any,
    right: Any,
    *,
    relation: str = "=",
    upto: str | None = None,
    tolerance: float | None = None,
) -> None:
    """Prove ``left = right`` (or ``>``, ``>=``) under the assumptions on their symbols.

    Lists, dicts and matrices are compared entry by entry. `upto` names the sizes covered when
    the proof goes size by size, as in ``"T ≤ 6"``. A relative `tolerance` makes the check a
    numerical one, and it is recorded as such.
    """
    _check(label, left, right, relation, tolerance)
    _record("proof", label, f"✓ {claim}", claim=claim, evidence=_evidence(upto, tolerance))


def lock(
    label: Labels,
    function: Callable[..., Any],
    arguments: tuple[Any, ...] | list[tuple[Any, ...]],
    derived: Any,
    *,
    upto: str | None = None,
) -> None:
    """Call a `capest` function on symbols, and prove that it returns what was `derived`.

    A list of argument tuples goes with a list of derived results, one for each.
    """
    if isinstance(arguments, list):
        returned = [function(*case) for case in arguments]
    else:
        returned = function(*arguments)
    _check(label, returned, derived, "=", None)
    name = _name(function)
    line = f"✓ Locked: `{name}` returns this."
    _record("lock", label, line, function=name, evidence=_evidence(upto, None))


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
) -> None:
    """Show that a printed expression differs from the derived one `at` a counterexample.

    For a printed inequality, `as_derived` is True. `printed`, `holds` and `effect` (on the
    source's conclusions) are the words of the erratum. A `slip` changes no number.
    """
    exact = not any(sp.sympify(v).has(sp.Float) for v in (as_printed, as_derived, *at.values()))
    if isinstance(as_printed, bool) or not exact:
        raise AuditError(f"{label}: a counterexample needs exact SymPy expressions")
    if any(sp.check_assumptions(value, against=symbol) is False for symbol, value in at.items()):
        raise AuditError(f"{label}: {at} breaks the assumptions on its symbols")
    wrong, right = (sp.sympify(side).subs(at).doit() for side in (as_printed, as_derived))
    point = ", ".join(f"${sp.latex(key)} = {sp.latex(value)}$" for key, value in at.items())
    example = f"{f'At {point} the' if at else 'The'} printed {_contrast(label, wrong, right)}."
    _record(
        "erratum",
        label,
        f"✗ Printed: {printed} What holds: {holds} {example}",
        evidence="counterexample",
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
) -> None:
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
    if agrees != (effect is None):
        verb = "agrees with" if agrees else "does not round to"
        raise AuditError(f"{label}: {ours} {verb} the printed {printed}")
    _record(
        "number",
        label,
        f"{'✓' if agrees else '✗'} Printed {printed}, computed {ours}.",
        evidence="numerical, from data inferred to fit it" if inferred else "numerical",
        function=_name(function),
        printed=printed,
        computed=ours,
        effect=effect,
    )


def define(label: Labels, meaning: str) -> None:
    """Record an equation that is a definition or a modelling choice, and so has no proof."""
    _record("definition", label, meaning, claim=meaning, evidence="definition")


def assume(label: Labels, theorem: str) -> None:
    """Record a step that rests on a cited theorem, which is not proved here."""
    _record("assumption", label, theorem, claim=theorem, evidence="cited theorem, assumed")


def misprint(label: Labels, *, printed: str, holds: str) -> None:
    """Record a slip in the wording, where there is nothing to calculate."""
    fields = {"printed": printed, "holds": holds, "example": "", "effect": "None.", "slip": True}
    line = f"✗ Printed: {printed} What holds: {holds}"
    _record("erratum", label, line, evidence="by reading", **fields)


def limitation(label: Labels, *, printed: str, holds: str, effect: str) -> None:
    """Record a limit that a source does not state. Its proofs go under the same label."""
    fields = {"printed": printed, "holds": holds, "effect": effect}
    _record("limitation", label, f"A limit: {holds}", evidence="by reading", **fields)


def equation(*sides: Any) -> None:
    """Typeset ``a = b = ...``. A string is LaTeX, and anything else is a SymPy expression."""
    latex = " = ".join(side if isinstance(side, str) else sp.latex(side) for side in sides)
    display({"text/latex": f"$$\\displaystyle {latex}$$", "text/plain": latex}, raw=True)


def _record(kind: str, label: Labels, line: str, **fields: Any) -> None:
    labels = [label] if isinstance(label, str) else list(label)
    text = f"**{', '.join(labels)}** {line} *({fields['evidence']})*"
    record = {"kind": kind, "labels": labels, **fields}
    display({"text/markdown": text, "text/plain": text, RECORD_TYPE: record}, raw=True)


def _evidence(upto: str | None, tolerance: float | None) -> str:
    if tolerance is not None:
        return f"numerical, to {tolerance:g}"
    return f"symbolic for {upto}" if upto else "symbolic"


def _name(function: Callable[..., Any]) -> str:
    parts = function.__module__.split(".")
    if parts[0] != "capest":
        raise AuditError(f"{function.__qualname__} is not a function of capest")
    return ".".join([*(part for part in parts if not part.startswith("_")), function.__name__])


def _contrast(label: Labels, wrong: Any, right: Any) -> str:
    if wrong is sp.false and right is sp.true:
        return "inequality fails"
    values = [sp.N(side, 40) for side in (wrong, right) if isinstance(side, sp.Expr)]
    if len(values) != 2 or not all(v.is_extended_real and v.is_number for v in values):
        raise AuditError(f"{label}: {wrong} and {right} are no counterexample")
    if not _differ(*values):
        raise AuditError(f"{label}: the printed and derived values agree: both are {right}")
    return f"form gives {_number(wrong, *values)}, not {_number(right, *values)}"


def _number(exact: Any, first: Any, second: Any) -> str:
    """`exact` in as few digits as tell the two values apart."""
    if exact.is_infinite or (exact.is_Integer and abs(exact) < 10**6):
        return f"${sp.latex(exact)}$"
    digits = next(d for d in range(4, 41) if str(sp.N(first, d)) != str(sp.N(second, d)))
    return f"${sp.latex(sp.N(exact, digits))}$"


def _check(label: Labels, left: Any, right: Any, relation: str, tolerance: float | None) -> None:
    if relation not in ("=", ">", ">=") or (tolerance is not None and relation != "="):
        raise AuditError(f"{label}: cannot check the relation {relation!r} in this way")
    for one, other in _entries(label, left, right):
        if one.has(sp.nan, sp.zoo) or other.has(sp.nan, sp.zoo):
            holds = False
        elif tolerance is not None:
            holds = bool(abs(sp.N(one - other, 40)) <= tolerance * abs(sp.N(other, 40)))
        elif one.has(sp.Float) or other.has(sp.Float):
            raise AuditError(f"{label}: a floating-point number has no place in a proof")
        elif relation == "=":
            holds = one == other or _equal(one, other)
        else:
            gap = sp.factor(sp.together(one - other))
            holds = bool(gap.is_extended_positive or (relation == ">=" and gap.is_nonnegative))
        if not holds:
            raise AuditError(f"{label}: could not show that {one} {relation} {other}")


def _entries(label: Labels, left: Any, right: Any) -> Iterator[tuple[Any, Any]]:
    """Matching scalar entries of two structures of the same, non-empty shape."""
    if isinstance(left, Mapping) and isinstance(right, Mapping) and set(left) == set(right):
        left, right = list(left.values()), [right[key] for key in left]
    left, right = (s.tolist() if hasattr(s, "tolist") else s for s in (left, right))
    nested = [isinstance(side, list | tuple | Mapping) for side in (left, right)]
    if not any(nested):
        yield sp.sympify(left, strict=True), sp.sympify(right, strict=True)
        return
    if not all(isinstance(s, list | tuple) for s in (left, right)) or len(left) != len(right):
        raise AuditError(f"{label}: {left} and {right} differ in shape")
    if not left:
        raise AuditError(f"{label}: there is nothing to compare")
    for one, other in zip(left, right, strict=True):
        yield from _entries(label, one, other)


def _equal(left: Any, right: Any) -> bool:
    """Whether SymPy reduces the difference to zero. A spot check can only say no, sooner."""
    if not isinstance(left, sp.Expr) or not isinstance(right, sp.Expr):
        return False
    if _spot_check_fails(left, right):
        return False
    difference = left - right
    if difference.has(sp.gamma, sp.factorial, sp.binomial, sp.rf, sp.ff, sp.beta):
        difference = sp.expand_func(difference.rewrite(sp.gamma))
        difference = difference.replace(sp.gamma, lambda z: sp.expand_func(sp.gamma(sp.expand(z))))
    # As a ratio of polynomials in whatever it holds; only if that fails, by general means.
    as_fraction = sp.QQ.frac_field(*_atoms(difference), sp.Dummy()).from_sympy(difference)
    return bool(not as_fraction or sp.simplify(left - right) == 0)


def _atoms(expression: Any) -> set[Any]:
    if expression.is_Add or expression.is_Mul:
        return set().union(*map(_atoms, expression.args))
    if expression.is_Pow and expression.exp.is_Integer:
        return _atoms(expression.base)
    return set() if expression.is_Rational else {expression}


def _spot_check_fails(left: Any, right: Any) -> bool:
    if any(
        side.has(sp.Sum, sp.Product, sp.Integral, sp.hyper, sp.Indexed) for side in (left, right)
    ):
        return False
    draw = Random(0)
    point = {}
    for symbol in sorted(left.free_symbols | right.free_symbols, key=str):
        size = sp.Integer(draw.randint(2, 30)) + (
            0 if symbol.is_integer else sp.Rational(draw.randint(1, 1008), 1009)
        )
        point[symbol] = -size if symbol.is_nonpositive else size
    values = [sp.N(side.xreplace(point), 40) for side in (left, right)]
    return all(value.is_Float or value.is_zero for value in values) and _differ(*values)


def _differ(one: Any, other: Any) -> bool:
    if one.is_infinite or other.is_infinite:
        return bool(one != other)
    return bool(abs(one - other) > 1e-25 * (abs(one) + abs(other)) + sp.Float("1e-100"))
