"""``python -m capest_paper.typesetter SOURCE TARGET`` compiles a Typst file to a PDF.

It is a program of its own because a call to Typst cannot be interrupted, and a program can.
"""

import sys
from pathlib import Path

import typst

_CREATION_TIME = 1767225600  # 1 January 2026: fixed, so that the same paper gives the same bytes


def main(source: Path, target: Path) -> None:
    # Typst reads nothing outside its root, and the figures lie beside the source's folder.
    root = source.parent.parent
    try:
        pdf = typst.compile(
            source, format="pdf", root=root, ignore_system_fonts=True, timestamp=_CREATION_TIME
        )
    except typst.TypstError as error:
        sys.exit(error.diagnostic)
    target.write_bytes(pdf)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
