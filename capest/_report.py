"""From a reader's data to an answer that can be reported."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from capest._checks import as_choice, as_level
from capest._many_lists import MOST_LISTS, ManyListResult, many_lists
from capest._reading import read
from capest._reading.captures import Captures
from capest._repeated_samples import RepeatedSamplesFit, repeated_samples
from capest._summary import Summary, format_count, format_level, format_share
from capest._two_lists import TwoListResult, two_lists

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Each method's options, its source, and what it assumes beyond what they all do.
METHODS = {
    "two-lists": (
        ("search", "size_prior"),
        "A. J. Webster and R. Kemp (2013), Estimating Omissions from Searches, The American "
        "Statistician 67(2), 82-89.",
        "The two searches are independent, and every item is equally easy to find. If some are "
        "hard for both, more were missed than this says; if the searches avoid each other, fewer.",
    ),
    "many-lists": (
        ("size_prior", "capture_prior", "models"),
        "J. Dupuis (2017), Estimating the size of a population from three incomplete lists: a "
        "Bayesian approach, HAL preprint halshs-01613642.",
        "The dependence between the lists follows one of the models, among the unseen as among "
        "the seen. If some items are hard for every list, more were missed than this says.",
    ),
    "repeated-samples": (
        (),
        "An unsigned working note on beta-binomial heterogeneity (2022), in the history of Nurzhan "
        "Sapargali's public repository NurzhSapargali/caprecap_survey.",
        "Each individual has one chance of being seen, the same in every sample and unchanged by "
        "being seen, and those chances follow a beta law.",
    ),
}
_ALWAYS_ASSUMED = (
    "The population did not change, and items were matched across lists without error."
)


def estimate(
    *sources: Any,
    method: str | None = None,
    level: float = 0.95,
    search: str | None = None,
    size_prior: Any = None,
    capture_prior: float | Mapping[str, float] | None = None,
    models: Sequence[str] | None = None,
    **reading: Any,
) -> "Report":
    """Read data, choose a method, and report what was missed.

    Parameters
    ----------
    *sources
        As for `read`, or the `Captures` that it returned.
    method : {"two-lists", "many-lists", "repeated-samples"}, optional
        By default two lists go to `two_lists`, three to six to `many_lists`, and more, or a
        frequency table, to `repeated_samples`.
    level : float
        The probability that the intervals hold.
    search, size_prior, capture_prior, models : optional
        Passed to the method. One that it does not take is an error.
    **reading
        The options of `read`.

    Returns
    -------
    Report

    Examples
    --------
    >>> import capest
    >>> report = capest.estimate(set(range(177)), set(range(6, 271)))
    >>> report.method, report.missed.interval()
    ('two-lists', (0.0, 10.0))
    """
    level = as_level(level)
    already_read = len(sources) == 1 and isinstance(sources[0], Captures) and not reading
    data = sources[0] if already_read else read(*sources, **reading)
    method, reason = _choose(method, len(data.lists))
    given = {
        "search": search,
        "size_prior": size_prior,
        "capture_prior": capture_prior,
        "models": models,
    }
    options = {name: value for name, value in given.items() if value is not None}
    for name in options:
        if name not in METHODS[method][0]:
            takers = " or ".join(f"method={m!r}" for m in METHODS if name in METHODS[m][0])
            raise ValueError(f"{name}=... does not apply to the method {method}; it needs {takers}")
    result: TwoListResult | ManyListResult | RepeatedSamplesFit
    if method == "two-lists":
        (n_a, n_ab), (_, n_b) = data.overlaps
        result = two_lists(n_a, n_b, n_ab, **options)
    elif method == "many-lists":
        result = many_lists(data.counts, **options)
    else:
        result = repeated_samples(data.frequencies)
    return Report(data, result, method, reason, level)


def _choose(method: str | None, lists: int) -> tuple[str, str]:
    """The method, and the reason for it. A frequency table has no lists."""
    possible = {
        "two-lists": lists == 2,
        "many-lists": 2 <= lists <= MOST_LISTS,
        "repeated-samples": True,
    }
    found = f"{lists} lists" if lists else "a frequency table"
    if method is not None:
        method = as_choice(str(method).replace("_", "-"), "method", METHODS)
        if not possible[method]:
            others = " or ".join(f"method={name!r}" for name in METHODS if possible[name])
            raise ValueError(f"method={method!r} cannot take {found}; use {others}")
        return method, "it was asked for"
    reasons = {
        "two-lists": "there are two lists, too few to show any dependence between them",
        "many-lists": f"there are {found}, enough to weigh how they depend on each other",
        "repeated-samples": f"{found} are too many to model one by one"
        if lists
        else "a frequency table gives only how often each item was seen",
    }
    return next((name, reasons[name]) for name in METHODS if possible[name])


class Report(Summary):
    """The result of `estimate`. It also has the attributes of `result`, such as ``missed``.

    Attributes
    ----------
    data : Captures
        What was read.
    result : TwoListResult, ManyListResult or RepeatedSamplesFit
        The method's own result.
    method, reason : str
        The method, and why it was chosen.
    assumptions, notes : list of str
        What the answer rests on, and what else a reader must know.
    sentence, citation : str
        A sentence for a methods section, and the source to cite.
    """

    def __init__(
        self,
        data: Captures,
        result: TwoListResult | ManyListResult | RepeatedSamplesFit,
        method: str,
        reason: str,
        level: float,
    ) -> None:
        self.data, self.result, self.method, self.reason = data, result, method, reason
        self._level = level
        _, self.citation, assumed = METHODS[method]
        self.assumptions = [_ALWAYS_ASSUMED, assumed]
        self.notes = [*data.notes, *result.notes]
        self.sentence = _sentence(result.to_dict(level))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "result":
            raise AttributeError(name)
        return getattr(self.result, name)

    def to_dict(self) -> dict[str, Any]:
        """The result's own ``to_dict``, with what was read and the words of the report."""
        read = self.data.to_dict()
        words = ("reason", "assumptions", "notes", "sentence", "citation")
        return {
            **self.result.to_dict(self._level),
            "counts": read.pop("counts"),
            "read": read,
            **{name: getattr(self, name) for name in words},
        }

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the result, under the names of the lists."""
        ax = self.result.plot(ax, level=self._level)
        names = ", ".join(self.data.lists) if 0 < len(self.data.lists) <= MOST_LISTS else ""
        title = f"{format_count(self.data.observed)} found{f' on {names}' if names else ''}"
        ax.set_title(
            title if len(title) <= 70 else f"{title[:67]}...", parse_math=False, usetex=False
        )
        return ax

    def _title(self) -> str:
        return self.data._title()

    def _rows(self, level: float) -> list[tuple[str, str]]:
        return self.data._rows(level)

    def _sections(self) -> list[tuple[str, list[tuple[str, str]]]]:
        return [*self.data._sections(), (self.result._title(), self.result._rows(self._level))]

    def _paragraphs(self) -> list[tuple[str, str]]:
        return [
            ("Method", f"{self.method}, because {self.reason}."),
            *(("Assumes", assumption) for assumption in self.assumptions),
            *super()._paragraphs(),
            ("For a methods section", self.sentence),
            ("Cite", self.citation),
        ]


def _sentence(result: dict[str, Any]) -> str:
    def numbers(entry: dict[str, Any], style: Any = format_count) -> list[str]:
        values = (entry["estimate"], *entry["interval"])
        return [style(float("nan" if value is None else value)) for value in values]

    level, found = format_level(result["level"]), format_count(result["observed"])
    missed, low, high = numbers(result["missed"])
    prior = f"{str(result.get('size_prior')).replace('jeffreys', '1/N')} prior on the total"
    kind, aside = "credible", ""
    if result["method"] == "two-lists":
        design = f"{result['search']} search, {prior}"
        how = f"two-list capture-recapture (Webster and Kemp 2013; {design})"
    elif result["method"] == "many-lists":
        names, weights = list(result["model_probabilities"]), set(result["capture_prior"].values())
        models = (
            f"averaged over {len(names):,} graphical models" if names[1:] else f"model {names[0]}"
        )
        weight = f"weights of {weights.pop():.3g}" if len(weights) == 1 else "weights given"
        how = f"Bayesian capture-recapture (Dupuis 2017; {models}, Dirichlet {weight}, {prior})"
        if other := result.get("without_saturated"):
            aside = "; without the saturated model, the estimate is {} missed ({} to {})"
            aside = aside.format(*numbers(other["missed"]))
    else:
        kind = "profile-likelihood"
        how = f"a beta-binomial capture-recapture model of {len(result['counts']):,} samples"
    if not isinstance(result["missed"]["estimate"], int | float):
        return (
            f"The searches found {found} items; {how} gave no finite estimate of the number "
            f"missed; the lower limit of its {level} {kind} interval was {low}."
        )
    share, least, most = numbers(result["completeness"], format_share)
    limits = f"from {low}, with no upper limit" if high == "infinity" else f"{low} to {high}"
    return (
        f"The searches found {found} items; using {how}, we estimate that they missed {missed} "
        f"({level} {kind} interval {limits}), a completeness of {share} ({least} to {most}){aside}."
    )
