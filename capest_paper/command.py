"""Choose the job, load only what it needs, and turn its outcome into an exit status.

The slow imports are inside the functions, where Ctrl-C is already taken care of.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from capest_paper import interrupts
from capest_paper.errors import BuildError

SUCCESS = 0
BUILD_FAILED = 1


def run(folder: Path, *, in_place: bool = False, lab: bool = False, pdf: bool = False) -> int:
    """``capest paper``. Returns the exit status; bad input raises ValueError or OSError."""
    if lab:
        return _status_of(lambda: _open_lab(folder))
    if pdf:
        return _status_of(lambda: _make_pdf(folder))
    return _status_of(lambda: _make_paper(folder, in_place))


def run_notebooks(sources: list[Path]) -> int:
    """``make run``. Returns the exit status, as `run` does."""
    return _status_of(lambda: _run_notebooks(sources))


def _make_paper(folder: Path, in_place: bool) -> None:
    with _loading(extra="paper"):
        from capest_paper import make
    make.make_paper(folder, in_place=in_place)


def _make_pdf(folder: Path) -> None:
    with _loading(extra="pdf"):
        from capest_paper import layout, pdf
    pdf.make_pdf(layout.stored_paper(folder))


def _open_lab(folder: Path) -> None:
    with _loading(extra="lab"):
        from capest_paper import lab, layout
    lab.open_lab(layout.stored_paper(folder))


def _run_notebooks(sources: list[Path]) -> None:
    with _loading(extra="paper"):
        from capest_paper import runner
    runner.run([source.resolve() for source in sources])


@contextmanager
def _loading(extra: str) -> Iterator[None]:
    """Surrounds imports that need one of the package's optional extras."""
    try:
        with interrupts.exit_at_once():
            yield
    except ModuleNotFoundError as error:
        raise ValueError(
            f"the paper needs {error.name}: install capest with its {extra} extra, as in "
            f"pip install '.[{extra}]' from a clone"
        ) from None


def _status_of(job: Callable[[], None]) -> int:
    with interrupts.raise_once():
        try:
            job()
        except BuildError as error:
            print(f"capest: {error}", file=sys.stderr)
            return BUILD_FAILED
        except KeyboardInterrupt:
            interrupts.report()
            return interrupts.STATUS
    return SUCCESS
