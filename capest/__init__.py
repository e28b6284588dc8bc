"""Estimate what a search missed, from two lists, many lists or repeated samples."""

from capest import datasets, formulas
from capest._capture_priors import elicit_prior, induced_priors
from capest._checks import ImproperPosteriorError
from capest._distribution import Distribution
from capest._likelihood import log_likelihood, log_likelihood_gradient
from capest._many_lists import ManyListResult, many_lists
from capest._reading import read
from capest._reading.captures import Captures
from capest._repeated_samples import RepeatedSamplesFit, repeated_samples
from capest._report import Report, estimate
from capest._sensitivity import Sensitivity
from capest._simulate import simulate
from capest._summary import Completeness
from capest._two_lists import TwoListResult, two_lists

__version__ = "1.0.0"
__all__ = [
    "Captures",
    "Completeness",
    "Distribution",
    "ImproperPosteriorError",
    "ManyListResult",
    "RepeatedSamplesFit",
    "Report",
    "Sensitivity",
    "TwoListResult",
    "datasets",
    "elicit_prior",
    "estimate",
    "formulas",
    "induced_priors",
    "log_likelihood",
    "log_likelihood_gradient",
    "many_lists",
    "read",
    "repeated_samples",
    "simulate",
    "two_lists",
]
