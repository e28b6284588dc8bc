"""The log-linear model: counts are Poisson, with the log means ``design @ coefficients``.

A history, or a term, is a binary number with list 1 in the highest bit. Term 0 is the intercept,
which is the log of the mean number missed. `precision` holds one over the variance of each
coefficient's normal prior, and 0 for a flat prior or none.
"""

from math import prod

from capest.formulas._numbers import Function, Number, closed_form


@closed_form
def design(histories: Number, terms: Number) -> Number:
    """A row for each history and a column for each term: 1 if the history has all its lists."""
    terms = terms.astype(int)
    return ((histories.astype(int)[:, None] & terms) == terms).astype(int)


@closed_form
def deviance(counts: Number, log_ratios: Number, empty_means: Number, expm1: Function) -> Number:
    """Twice the log likelihood by which the means fall short of a perfect fit.

    `log_ratios` is log(mean / count) for the positive `counts`. `empty_means` are the others'.
    """
    return 2 * (counts @ (expm1(log_ratios) - log_ratios) + empty_means.sum())


@closed_form
def loss(deviance: Number, coefficients: Number, precision: Number) -> Number:
    """Minus the log of the likelihood times the prior, up to a constant."""
    return (deviance + precision @ coefficients**2) / 2


@closed_form
def score(
    design: Number, counts: Number, means: Number, coefficients: Number, precision: Number
) -> Number:
    """Minus the gradient of `loss`. Without a prior it is 0 when the fitted margins are right."""
    return (counts - means) @ design - precision * coefficients


@closed_form
def curvature_rows(design: Number, means: Number, sqrt: Function) -> Number:
    """The W for which the Hessian of `loss` is ``W.T @ W`` plus `precision` on the diagonal."""
    return design * sqrt(means)[:, None]


@closed_form
def log_laplace(loss: Number, pivots: Number, log: Function) -> Number:
    """The log of the integral of exp(-loss) if it were quadratic, up to a constant.

    `loss` is the least value, and `pivots` the diagonal of the Hessian's Cholesky factor.
    """
    return -loss - log(pivots).sum()


@closed_form
def effective_parameters(precision: Number, variances: Number) -> Number:
    """The trace of the hat matrix. `variances` is the diagonal of the inverse Hessian of `loss`."""
    return (1 - precision * variances).sum()


@closed_form
def total_variance(missed: Number, intercept_variance: Number) -> Number:
    """The variance of the number missed when its Poisson mean is estimated, to first order."""
    return missed + missed**2 * intercept_variance


@closed_form
def log_factorial_excess(z: Number, log: Function, remainder: Function) -> Number:
    """log z! - (z log z - z), for z > 0. `remainder` is `summation.log_gamma_remainder`."""
    return remainder(z) + log(z)


@closed_form
def log_profile(deviance: Number, observed: Number, missed: Number, excess: Function) -> Number:
    """The multinomial log likelihood of a total, up to a constant.

    `deviance` is that of the fit with `missed` in the unseen cell. `excess` is
    `log_factorial_excess`, and 0 at 0.
    """
    return excess(observed + missed) - excess(missed) - deviance / 2


@closed_form
def aic(deviance: Number, counts: Number, parameters: Number, excess: Function) -> Number:
    """Akaike's criterion for the Poisson fit, with `excess` as in `log_profile`."""
    return deviance + 2 * sum(excess(count) for count in counts) + 2 * parameters


@closed_form
def missed_without_highest_term(counts: dict[str, Number]) -> Number:
    """The estimate under every term but that of all the lists: for three lists, [12,13,23].

    `counts` maps each history but the unseen one, such as ``"101"``, to a positive count.
    """
    odd = prod(count for history, count in counts.items() if history.count("1") % 2)
    return odd / prod(count for history, count in counts.items() if not history.count("1") % 2)
