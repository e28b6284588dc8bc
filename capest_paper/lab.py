"""Open the paper in JupyterLab."""

from pathlib import Path
from typing import Any

import nbformat
from jupyterlab.labapp import LabApp
from jupytext import TextFileContentsManager

from capest_paper import notebooks


class Contents(TextFileContentsManager):
    """Saves notebooks without JupyterLab's version stamps, which would make any save a change."""

    def save(self, model: dict[str, Any], path: str = "") -> Any:
        if model["type"] == "notebook":
            metadata = model["content"]["metadata"]
            formats = metadata.get("jupytext", {}).get("formats")
            if formats == notebooks.PAIRED_FORMATS:
                metadata.update(nbformat.from_dict(notebooks.METADATA))
        return super().save(model, path)


def open_lab(root: Path) -> None:
    """Serve the paper in `root`, open at its first chapter, until the reader stops it."""
    first_chapter = notebooks.find(root)[0].relative_to(root).as_posix()
    LabApp.launch_instance(
        [
            f"--ServerApp.root_dir={root}",
            f"--ServerApp.contents_manager_class={__name__}.Contents",
            f"--LabApp.default_url=/lab/tree/{first_chapter}",
        ]
    )
