"""``capest paper``: lay the paper out in a folder, run it, and build the book."""

import shutil
import sys
from pathlib import Path

from capest_paper import book, ledger, notebooks

_PARTS = (*notebooks.FOLDERS, "docs")


def make_paper(folder: Path, in_place: bool) -> int:
    """Returns the exit status: 1 if a notebook or the book fails."""
    if not in_place:
        lay_out(folder)
    if not holds_the_paper(folder):
        raise ValueError(f"{folder} does not hold the paper. Leave out --in-place to lay it out")
    root = folder.resolve()
    found = notebooks.find(root)
    for path in found:
        if not notebooks.pair_agrees(path):
            name = path.relative_to(root)
            raise ValueError(
                f"{name} and its .py script differ, and a run would overwrite one. Keep the "
                f"newer with: jupytext --sync {folder / name}"
            )
    try:
        notebooks.run_all(found)
        for path, text in ledger.pages(root).items():
            path.write_text(text, encoding="utf-8", newline="\n")
        print("Building the book ...", flush=True)
        front_page = book.build(root, root / "_build")
    except (notebooks.NotebookError, book.BookError) as error:
        print(f"capest: {error}", file=sys.stderr)
        return 1
    print(f"Open the book: {front_page.as_uri()}")
    print(f"Or the notebooks: capest paper {folder} --lab")
    return 0


def holds_the_paper(folder: Path) -> bool:
    return bool(notebooks.find(folder)) and (folder / "docs" / "book" / "conf.py").is_file()


def stored_paper(folder: Path) -> Path:
    """The paper in `folder`, with the outputs that it has. A new folder is given a copy first."""
    if not holds_the_paper(folder):
        lay_out(folder)
    return folder.resolve()


def lay_out(folder: Path) -> None:
    """Copy the notebooks and the docs into a new or empty folder."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise ValueError(
            f"{folder} is not an empty folder, and nothing in it will be overwritten. Name a new "
            "one, or add --in-place to run again the paper that is there"
        )
    # A wheel carries the paper inside the package; a checkout has it beside the package.
    here = Path(__file__).parent
    source = here / "files" if (here / "files").is_dir() else here.parent
    ignore = shutil.ignore_patterns("__pycache__", ".*")
    for part in _PARTS:
        shutil.copytree(source / part, folder / part, ignore=ignore, copy_function=shutil.copyfile)
