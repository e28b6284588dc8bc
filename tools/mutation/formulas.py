"""Show that the derivations catch every change to a closed form: ``make mutate-formulas``.

Each operator and constant in ``capest/formulas`` is changed in turn, in a scratch copy, and the
derivations that lock its function are run. The cells before a function's first use cannot depend
on it, so they run once: the process forks there for each change. Needs a POSIX system.
Arguments choose the functions whose names hold one of them, as in ``ONLY=dupuis.margin``.
"""

import ast
import inspect
import os
import shutil
import signal
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from types import CodeType
from typing import Any

from tools.mutation.changes import changes, to_a_formula

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120  # seconds for one changed derivation
OUTCOMES = {0: "survived", 1: "caught by a failed check", 2: "caught by an error"}


@dataclass(frozen=True)
class Mutant:
    function: str
    description: str
    definition: ast.FunctionDef


def mutants(root: Path) -> Iterator[Mutant]:
    for path in sorted((root / "capest" / "formulas").glob("[a-z]*.py")):
        for function in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(function, ast.FunctionDef):
                function.decorator_list = []
                for change in changes(function, to_a_formula):
                    yield Mutant(
                        f"capest.formulas.{path.stem}.{function.name}",
                        f"{path.name}:{change.line}  {change.description}",
                        change.applied_to(function),
                    )


def unwrapped(name: str) -> Any:
    module, _, function = name.rpartition(".")
    return inspect.unwrap(getattr(import_module(module), function))


def in_a_fork(cells: list[CodeType], namespace: dict[str, Any], mutant: Mutant) -> str:
    """Run the remaining cells in a copy of this process, with the changed function in place."""
    if child := os.fork():
        return OUTCOMES.get(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), "timed out")
    signal.alarm(PATIENCE)
    original = unwrapped(mutant.function)
    scope = dict(original.__globals__)
    exec(compile(ast.Module([mutant.definition], []), "<mutant>", "exec"), scope)
    original.__code__ = scope[original.__name__].__code__
    try:
        for cell in cells:
            exec(cell, namespace)
    except Exception as error:
        os._exit(1 if isinstance(error, AssertionError) else 2)
    os._exit(0)


def try_against(script: Path, candidates: dict[int, Mutant]) -> dict[int, str]:
    """Run one derivation, forking for each mutant before the first cell that names its function."""
    sys.stdout = open(os.devnull, "w")  # noqa: SIM115 (for the life of this worker)
    sources = script.read_text(encoding="utf-8").split("\n# %%")
    cells = [compile(f"#{source}", script.name, "exec") for source in sources]
    namespace: dict[str, Any] = {}
    outcomes: dict[int, str] = {}
    for position, source in enumerate(sources):
        for key, mutant in candidates.items():
            if key not in outcomes and f".{mutant.definition.name}" in source:
                outcomes[key] = in_a_fork(cells[position:], namespace, mutant)
        exec(cells[position], namespace)  # unchanged, the derivation must pass
    return outcomes


def main(scratch: Path, only: list[str]) -> int:
    for folder in ("capest", "derivations"):
        shutil.copytree(
            ROOT / folder, scratch / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    sys.path[:0] = [str(scratch), str(scratch / "derivations")]
    from capest_paper.ledger import read_records

    every = [m for m in mutants(scratch) if any(part in m.function for part in only)]
    assert Path(inspect.getfile(unwrapped(every[0].function))).is_relative_to(scratch)
    locked: dict[str, set[str]] = {}
    for record in read_records(scratch):
        if record["kind"] == "lock":
            locked.setdefault(record["notebook"], set()).add(record["function"])

    outcomes = dict.fromkeys(range(len(every)), "survived")
    workers = os.cpu_count() or 1
    for notebook, functions in locked.items():
        left = [
            k
            for k, m in enumerate(every)
            if m.function in functions and "caught" not in outcomes[k]
        ]
        if not left:
            continue
        script = scratch / "derivations" / f"{notebook}.py"
        shares = [(script, {key: every[key] for key in left[i::workers]}) for i in range(workers)]
        with get_context("fork").Pool(workers, maxtasksperchild=1) as pool:
            for found in pool.starmap(try_against, shares):
                outcomes |= found
        print(f"{notebook}: {len(left)} changes tried", flush=True)

    missed = [key for key, outcome in outcomes.items() if "caught" not in outcome]
    for key in missed:
        print(f"{outcomes[key]}: {every[key].description}")
    tally = ", ".join(f"{count} {outcome}" for outcome, count in Counter(outcomes.values()).items())
    print(f"{len(every)} changes to {len({m.function for m in every})} functions: {tally}")
    return 1 if missed else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(folder).resolve(), sys.argv[1:] or [""]))
