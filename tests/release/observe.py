"""What a program can see of whichever capest is imported: names, arguments, flags and answers.

Run with a release on the path, it records that release for test_release.py:

    git archive 632c2ab | tar -x -C OLD
    PYTHONPATH=OLD .venv/bin/python tests/release/observe.py > tests/release/632c2ab.json

A record is made once, and never again. Before making the next, add what the release has added.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import pkgutil
import re
import tempfile
from collections.abc import Mapping
from fractions import Fraction
from importlib import import_module
from math import gamma
from pathlib import Path

import numpy as np
from scipy import special, stats

import capest
from capest._cli import main


def references(items, entry):
    """An export of invented papers, of which every third has no DOI."""
    dois = {i: f"10.5555/fern{i}" if i % 3 else "" for i in items}
    return "".join(entry.format(i=i + 1, doi=doi) for i, doi in dois.items())


RIS = "TY  - JOUR\nTI  - Ferns on the walls\n  of plot {i}\nPY  - 2020\nDO  - {doi}\nER  - \n"
PUBMED = "PMID- {i}\nTI  - Ferns on the walls of plot {i}.\nDP  - 2020\nLID - {doi} [doi]\n\n"
BIBTEX = "@article{{k{i},\n title = {{{{Ferns}} on the walls of plot {i}}},\n doi = {{{doi}}}\n}}\n"
FILES = {
    "items.csv": "id,Ann,Bo\n" + "".join(f"p{i},{i % 2},{int(i % 3 > 0)}\n" for i in range(60)),
    "blanks.csv": "id,Ann,Bo\na,yes,no\nb,yes,yes\nc,,yes\nd,no,yes\ne,yes,yes\nb,yes,yes\n",
    "titled.csv": "Counts\n\nA;B;C;n\n1;0;0;40\n0;1;0;22\n0;0;1;9\n1;1;0;12\n1;0;1;7\n1;1;1;3\n",
    "weights.tsv": "A\tB\tanimals\n1\t0\t14\n0\t1\t9\n1\t1\t5\n0\t0\t2\n",
    "histories.txt": "history\n" + "".join(f"{37 * i % 127 + 1:07b}\n" for i in range(50)),
    "times.csv": "times_seen,count\n1,25\n2,22\n3,13\n4,5\n",
    "ducks.inp": "/* 1 */ 110 4 2;\n011 3 5;\n100 9 7;\n001 6 8;\n111 1 2;\n010 5 5;\n",
    "a.txt": "".join(f"doi:10.1000/X{i}\n" for i in range(30)),
    "b.txt": "".join(f"https://doi.org/10.1000/x{i}\n" for i in range(12, 50)),
    "embase.ris": references(range(40), RIS),
    "pubmed.nbib": references(range(20, 55), PUBMED),
    "scopus.bib": references(range(0, 70, 2), BIBTEX),
    "traps.csv": "tag,night\n"
    + "".join(f"T{i},{night}\n" for i in range(40) for night in (1, 2, 3) if i % (night + 1) == 0),
    "votes.csv": "record,reviewer,decision\n"
    + "".join(f"r{i},Ann,{'include' if i % 2 else 'maybe'}\n" for i in range(30))
    + "".join(f"r{i},Bo,{'include' if i % 3 else 'exclude'}\n" for i in range(30)),
    "sources.csv": "id,sources\n"
    + "".join(f"p{i},{['Embase', 'Scopus', 'Embase; Scopus'][i % 3]}\n" for i in range(30)),
}
COMMANDS = [
    "two 177 265 171",
    "two 21 19 1 --size-prior uniform:8000 --level 0.8",
    "two 50 40 12 --search mixed --size-prior negative-binomial:200,20",
    "two 10 12 0",
    "estimate items.csv",
    "estimate items.csv --columns Bo,Ann --id-column id --search fixed --encoding utf-8",
    "estimate items.csv --method many-lists --models [1,2] --capture-prior 1",
    "estimate items.csv --method repeated-samples",
    "estimate blanks.csv --blank no",
    "estimate blanks.csv --blank skip",
    "estimate titled.csv --header-row 3 --size-prior flat --level 0.9",
    "estimate titled.csv",
    "estimate weights.tsv --count-column animals",
    "estimate histories.txt",
    "estimate times.csv --samples 6",
    "estimate ducks.inp --groups 2",
    "estimate ducks.inp --groups 2 --group 2",
    "estimate a.txt b.txt",
    "two 177 265 171 --dependence 3,2",
    "estimate titled.csv --dependence 1.5,4 --models [1,23] [12,13]",
    "estimate histories.txt --dependence 2,3",
    "estimate embase.ris pubmed.nbib --matches matches.csv",
    "estimate embase.ris pubmed.nbib scopus.bib",
    "estimate traps.csv --id-column tag --list-column night",
    "estimate votes.csv --mark-column decision --no maybe",
    "estimate sources.csv --list-column sources",
]
RESULTS = [
    "two_lists(177, 265, 171)",
    "two_lists(323, 101, 3, search='fixed')",
    "two_lists(150, 123, 115, search='mixed')",
    "two_lists(21, 19, 1)",
    "two_lists(0, 0, 0)",
    "two_lists(9, 7, 0, size_prior='inverse-square')",
    "two_lists(60_000, 50_000, 1_000, size_prior='jeffreys')",
    "two_lists(10**9, 10**9, 10**7, size_prior='flat')",
    "two_lists(300, 200, 30, size_prior=stats.nbinom(2.5, 0.001))",
    "two_lists(300, 200, 3, size_prior=stats.zipf(1.5, loc=20))",
    "two_lists(30, 20, 6, size_prior=stats.rv_discrete(values=([50, 90], [0.5, 0.5])))",
    "many_lists({'10': 35, '01': 8, '11': 15})",
    "many_lists(datasets.spina_bifida.counts)",
    "many_lists(datasets.spina_bifida.counts).given('[1,23]')",
    "many_lists(datasets.hepatitis_a.counts)",
    "many_lists(datasets.hepatitis_a.counts, size_prior=stats.randint(0, 2001))",
    "many_lists(datasets.hepatitis_a.counts, capture_prior=1).without_saturated()",
    "many_lists({'100': 50, '010': 40, '001': 30}, models=['[1,2,3]', '[12,13]'])",
    "many_lists({h: 1000 * n for h, n in datasets.spina_bifida.counts.items()})",
    "many_lists(datasets.kosovo.counts)",
    "many_lists(datasets.uk_five.counts)",
    "many_lists(datasets.uk_six.counts)",
    "many_lists(datasets.spina_bifida.counts, size_prior='flat').sensitivity()",
    *(f"repeated_samples(datasets.{n}.frequencies)" for n in ("taxis", "hares", "golf_tees")),
    *(
        f"repeated_samples({f})"
        for f in ([32, 9], [30, 0, 0], [0, 0, 25], [400, 600, 400, 100], [50, 3, 1, 1, 5])
    ),
    "repeated_samples([10**6, 10**4, 300, 10])",
    "estimate(set(range(177)), set(range(6, 271)), level=0.9)",
    "estimate(datasets.spina_bifida.counts)",
    "read(np.array([[1, 0, 1], [0, 1, 1], [1, 1, 1], [0, 0, 0], [1, 0, 1]]))",
    "read({'Ann': ['a', 'b', 'c'], 'Bo': ['b', 'c', 'd']})",
    "induced_priors(0.25)",
    "elicit_prior(MEANS, precision=16)",
    "elicit_prior(MEANS, intervals={'q1': (0.3, 0.7), 'mu2|1': (0.2, 0.7)})",
    "simulate(300, 5, 1.5, 4, rng=1)",
    "simulate(100, 2, 1, 4, sample_size=25, rng=1)",
    *(
        f"{name}([25, 22, 13, 5], [0.5, 3], 7, parametrisation='alpha-{second}')"
        for name in ("log_likelihood", "log_likelihood_gradient")
        for second in ("beta", "q", "missed")
    ),
    "two_lists(50, 40, 12, size_prior=stats.Binomial(n=400, p=0.4))",
    "two_lists(50, 40, 12, size_prior=stats.make_distribution(stats.poisson)(mu=150))",
    "two_lists(50, 40, 1, size_prior=stats.make_distribution(stats.zipf)(a=2.5))",
    "Captures(('A', 'B'), {'01': 2, '10': 3, '11': 4}, [5, 4])",
    "estimate(datasets.new_orleans.counts, dependence=(2, 3))",
    # Some of these rest on seeded draws or an approximation, which must not drift either.
    "hidden_dependence(datasets.hepatitis_a.counts, factor=2, spread=3)",
    "hidden_dependence(datasets.uk_five.counts, factor=2, spread=3)",
    "hidden_dependence(datasets.new_orleans.counts, factor=2, spread=3)",
    "hidden_dependence(datasets.may.counts)",
    "hidden_dependence({'10': 20, '01': 18, '11': 1}, factor=0.5, spread=1)",
    "hidden_dependence(datasets.hepatitis_a.counts)",
    "hidden_dependence({'100': 2, '010': 1, '011': 3, '110': 5, '111': 40}, spread=5)",
    "hidden_dependence(datasets.kosovo.counts, factor=1, spread=1)",
    "hidden_dependence(datasets.new_orleans.counts)",
    "log_linear(datasets.hepatitis_a.counts, model='[12,13,23]')",
    "log_linear({'100': 9, '010': 7, '110': 3, '101': 2, '001': 4}, model='[1,23]')",
    "log_linear(datasets.hepatitis_a.counts)",
    "log_linear(datasets.gaza.counts)",
    "log_linear({'10': 3, '01': 2})",
]
MEANS = {"q1": 0.5, "q2": 0.4, "q3": 0.3, "chi": 0.8, "mu2|1": 0.45, "lambda3|2": 0.3, "mu1|3": 0.5}
# What to call on a result that has the method.
CALLS = {
    "to_dict": (),
    "completeness": (0.8,),
    "interval": (0.8,),
    "inclusion_probability": ([0, 2],),
    "pmf": ([0, 3, 700],),
    "logpmf": ([0, 3, 700],),
    "cdf": ([0, 3, 700],),
    "sf": ([0, 3, 700],),
    "ppf": ([0.01, 0.7],),
    "isf": ([0.01, 1e-5],),
    "stats": ("mvsk",),
    "moment": (2,),
    "has_moment": (1,),
    "support": (),
    "mode": (),
    "rvs": (3, 1),
    "tipping_point": (0.9,),
}
# Arguments for the closed forms, by name. Any function will do that holds a formula's value still.
FUNCTIONS = {name: getattr(np, name) for name in ("log", "log1p", "exp", "expm1", "sqrt")}
FUNCTIONS |= {"gamma": gamma, "log_gamma": special.gammaln, "digamma": special.digamma}
FUNCTIONS |= {"xlogy": special.xlogy, "remainder": np.sqrt, "log_ratio": np.hypot}
VECTOR, MATRIX = np.array([0.5, 2.0, 3.5]), np.array([[1.0, 0, 1], [1, 1, 0], [1, 2, 4]])
# Those of one module, or of one function.
POINTS = {
    "every_model": {
        "lists": 3,
        "counts": np.array([0, 6, 9, 17]),
        "weights": np.array([0.5, 1, 0.25, 2]),
        "signs": np.array([[-1, 1, 1, 0], [0, 0, 0, 1]]),
    },
    "gamma_products": {
        "powers": np.array([1, 1, -2]),
        "offsets": np.array([9.0, 4.0, 1.0]),
        "deviance": lambda a, b, gap: a * b + gap,
        "if_near": lambda step, near, far: 2 * near + far,
    },
    "hidden_dependence": {"sigma": 0.3, "log_factor": 0.7, "shapes": (7, 9, 12)},
    "log_poisson_mean": {"absent": VECTOR, "present": VECTOR + 1},
    "next_log_likelihood": {"j": 2, "alpha": 1.5, "beta": 4},
    "log_linear": dict.fromkeys(("counts", "means", "empty_means", "log_ratios", "pivots"), VECTOR)
    | dict.fromkeys(("coefficients", "precision", "variances"), VECTOR + 1)
    | {"design": MATRIX, "histories": np.arange(1, 4), "terms": np.arange(3), "excess": np.sqrt},
    "missed_without_highest_term": {"counts": {"01": 4, "10": 7, "11": 3}},
    "next_gradient": {"sums": (1, 2, 3, 4)},
    "moment_about": {"factorial_moments": [1, 3, 11]},
}
MOST_ENTRIES = 8  # of the thousands of models, the first few


def public(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def parameters(function):
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def signatures():
    """Every public function and method, with its parameters."""
    found = {}
    for name in capest.__all__:
        thing = getattr(capest, name)
        if inspect.isfunction(thing):
            found[name] = parameters(thing)
        elif inspect.isclass(thing):
            for method, function in inspect.getmembers(thing, inspect.isfunction):
                if not method.startswith("_"):
                    found[f"{name}.{method}"] = parameters(function)
    return found | {name: parameters(function) for name, function in closed_forms().items()}


def closed_forms():
    names = [found.name for found in pkgutil.iter_modules(capest.formulas.__path__)]
    modules = [import_module(f"capest.formulas.{name}") for name in names if name[0] != "_"]
    return {
        f"{module.__name__}.{name}": function
        for module in modules
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }


def closed_form_value(name):
    """The closed form at one point, chosen from the names of its parameters."""
    table = {f"{h:03b}": Fraction(h * h + 1, 3) for h in range(8)}
    point = {"counts": table, "table": table, "weights": {h: 1 / v for h, v in table.items()}}
    point |= {"model": {"12": 1, "13": 1, "1": -1}, "lists": "13", "on": "2", "given": "1"}
    point |= {"present": "0", "order": 3, "samples": 4}
    point |= {
        "singles": {"1": 0.5, "2": 0.4, "3": 0.3},
        "pairs": {"12": 0.2, "13": 0.1, "23": 0.15},
    }
    point |= {"frequencies": [9, 5, 0, 2], "tally": (1, 7, 14, 16)}
    point |= FUNCTIONS | POINTS.get(name.split(".")[2], {}) | POINTS.get(name.split(".")[3], {})
    function = closed_forms()[name]
    required = [name for name, _, default in parameters(function) if default == "required"]
    return plain(function(*(point.get(p, 19.5 - 4 * i) for i, p in enumerate(required))))


def run(command):
    output = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text)
        with contextlib.redirect_stdout(output), contextlib.suppress(SystemExit):
            main(command.split())
    return output.getvalue()


def flags(command):
    usage = run(f"{command} --help").split("\n\n")[0]
    return sorted(set(re.findall(r"--[\w-]+", usage)))


def command_value(command):
    return json.loads(run(f"{command} --json"))


def result_value(expression):
    names = {name: getattr(capest, name) for name in capest.__all__}
    return plain(eval(expression, names | {"stats": stats, "np": np, "MEANS": MEANS}))


def plain(value):
    """A value as JSON: a result becomes its attributes, and the answers of its methods."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        long = len(value) > 64
        return {str(k): plain(v) for k, v in list(value.items())[: MOST_ENTRIES if long else None]}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float | Fraction):
        return float(f"{float(value):.13g}") if np.isfinite(float(value)) else str(value)
    if value is None or isinstance(value, int | str):
        return value
    found = {"class": type(value).__name__}
    for name in public(value):
        member = getattr(value, name, None)
        if not callable(member):
            found[name] = plain(member)
        elif name in CALLS:
            found[f"{name}()"] = plain(member(*CALLS[name]))
    return found


