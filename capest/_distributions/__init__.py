"""What an estimator returns for the number missed and for the total.

distribution.py      the public `Distribution`, which gives any posterior SciPy's conventions
posterior.py         what such a posterior must provide; there are two kinds:
summed/              a likelihood times a prior, summed to infinity
mixture/             a Poisson count whose mean is random
interval_estimate.py for a method that has no posterior
"""
