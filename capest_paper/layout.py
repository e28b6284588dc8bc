"""Put a copy of the paper in a reader's folder."""

import shutil
from pathlib import Path

from capest_paper import interrupts, notebooks

_FOLDERS = (*notebooks.FOLDERS, "docs")


def holds_the_paper(folder: Path) -> bool:
    has_notebooks = bool(notebooks.find(folder))
    return has_notebooks and (folder / "docs" / "book" / "conf.py").is_file()


def stored_paper(folder: Path) -> Path:
    """The paper in `folder`, with the outputs that it has. A new folder is given a copy first."""
    if not holds_the_paper(folder):
        lay_out(folder)
    return folder.resolve()


def lay_out(folder: Path) -> None:
    """Copy the notebooks and the docs into a new or empty folder."""
    if folder.exists() and not _is_empty_folder(folder):
        raise ValueError(
            f"{folder} is not an empty folder, and nothing in it will be overwritten. Name a new "
            "one, or add --in-place to run again the paper that is there"
        )
    original = _original()
    ignore = shutil.ignore_patterns("__pycache__", ".*")
    # Half a copy could be neither run nor laid out again.
    with interrupts.postponed():
        for name in _FOLDERS:
            # `copyfile` leaves permissions behind, in case the installed files are read-only.
            shutil.copytree(
                original / name, folder / name, ignore=ignore, copy_function=shutil.copyfile
            )


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())


def _original() -> Path:
    """A wheel carries the paper inside the package. A checkout has it beside the package."""
    package = Path(__file__).parent
    if (package / "files").is_dir():
        return package / "files"
    return package.parent
