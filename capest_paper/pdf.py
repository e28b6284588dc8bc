"""Make the PDF: Markdown from the stored notebooks, pandoc to Typst, and Typst to pages.

``docs/pdf`` holds the page design, and the filter that gives pandoc the links and equations.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path

import pypandoc
import typst

from capest import __version__
from capest_paper import ledger, notebooks, pages

# The book's other pages are the library's manual.
_PRINTED = ("ledger", "errata", "accuracy", "notation")
_MARKDOWN = "gfm+raw_attribute+fenced_divs+attributes-autolink_bare_uris-emoji"
_CREATED = 1767225600  # fixed, so that the same paper gives the same bytes


class PdfError(RuntimeError):
    """A link leads nowhere, or something could not be typeset."""


def make_pdf(root: Path) -> int:
    """Returns the exit status."""
    try:
        chapters = [path for path in notebooks.find(root) if _lacks_vectors(path)]
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
            list(pool.map(_draw_vectors, chapters))
        print(f"Open the paper: {build(root).as_uri()}")
    except PdfError as error:
        print(f"capest: {error}", file=sys.stderr)
        return 1
    return 0


def build(root: Path) -> Path:
    """Typeset the paper in `root`. Its figures must be in ``_build/figures``."""
    folder, target = root / "_build" / "pdf", root / "_build" / "paper.pdf"
    shutil.copytree(root / "docs" / "pdf", folder, dirs_exist_ok=True)
    (folder / "body.md").write_text("\n\n".join(_document(root)), encoding="utf-8")
    command = [pypandoc.get_pandoc_path(), "body.md", "-o", "body.typ", "-f", _MARKDOWN]
    command += ["-t", "typst-smart", "--lua-filter=filter.lua", "--wrap=none"]
    run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    if not run.returncode:
        try:
            typst.compile(
                folder / "body.typ",
                target,
                root=folder.parent,
                ignore_system_fonts=True,
                timestamp=_CREATED,
            )
        except typst.TypstError as error:
            raise PdfError(f"the PDF did not build.\n{error.diagnostic}") from None
    if run.returncode or run.stderr:
        raise PdfError(f"the PDF has faults.\n{run.stderr.strip()}")
    return target


def _lacks_vectors(path: Path) -> bool:
    """A vector figure carries the digest of the picture that was drawn with it."""
    cells = [cell for cell in notebooks.read(path).cells if cell.cell_type == "code"]
    for part in (part for cell in cells for part in pages.parts(cell, path, set())):
        if isinstance(part, pages.Figure):
            vector = path.parent.parent / notebooks.VECTORS / f"{part.name}.pdf"
            digest = sha256(part.png).hexdigest().encode()
            if not vector.is_file() or digest not in vector.read_bytes():
                return True
    return False


def _draw_vectors(chapter: Path) -> None:
    """Run a chapter for its figures alone, leaving its files as they are."""
    print(f"Drawing the figures of {chapter.stem} ...", flush=True)
    try:
        notebooks.execute(chapter, PAPER_VECTORS=str(chapter.parent.parent / notebooks.VECTORS))
    except notebooks.NotebookError as error:
        raise PdfError(error) from None


def _document(root: Path) -> Iterator[str]:
    """The book's front page gives the title, the abstract, the parts and their order."""
    front = root / "docs" / "book" / "index.md"
    title, _, text = pages.relink(front.read_text(encoding="utf-8"), front).partition("\n")
    abstract = re.split(r"^(?:\*\*To read|```)", text, flags=re.MULTILINE)[0]
    yield _typst('#import "design.typ": *')
    yield _typst(f'#show: paper.with([{title.removeprefix("# ")}], "{__version__}")')
    yield _within("abstract", abstract)
    files = {pages.name(p): p for p in [*notebooks.find(root), *(root / "docs").glob("*.md")]}
    for tree in re.findall(r"```\{toctree\}\n(.*?)```", text, re.DOTALL):
        patterns = re.findall(r"^(?:[^:\n].*<)?([^:\s<>]+)>?$", tree, re.MULTILINE)
        names = [name for glob in patterns for name in files if Path(name).match(glob)]
        if not any(name[0].isdigit() for name in names):
            names = [name for name in names if name in _PRINTED or files[name].suffix == ".ipynb"]
        if "ledger" in names:
            after = names.index("ledger") + 1
            names[after:after] = ledger.PARTS
        if names and (caption := re.search(r':caption: "?(.*?)"?$', tree, re.MULTILINE)):
            yield _within("part", caption[1])
        yield from (_page(files[name]) for name in names if name != "bibliography")
    yield _within("part", "")
    yield _page(files["bibliography"])


def _page(path: Path) -> str:
    if path.suffix == ".md":
        text = pages.relink(path.read_text(encoding="utf-8"), path)
    else:
        text = "\n\n".join(_notebook(path))
    return f'::::: {{page="{pages.name(path)}"}}\n{text}\n:::::'


def _notebook(path: Path) -> Iterator[str]:
    placed: set[str] = set()
    for cell in notebooks.read(path).cells:
        if cell.cell_type != "code":
            yield pages.relink(cell.source, path)
            continue
        if pages.shows_its_code(cell):
            yield f"````python\n{cell.source}\n````"
        for part in pages.parts(cell, path, placed):
            match part:
                case pages.Figure(name, _, caption, _):
                    yield _within(f'picture("{name}")', caption)
                case pages.Table(caption, text):
                    yield _within("captioned", f"{caption}\n\n{text}")
                case pages.Step(text, style, anchors):
                    yield _within(f"step-{style}", text, " ".join(anchors))
                case str():
                    yield part
                case {"data": {"text/html": html}}:
                    yield _within("result", f"````{{=html}}\n{html}\n````")
                case _:
                    yield f"````\n{(part.get('text') or part.data['text/plain']).rstrip()}\n````"


def _within(function: str, text: str, anchors: str = "") -> str:
    """Markdown, to be passed to a function of ``design.typ``."""
    quoted = function.replace('"', "&quot;")
    return f'::: {{within="{quoted}" anchors="{anchors}"}}\n{text}\n:::'


def _typst(code: str) -> str:
    return f"```{{=typst}}\n{code}\n```"
