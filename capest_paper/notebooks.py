"""Run notebooks, and store them so that a second run changes no byte."""

import os
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import jupytext
import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode

FOLDERS = ("notebooks", "derivations")
VECTORS = "_build/figures"  # each figure again, for the PDF
METADATA = {
    "jupytext": {
        "formats": "ipynb,py:percent",
        "notebook_metadata_filter": "-jupytext.text_representation.jupytext_version",
    },
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


class NotebookError(RuntimeError):
    """A notebook failed. The message names it and the cell."""


def find(root: Path) -> list[Path]:
    """The chapters and then the derivations, in reading order."""
    return [path for folder in FOLDERS for path in sorted((root / folder).glob("[0-9]*.ipynb"))]


def read(path: Path) -> NotebookNode:
    """Either file of a pair, as a notebook."""
    return jupytext.read(path)


def pair_agrees(path: Path) -> bool:
    """Whether a notebook and its script have the same cells."""
    stored, script = (
        [(cell.cell_type, cell.source.strip()) for cell in read(path.with_suffix(suffix)).cells]
        for suffix in (".ipynb", ".py")
    )
    return stored == script


def execute(source: Path, **settings: str) -> NotebookNode:
    """`source` with fresh outputs, from a kernel that has `settings` in its environment."""
    notebook = read(source)
    # No kernel folders are searched, so the kernel is this interpreter and has this capest.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    started: list[int] = []
    client = NotebookClient(
        notebook,
        km=kernel,
        record_timing=False,
        coalesce_streams=True,
        extra_arguments=["--log-level=ERROR"],
        on_cell_execute=lambda cell, cell_index: started.append(cell_index),
    )
    try:
        environment = {**os.environ, **settings, "OMP_NUM_THREADS": "1"}
        client.execute(cwd=str(source.parent), env=environment, cleanup_kc=True)
    except (CellExecutionError, DeadKernelError) as error:
        detail = re.sub(r"\x1b\[[0-9;]*m", "", str(error)).strip()
        where = f"{source.parent.name}/{source.name} failed in cell {started[-1] + 1}"
        raise NotebookError(f"{where} (code cell {len(started)}).\n{detail}") from None
    return notebook


def run(source: Path) -> None:
    """Execute `source`, either file of a pair, and write both. A failure writes neither."""
    root = source.resolve().parent.parent
    pictures, vectors = str(root / "figures"), str(root / VECTORS)
    notebook = execute(source, PAPER_PICTURES=pictures, PAPER_VECTORS=vectors)
    notebook.metadata = nbformat.from_dict(METADATA)
    for index, cell in enumerate(notebook.cells):
        cell.id = f"cell-{index}"
    notebook.nbformat_minor = 5
    script = jupytext.writes(notebook, fmt="py:percent")
    for suffix, text in ((".ipynb", nbformat.writes(notebook) + "\n"), (".py", script)):
        source.with_suffix(suffix).write_text(text, encoding="utf-8", newline="\n")


def run_all(sources: list[Path]) -> None:
    """Run several at once, with a line of progress for each, and stop at the first failure."""

    def timed(source: Path) -> str:
        start = time.perf_counter()
        run(source)
        return f"{source.parent.name}/{source.stem}  {time.perf_counter() - start:.0f} s"

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
    try:
        jobs = [pool.submit(timed, source) for source in sources]
        for done, job in enumerate(as_completed(jobs), 1):
            print(f"[{done:2}/{len(jobs)}] {job.result()}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)


if __name__ == "__main__":
    try:
        run_all([Path(name).resolve() for name in sys.argv[1:]])
    except NotebookError as failure:
        sys.exit(str(failure))
