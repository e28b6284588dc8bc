"""Open the paper in JupyterLab."""

from pathlib import Path
from typing import Any

import nbformat
from jupyterlab.labapp import LabApp
from jupytext import TextFileContentsManager

from capest_paper import notebooks


class Contents(TextFileContentsManager):
    """JupyterLab stamps a notebook with its own versions, so that any save would be a change."""

    def save(self, model: dict[str, Any], path: str = "") -> Any:
        if model["type"] == "notebook":
            pairing = model["content"]["metadata"].get("jupytext", {})
            if pairing.get("formats") == "ipynb,py:percent":
                model["content"]["metadata"].update(nbformat.from_dict(notebooks.METADATA))
        return super().save(model, path)


def open_lab(root: Path) -> int:
    """Serve the paper in `root`, open at its first chapter, until the reader stops it."""
    first = notebooks.find(root)[0].relative_to(root).as_posix()
    LabApp.launch_instance(
        [
            f"--ServerApp.root_dir={root}",
            f"--ServerApp.contents_manager_class={__name__}.Contents",
            f"--LabApp.default_url=/lab/tree/{first}",
        ]
    )
    return 0
