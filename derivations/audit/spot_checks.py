"""Trials at single points. They can only say no: sooner than SymPy, and where SymPy is wrong."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from audit.names import OPERATIONS, Named, plain, substitute
from audit.region import Region

OPAQUE = (*OPERATIONS, Named, AppliedUndef, sp.Indexed)
_FAR = (10**4, 10**8)  # places in a series, between which its terms must shrink


def differ(one: Any, other: Any) -> bool:
    """Whether two 40-digit values differ by more than their rounding."""
    if one.is_infinite or other.is_infinite:
        return bool(one != other)
    return bool(abs(one - other) > 1e-25 * (abs(one) + abs(other)) + sp.Float("1e-100"))


def seen_to_differ(left: Any, right: Any, region: Region) -> bool:
    """Whether two worked-out expressions differ at a point of the region."""
    if any(side.has(*OPAQUE, sp.hyper) for side in (left, right)):
        return False
    poles = [g.args[0] for side in (left, right) for g in side.atoms(sp.gamma)]
    poles += [
        f.args[0] + 1 for side in (left, right) for f in side.atoms(sp.factorial, sp.binomial)
    ]
    points = (
        point
        for point in region.points(left.free_symbols | right.free_symbols)
        if not any((z := pole.xreplace(point)).is_integer and z <= 0 for pole in poles)
    )
    for point in islice(points, 2):
        values = [sp.N(side.xreplace(point), 40) for side in (left, right)]
        if all(map(_is_sure, values)) and differ(*values):
            return True
    return False


def contradicted(left: Any, relation: str, right: Any, region: Region) -> dict[Any, Any] | None:
    """A point at which a statement that is not being proved is plainly false, if one turns up."""
    symbols = left.free_symbols | right.free_symbols
    if not all(symbol.is_Symbol for symbol in symbols):
        return None
    for point in islice(region.points(symbols), 3):
        sides = [plain(substitute(side, point)) for side in (left, right)]
        if not all(isinstance(s, sp.Expr) and not s.has(*OPAQUE, sp.hyper) for s in sides):
            return None
        values = [sp.N(side, 40) for side in sides]
        if (
            all(map(_is_sure, values))
            and differ(*values)
            and not sp.Rel(*values, "==" if relation == "=" else relation)
        ):
            return point or {"any point": True}
    return None


def precision(value: Any) -> int:
    """The bits of a SymPy Float that are correct. It discloses them only in order to be pickled."""
    _, keywords = value.__getnewargs_ex__()
    return keywords["precision"]


def _is_sure(value: Any) -> bool:
    """A sum that cancels to zero evaluates to a tiny value with no correct digit."""
    return bool(value.is_zero or (value.is_Float and precision(value) > 100))


def survives(operation: Any, value: Any, region: Region) -> bool:
    """Whether a general value is right at a few special points, which SymPy is apt to overlook."""
    if isinstance(operation, sp.Integral):
        return True
    symbols = operation.free_symbols
    if any(not symbol.is_Symbol for symbol in symbols) or operation.has(AppliedUndef):
        return True
    if isinstance(operation, sp.Limit):
        ordinary = islice(region.points(symbols), 3)
        if not all(_approaches(substitute(operation, p), substitute(value, p)) for p in ordinary):
            return False
    points = {tuple(p.items()): p for p in region.points(symbols, tries=12, special=True)}
    for point in [*islice(points.values(), 4), *_degenerate_points(operation, region)]:
        special, expected = substitute(operation, point), substitute(value, point)
        if special.has(sp.nan, sp.zoo) or expected.has(sp.nan, sp.zoo):
            continue
        if isinstance(special, sp.Limit):
            found = special.doit() if symbols else expected
            if not _approaches(special, expected):
                return False
        elif not isinstance(special, sp.Sum | sp.Product):
            continue
        elif (last := special.limits[0][2]) is not sp.oo:
            terms = (special.function.subs(special.variables[0], i) for i in range(last + 1))
            found = (sp.Add if isinstance(special, sp.Sum) else sp.Mul)(*terms)
        else:
            near, far = (special.function.subs(special.variables[0], sp.Float(i)) for i in _FAR)
            growing = (
                isinstance(special, sp.Sum) and abs(far).is_Number and abs(far) >= abs(near) > 0
            )
            found = sp.oo if growing and expected.is_finite else expected
        one, other = sp.N(found, 30), sp.N(expected, 30)
        comparable = one != other and all(n.is_Number and n is not sp.nan for n in (one, other))
        if comparable and (
            not (one - other).is_finite or abs(one - other) > 1e-15 * (1 + abs(one))
        ):
            return False
    return True


def never_defined(part: Any, region: Region) -> bool:
    """Whether a part that may be undefined is so at every point tried."""
    if isinstance(part, sp.Sum) and not part.free_symbols:
        term = plain(part.function).subs(part.variables[0], _FAR[1])
        return bool(term.is_Rational and abs(term) >= 1)
    if part.has(*OPERATIONS) or plain(part).has(*OPAQUE):
        return False
    values = (sp.N(plain(part).xreplace(point)) for point in region.points(part.free_symbols))
    first = next(values, sp.S.One)
    return all(value.is_real is False for value in chain([first], values))


def _approaches(limit: Any, value: Any) -> bool:
    """Whether the numbers head for `value`. SymPy's limits of gamma functions can be wrong."""
    if not isinstance(limit, sp.Limit):
        return True
    body, variable, point, side = limit.args
    step = -1 if str(side) == "-" else 1

    def trial(closeness: int, digits: int) -> Any:
        size = sp.Float(10, digits) ** closeness
        place = sp.sign(point) * size if point.is_infinite else point + step / size
        return sp.N(body.rewrite(sp.gamma).xreplace({variable: place}), digits)

    near, far, again, target = trial(6, 400), trial(60, 400), trial(60, 300), sp.N(value, 100)
    if not all(n.is_Float and n for n in (near, far, again)) or not target.is_Number:
        return True
    if abs(far - again) > 1e-6 * abs(far):  # cancellation has left no digit to judge by
        return True
    if target.is_infinite:
        return bool(sp.sign(target) * (far - near) > 1e-9 * abs(near))
    return bool(abs(far - target) < 0.95 * abs(near - target) + 1e-20)


def _degenerate_points(operation: Any, region: Region) -> Iterator[dict[Any, Any]]:
    """Points at which a coefficient in a limit vanishes, so that another term may lead."""
    if not isinstance(operation, sp.Limit):
        return
    body, variable = operation.args[:2]
    sums = (sp.collect(part, variable, evaluate=False) for part in body.atoms(sp.Add))
    coefficients = {c for collected in sums for c in collected.values() if not c.has(variable)}
    for start in islice(region.points(operation.free_symbols), 1):
        for coefficient in sorted(coefficients, key=sp.default_sort_key):
            for symbol in sorted(coefficient.free_symbols, key=str):
                others = {s: value for s, value in start.items() if s != symbol}
                curve = coefficient.xreplace(others)
                roots = sp.roots(curve, symbol) if curve.is_polynomial(symbol) else {}
                yield from filter(region.contains, (others | {symbol: root} for root in roots))
