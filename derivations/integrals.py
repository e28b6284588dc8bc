"""Euler's beta integral, which the derivations use dozens of times. A1 proves the rule."""

from typing import Any

import sympy as sp


def exponents(expression: Any, variable: Any) -> tuple[Any, Any, Any]:
    """The c, u and v for which `expression` is c p^u (1 - p)^v, where p is `variable`."""
    constant, powers = sp.S.One, {variable: sp.S.Zero, 1 - variable: sp.S.Zero}
    for factor in sp.Mul.make_args(sp.expand_power_base(expression, force=True)):
        base, exponent = factor.as_base_exp()
        if not factor.has(variable):
            constant *= factor
        elif base in powers and not exponent.has(variable):
            powers[base] += exponent
        else:
            raise ValueError(f"{factor} is not a power of {variable} or of 1 - {variable}")
    return constant, *map(sp.expand, powers.values())


def integrate_unit(expression: Any, *variables: Any) -> Any:
    """Integrate each variable from 0 to 1. It converges when every exponent is above -1."""
    for variable in variables:
        constant, u, v = exponents(expression, variable)
        if (u + 1).is_nonpositive or (v + 1).is_nonpositive:
            raise ValueError(f"the integral of {expression} over {variable} diverges")
        expression = constant * sp.gamma(u + 1) * sp.gamma(v + 1) / sp.gamma(u + v + 2)
    return expression


def beta_density(variable: Any, first: Any, second: Any) -> Any:
    """The density of the beta law, normalised by integration."""
    kernel = variable ** (first - 1) * (1 - variable) ** (second - 1)
    return kernel / integrate_unit(kernel, variable)


def beta_parameters(density: Any, variables: Any) -> dict[Any, tuple[Any, Any]]:
    """The parameters of independent beta laws with this joint density. Raises if it is not one."""
    found = {}
    for variable in variables:
        density, u, v = exponents(density, variable)
        found[variable] = (u + 1, v + 1)
    return found


def jacobian(coordinates: list[Any], variables: list[Any]) -> Any:
    """The size of a Jacobian determinant that is a product of powers of each p and 1 - p."""
    matrix = sp.Matrix(coordinates).jacobian(variables).to_DM()
    constant, factors = sp.factor_list(matrix.domain.to_sympy(matrix.det()))
    positive = {v: v for v in variables} | {v - 1: 1 - v for v in variables}
    return abs(constant) * sp.prod(positive[factor] ** power for factor, power in factors)
