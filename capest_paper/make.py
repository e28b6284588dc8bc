"""The whole paper: run every notebook, write the generated pages, and build the book."""

import re
from pathlib import Path

from capest import __version__
from capest_paper import book, layout, ledger, notebooks, runner, writing

# At the margin, since an indented version would be that of a cited work.
_VERSION_LINE = re.compile(r"^version:.*$", re.MULTILINE)


def make_paper(folder: Path, *, in_place: bool) -> None:
    if not in_place:
        layout.lay_out(folder)
    if not layout.holds_the_paper(folder):
        raise ValueError(f"{folder} does not hold the paper. Leave out --in-place to lay it out")
    _require_pairs_to_agree(folder)

    root = folder.resolve()
    runner.run(notebooks.find(root))
    for path, text in ledger.pages(root).items():
        writing.write_text(path, text)
    stamp_version(root)

    print("Building the book ...", flush=True)
    front_page = book.build(root, root / "_build")
    print(f"Open the book: {front_page.as_uri()}")
    print(f"Or the notebooks: capest paper {folder} --lab")


def stamp_version(root: Path) -> None:
    """Copy the library's version into CITATION.cff, which only a checkout has."""
    citation = root / "CITATION.cff"
    if citation.is_file():
        text = citation.read_text(encoding="utf-8")
        writing.write_text(citation, _VERSION_LINE.sub(f"version: {__version__}", text))


def _require_pairs_to_agree(folder: Path) -> None:
    for path in notebooks.find(folder):
        if not notebooks.pair_agrees(path):
            raise ValueError(
                f"{path.relative_to(folder)} and its .py script differ, and a run would overwrite "
                f"one. Keep the newer with: jupytext --sync {path}"
            )
