"""Estimate what a search missed, from two lists, many lists or repeated samples."""

from capest import datasets, formulas
from capest._base.checks import ImproperPosteriorError
from capest._base.summary import Completeness
from capest._data.captures import Captures
from capest._data.read import read
from capest._lists.elicitation import elicit_prior, induced_priors
from capest._lists.hidden.result import HiddenDependenceResult, hidden_dependence
from capest._lists.log_linear.fit import LogLinearFit, ShrunkLogLinearFit, log_linear
from capest._lists.many import ManyListResult, many_lists
from capest._lists.mixed.law import MixedPoisson
from capest._lists.sensitivity import Sensitivity
from capest._lists.two import TwoListResult, two_lists
from capest._posterior.distribution import Distribution
from capest._report.choose import estimate
from capest._report.report import Report
from capest._samples.fit import RepeatedSamplesFit, repeated_samples
from capest._samples.likelihood import log_likelihood, log_likelihood_gradient
from capest._samples.simulate import simulate

__version__ = "1.0.0"
__all__ = [
    "Captures",
    "Completeness",
    "Distribution",
    "HiddenDependenceResult",
    "ImproperPosteriorError",
    "LogLinearFit",
    "ManyListResult",
    "MixedPoisson",
    "RepeatedSamplesFit",
    "Report",
    "Sensitivity",
    "ShrunkLogLinearFit",
    "TwoListResult",
    "datasets",
    "elicit_prior",
    "estimate",
    "formulas",
    "hidden_dependence",
    "induced_priors",
    "log_likelihood",
    "log_likelihood_gradient",
    "log_linear",
    "many_lists",
    "read",
    "repeated_samples",
    "simulate",
    "two_lists",
]
