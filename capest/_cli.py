"""The ``capest`` command."""

import argparse
import io
import json
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NoReturn

from capest import __version__
from capest._base.checks import as_level
from capest._data.captures import Captures
from capest._lists.size_priors import NAMED
from capest._lists.two import two_lists
from capest._lists.two_posterior import SEARCHES
from capest._report.choose import METHODS, estimate, report_on
from capest._report.report import Report
from capest_io.cells import printable
from capest_io.long.matches_file import check_target
from capest_io.options import NAMES

_EXAMPLES = {
    "two": """\
  capest two 177 265 171                  two searches found 177 and 265, with 171 in common
  capest two 177 265 171 --dependence 3,2 the hidden factor is about 3, and from 1.5 to 6
  capest two 21 19 1 --size-prior uniform:8000 --plot missed.png""",
    "estimate": """\
  capest estimate screening.xlsx --columns Ann,Bo
  capest estimate pubmed.nbib embase.ris scopus.csv --matches matches.csv
  capest estimate ann.csv bo.csv --mark-column decision --yes maybe --json
  capest estimate captures.csv --id-column tag --list-column night
  capest estimate times_seen.csv --samples 10""",
    "paper": "  capest paper my-copy                    run the whole paper in a new folder\n"
    "  capest paper my-copy --lab              open it in JupyterLab\n"
    "  capest paper my-copy --pdf              print it to my-copy/_build/paper.pdf",
}
_PRIORS = f"{', '.join(NAMED)}, uniform:MAX or negative-binomial:MEAN,SD"
_METHOD_OPTIONS = ["method", "level", "search", "size_prior", "capture_prior", "models"]
_METHOD_OPTIONS += ["dependence"]


def _several(values: str) -> list[str]:
    return values.split(",")


_READING: list[tuple[str, str, Callable[[str], Any], str]] = [
    ("--columns", "A,B", _several, "the lists, by name or position"),
    ("--id-column", "NAME", str, "the column of identifiers; 0 for none"),
    ("--count-column", "NAME", str, "how many items a row stands for; 0 for none"),
    ("--list-column", "NAME", str, "with a row for each sighting: the column that names its list"),
    ("--mark-column", "NAME", str, "the column of decisions, in a log or in each file; 0 for none"),
    ("--samples", "T", int, "the number of samples, if the rows cannot tell it"),
    ("--groups", "G", int, "the number of groups in a MARK file"),
    ("--group", "G", int, "read this group alone (default: pool them)"),
    ("--sheet", "NAME", str, "the sheet of a workbook"),
    ("--header-row", "ROW", int, "the row that names the columns; 0 for none"),
    ("--encoding", "NAME", str, "for text that is not UTF-8, UTF-16 or Windows-1252"),
    ("--matches", "FILE", str, "write which records were taken for one item, as CSV"),
]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"capest: {printable(message)} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    def described(summary: str, *examples: str) -> dict[str, Any]:
        epilog = "\n".join(["examples:", *(_EXAMPLES[name] for name in examples)])
        style = argparse.RawDescriptionHelpFormatter
        return {
            "description": summary,
            "epilog": epilog,
            "formatter_class": style,
            "allow_abbrev": False,
        }

    parser = _Parser(prog="capest", **described("Estimate what a search missed.", *_EXAMPLES))
    parser.add_argument("--version", action="version", version=f"capest {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    two, files, paper = (
        commands.add_parser(name, help=summary, **described(summary, name))
        for name, summary in (
            ("two", "estimate from the counts of two searches"),
            ("estimate", "estimate from a table, or from one file for each list"),
            ("paper", "lay the notebooks out in a folder, run them and build the book"),
        )
    )
    two.add_argument("n_a", type=_number, metavar="N_A", help="found by A, including those by both")
    two.add_argument("n_b", type=_number, metavar="N_B", help="found by B, including those by both")
    two.add_argument("n_ab", type=_number, metavar="N_AB", help="found by both")
    files.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="CSV, TSV, xlsx, xls, ods, text, RIS, PubMed, Web of Science, BibTeX or .inp",
    )
    for command in (two, files):
        add = command.add_argument
        add(
            "--search",
            choices=SEARCHES,
            help="two lists: did both look for everything (default), one, or neither",
        )
        add(
            "--size-prior",
            metavar="PRIOR",
            help=f"prior on the total: {_PRIORS}",
        )
        add(
            "--dependence",
            type=_dependence,
            metavar="FACTOR[,SPREAD]",
            help="the hidden factor, and how many times larger or smaller it may be (1 fixes it)",
        )
        add("--level", type=float, default=0.95, help="of the intervals (default 0.95)")
        add("--json", action="store_true", help='print JSON; infinity is the string "inf"')
        add("--plot", metavar="FILE", type=Path, help="also draw the result, as .png, .svg or .pdf")
        add("--force", action="store_true", help="replace an existing file, unless it is an input")
    add = files.add_argument
    add(
        "--method", metavar="METHOD", help=f"{', '.join(METHODS)} (default: by the number of lists)"
    )
    add(
        "--capture-prior",
        type=float,
        metavar="WEIGHT",
        help="many lists: the weight of each history",
    )
    add("--models", nargs="+", metavar="MODEL", help="many lists: such as '[1,2,3]' '[12,23]'")
    add = files.add_argument_group("reading").add_argument
    for flag, metavar, kind, summary in _READING:
        add(flag, metavar=metavar, type=kind, help=summary)
    for flag, meaning in (("--yes", "found, such as maybe"), ("--no", "not found")):
        add(
            flag,
            metavar="A,B",
            type=_several,
            action="extend",
            help=f"further values for {meaning}",
        )
    add("--blank", choices=("no", "skip"), help="a missing decision means no, or drops its item")
    paper.add_argument("folder", metavar="DIR", type=Path, help="a new or empty folder")
    add = paper.add_mutually_exclusive_group().add_argument
    for flag, job in (("--lab", "open DIR in JupyterLab"), ("--pdf", "make a PDF of DIR")):
        add(flag, action="store_true", help=f"{job} as it is, laying the paper out if DIR is new")
    add(
        "--in-place",
        action="store_true",
        help="run the notebooks that DIR already has, and rewrite their outputs",
    )
    return parser


