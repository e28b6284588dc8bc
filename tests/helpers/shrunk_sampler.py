"""The shrunk log-linear posterior by Hamiltonian Monte Carlo. It shares no code with capest."""

from itertools import combinations, product

import numpy as np
from scipy.optimize import minimize


def sample_missed(counts, chains=200, sweeps=50, seed=0):
    """Draws of the number missed, a column for each chain."""
    lists = len(next(iter(counts)))
    marks = np.array(list(product((0, 1), repeat=lists))[1:])
    seen = np.array([counts.get("".join(map(str, row)), 0) for row in marks])
    pairs = [marks[:, i] * marks[:, j] for i, j in combinations(range(lists), 2)]
    design = np.column_stack([np.ones(len(marks)), marks, *pairs])
    precision = np.r_[0, np.full(lists, 0.01), np.ones(len(pairs))]

    def energy(beta):
        logs = beta @ design.T
        means = np.exp(np.minimum(logs, 50))
        value = means.sum(axis=-1) - logs @ seen + beta**2 @ precision / 2
        return value, (means - seen) @ design + precision * beta

    def hessian(beta):
        return design.T * np.exp(design @ beta) @ design + np.diag(precision)

    mode = minimize(energy, 0 * precision, jac=True, hess=hessian, method="trust-exact").x
    scale = np.linalg.cholesky(np.linalg.inv(hessian(mode)))
    rng, draws = np.random.default_rng(seed), []
    beta = np.tile(mode, (chains, 1))
    for _ in range(sweeps + 10):
        momentum, step = rng.standard_normal(beta.shape), rng.uniform(0.05, 0.35, (chains, 1))
        new, (value, slope) = beta, energy(beta)
        before = value + (momentum**2).sum(axis=1) / 2
        for _ in range(8):
            momentum = momentum - step / 2 * slope @ scale
            new = new + step * momentum @ scale.T
            value, slope = energy(new)
            momentum = momentum - step / 2 * slope @ scale
        accepted = rng.exponential(size=chains) > value + (momentum**2).sum(axis=1) / 2 - before
        beta = np.where(accepted[:, None], new, beta)
        draws.append(rng.poisson(np.exp(beta[:, 0])))
    return np.array(draws[10:])
