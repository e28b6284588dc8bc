"""Write files and folders whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from capest_paper import interrupts


def write_bytes(path: Path, content: bytes) -> None:
    with interrupts.postponed(), new_file(path) as draft:
        draft.write_bytes(content)


def write_text(path: Path, text: str) -> None:
    """The bytes are the same on every platform: UTF-8, with the line ends left as they are."""
    write_bytes(path, text.encode("utf-8"))


@contextmanager
def new_file(path: Path) -> Iterator[Path]:
    """A place to write a file, which is renamed to `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = _draft_of(path)
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def new_folder(folder: Path) -> Iterator[Path]:
    """An empty folder to fill, which takes the place of `folder` only if the block succeeds."""
    draft = _draft_of(folder)
    try:
        draft.mkdir(parents=True)
        yield draft
        with interrupts.postponed():
            shutil.rmtree(folder, ignore_errors=True)
            draft.rename(folder)
    finally:
        with interrupts.postponed():
            shutil.rmtree(draft, ignore_errors=True)


def _draft_of(path: Path) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.draft")