def _number(text: str) -> float:
    try:
        return int(text) if text.lstrip("-").isdecimal() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a whole number; got {text!r}") from None


def _dependence(text: str) -> list[float]:
    try:
        return [float(number) for number in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be numbers, as in 2 or 2,3; got {text!r}") from None


def _size_prior(text: str | None) -> Any:
    if text is None or text in NAMED:
        return text
    from scipy import stats

    if found := re.fullmatch(r"uniform:([0-9]{1,15})", text):
        return stats.randint(0, int(found[1]) + 1)
    if found := re.fullmatch(r"negative-binomial:([0-9]+\.?[0-9]*),([0-9]+\.?[0-9]*)", text):
        mean, variance = float(found[1]), float(found[2]) ** 2
        if not 0 < mean < variance:
            raise ValueError(f"size_prior={text!r} needs a positive MEAN, and SD squared above it")
        return stats.nbinom(mean**2 / (variance - mean), mean / variance)
    raise ValueError(f"size_prior={text!r} is not one of {_PRIORS}")


def _report(given: dict[str, Any]) -> Report:
    options = {
        name: given[name] for name in (*_METHOD_OPTIONS, *NAMES) if given.get(name) is not None
    }
    options["size_prior"] = _size_prior(given["size_prior"])
    if given["command"] == "estimate":
        return estimate(*given["files"], **options, force=given["force"])
    level, dependence = as_level(options.pop("level")), options.pop("dependence", None)
    counts = two_lists(given["n_a"], given["n_b"], given["n_ab"], **options)._counts
    data = Captures(("A", "B"), counts, [counts["01"] + counts["10"], counts["11"]])
    chosen = "two-lists", "the counts of two lists were given"
    return report_on(data, chosen, level, dependence, options)


def _check_plot(path: Path, given: dict[str, Any]) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise ValueError(f"--plot {path}: the name must end in .png, .svg or .pdf")
    if os.path.realpath(path) == os.path.realpath(given.get("matches") or ""):
        raise ValueError("--plot and --matches need different files")
    check_target("plot", path, given.get("files", []), given["force"])


def _save_plot(report: Report, path: Path, force: bool) -> None:
    from matplotlib.figure import Figure

    hidden, picture = report.hidden_dependence, io.BytesIO()
    figure = Figure(figsize=(7.5, 7.2 if hidden else 3.8), dpi=150, layout="constrained")
    *upper, lower = figure.subplots(2 if hidden else 1, squeeze=False)[:, 0]
    report.plot(lower)
    if hidden:
        hidden.plot(upper[0], level=report._level).set_title("Allowing for hidden dependence")
        lower.set_xlabel(f"{lower.get_xlabel()}, if the model holds")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a list's name in a script that the font lacks
        figure.savefig(picture, format=path.suffix[1:].lower())
    with path.open("wb" if force else "xb") as file:
        file.write(picture.getvalue())


def _as_flags(message: str) -> str:
    """The library's messages name keyword arguments; here they are flags."""

    def flag(found: re.Match[str]) -> str:
        name, plain, valueless, quoted = found.groups()
        if name is None:  # quoted text is the user's own
            return found[0]
        return f"--{name.replace('_', '-')}{'' if valueless else ' '}{plain or quoted or ''}"

    names = "|".join((*_METHOD_OPTIONS, *NAMES, "plot", "force"))
    option = rf"\b({names})=(?:'([\w:,./-]+)'|(\.\.\.|True)|('[^']*'))?"
    return printable(re.sub(rf"{option}|(?<![\w='])'[^']*'(?!\w)", flag, message))


def _joined(arguments: Sequence[str]) -> list[str]:
    """argparse would take the value in ``--no -1,0`` for a flag."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-1:] in (["--yes"], ["--no"]) and not argument.startswith("--"):
            argument = f"{joined.pop()}={argument}"
        joined.append(argument)
    return joined


def _paper(given: dict[str, Any]) -> int:
    from capest_paper.command import run

    return run(given["folder"], in_place=given["in_place"], lab=given["lab"], pdf=given["pdf"])


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Bad input gives one line on standard error, and the status 2."""
    given = vars(_parser().parse_args(_joined(sys.argv[1:] if arguments is None else arguments)))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if given["command"] == "paper":
            return _paper(given)
        if given["plot"]:
            _check_plot(given["plot"], given)
        report = _report(given)
        if given["plot"]:
            _save_plot(report, given["plot"], given["force"])
        if given["json"]:
            # Piece by piece: the overlaps of thousands of lists would not fit in one string.
            pieces = json.JSONEncoder(indent=2, allow_nan=False).iterencode(report.to_dict())
            while text := "".join(islice(pieces, 10**5)):
                sys.stdout.write(text)
        print("" if given["json"] else report, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # the reader has left
    except (ValueError, OSError) as error:
        print(f"capest: {_as_flags(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
