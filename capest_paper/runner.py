"""Run notebooks and store what they make, so that a second run changes no byte."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Lock
from typing import NamedTuple

from nbformat import NotebookNode

from capest_paper import figures, kernels, notebooks, writing

PICTURES = "figures"
VECTORS = "_build/figures"  # each figure again, for the PDF


class _Products(NamedTuple):
    """What one run made, with the content of each file under the place where it belongs."""

    notebook: NotebookNode
    pictures: dict[Path, bytes]
    vectors: dict[Path, bytes]


def run(sources: list[Path]) -> None:
    """Execute each source, which is either file of a pair, and write the pair and its figures.

    A notebook that fails or is interrupted writes nothing, and stops the others.
    """
    finished: list[Path] = []
    one_line_at_a_time = Lock()

    def run_one(source: Path, stop: Event) -> None:
        start = time.perf_counter()
        products = _execute(source, stop)
        _write(products.pictures)
        _write(products.vectors)
        notebooks.store(products.notebook, source)
        seconds = time.perf_counter() - start
        with one_line_at_a_time:
            finished.append(source)
            progress = f"[{len(finished):2}/{len(sources)}]"
            print(f"{progress} {source.parent.name}/{source.stem}  {seconds:.0f} s", flush=True)

    kernels.in_parallel(run_one, sources)


def draw_missing_vectors(root: Path) -> None:
    """Run each chapter that lacks a vector copy of a figure, and write only those copies."""

    def draw(chapter: Path, stop: Event) -> None:
        # The line end is part of the text, so that two threads cannot share a line.
        print(f"Drawing the figures of {chapter.stem} ...\n", end="", flush=True)
        _write(_execute(chapter, stop).vectors)

    chapters = [path for path in notebooks.find(root) if _lacks_vectors(path, root)]
    kernels.in_parallel(draw, chapters)


def _lacks_vectors(chapter: Path, root: Path) -> bool:
    for name, png in figures.pictures(notebooks.read(chapter)).items():
        vector = root / VECTORS / f"{name}.pdf"
        if not vector.is_file() or not figures.is_copy_of(vector.read_bytes(), png):
            return True
    return False


def _execute(source: Path, stop: Event) -> _Products:
    notebook = notebooks.read(source)
    # The kernel may be killed at any moment, so it writes only to a temporary folder.
    with TemporaryDirectory() as folder:
        settings = {"PAPER_PICTURES": folder, "PAPER_VECTORS": folder}
        kernels.fill_outputs(notebook, source, settings, stop)
        saved_names = [path.stem for path in Path(folder).glob("*.png")]
        drawn_vectors = {path.stem: path.read_bytes() for path in Path(folder).glob("*.pdf")}

    drawn = figures.pictures(notebook)
    stored = _stored_notebook(source)
    if stored is not None:
        figures.keep_unchanged(notebook, stored)
    kept = figures.pictures(notebook)

    root = source.resolve().parent.parent
    pictures = {root / PICTURES / f"{name}.png": kept[name] for name in saved_names}
    vectors = {}
    for name, vector in drawn_vectors.items():
        vectors[root / VECTORS / f"{name}.pdf"] = figures.reassign(vector, drawn[name], kept[name])
    return _Products(notebook, pictures, vectors)


def _stored_notebook(source: Path) -> NotebookNode | None:
    """A new script has none. Nor has one whose notebook a merge has spoilt, until it is run."""
    try:
        return notebooks.read(source.with_suffix(".ipynb"))
    except (FileNotFoundError, ValueError):
        return None


def _write(files: dict[Path, bytes]) -> None:
    for path, content in files.items():
        writing.write_bytes(path, content)
