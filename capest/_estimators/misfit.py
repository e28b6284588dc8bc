"""When a model is said not to fit: a likelihood-ratio test against a perfect fit."""

from typing import NamedTuple

from scipy.special import chdtrc

_SIGNIFICANCE = 0.01
_LEAST_DEVIANCE_PER_DF = 1.5  # many cells with small counts raise this ratio too


class Misfit(NamedTuple):
    """The evidence against a model."""

    deviance: float
    df: float

    def __str__(self) -> str:
        degrees = "degree" if self.df == 1 else "degrees"
        return f"deviance {self.deviance:,.1f} on {self.df:,.4g} {degrees} of freedom"


def find_misfit(deviance: float, df: float) -> Misfit | None:
    """None if the model fits, or cannot be tested."""
    if df < 1:
        return None
    significant = chdtrc(df, deviance) < _SIGNIFICANCE
    large = deviance > _LEAST_DEVIANCE_PER_DF * df
    return Misfit(deviance, df) if significant and large else None