def studies():
    found = {name: getattr(capest.datasets, name) for name in public(capest.datasets)}
    numbers = ("lists", "counts", "frequencies", "observed", "true_size")
    return {
        name: {"class": type(study).__name__}
        | {field: plain(getattr(study, field)) for field in numbers if hasattr(study, field)}
        for name, study in found.items()
        if dataclasses.is_dataclass(study) and not inspect.isclass(study)
    }


def everything():
    return {
        "names": dict.fromkeys(capest.__all__, True),
        "signatures": signatures(),
        "flags": {command: flags(command) for command in ("", "two", "estimate", "paper")},
        "studies": studies(),
        "closed forms": {name: closed_form_value(name) for name in closed_forms()},
        "commands": {command: plain(command_value(command)) for command in COMMANDS},
        "results": {expression: result_value(expression) for expression in RESULTS},
    }


def without_words(value):
    """Notes and sentences may be reworded, so only their type is held."""
    if isinstance(value, dict):
        words = {"notes": [], "assumptions": [], "reason": "", "sentence": "", "citation": ""}
        return {key: words.get(key, without_words(item)) for key, item in value.items()}
    return value


if __name__ == "__main__":
    parts = []
    for part, entries in without_words(everything()).items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        parts.append(f'"{part}": {{\n' + ",\n".join(lines) + "\n}")
    print("{\n" + ",\n".join(parts) + "\n}")
