"""Keep a stored figure when a fresh drawing of it looks the same.

NumPy picks its routines to suit the processor, and their results differ in the last bit. That can
shade a few pixels differently, which would rewrite the picture and its notebook for nothing.
"""

import base64
from hashlib import sha256
from io import BytesIO

import numpy as np
from nbformat import NotebookNode
from PIL import Image
from scipy.ndimage import uniform_filter

from capest_paper.outputs import FIGURE_TYPE, SLIDER_KEY

# Differences are in levels of red, green, blue or opacity, out of 255. In a PNG, rounding changes a
# pixel by 1. Moving a point by one pixel changes some by more than 100.
_PICTURE_TOLERANCE = 2

# A slider's frames are compressed with loss, which can magnify that 1 to 50 in single pixels. Such
# noise has both signs, so its mean over a small square stays near 6 at most. A moved point, another
# digit or another colour of the palette gives a mean above 20.
_FRAME_SQUARE = 5  # pixels a side
_FRAME_TOLERANCE = 12


def pictures(notebook: NotebookNode) -> dict[str, bytes]:
    """The PNG of each figure in a notebook, by name."""
    return {name: _png(output) for name, output in _figure_outputs(notebook).items()}


def keep_unchanged(fresh: NotebookNode, stored: NotebookNode) -> None:
    """Put into `fresh` the stored picture and frames of each figure that has not changed."""
    stored_outputs = _figure_outputs(stored)
    for name, output in _figure_outputs(fresh).items():
        stored_output = stored_outputs.get(name)
        if stored_output is not None and _is_unchanged(output, stored_output):
            output.data["image/png"] = stored_output.data["image/png"]
            for frame, stored_frame in zip(_frames(output), _frames(stored_output), strict=True):
                frame["webp"] = stored_frame["webp"]


def is_copy_of(vector: bytes, png: bytes) -> bool:
    """A vector figure carries, in its metadata, the digest of the picture that it is a copy of."""
    return _digest(png) in vector


def reassign(vector: bytes, drawn_png: bytes, kept_png: bytes) -> bytes:
    """Mark a vector figure as the copy of the picture that was kept in place of the drawn one."""
    # Digests have one length, so the PDF's table of offsets stays true.
    return vector.replace(_digest(drawn_png), _digest(kept_png))


def _digest(png: bytes) -> bytes:
    return sha256(png).hexdigest().encode()


def _figure_outputs(notebook: NotebookNode) -> dict[str, NotebookNode]:
    found = {}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            figure = output.get("data", {}).get(FIGURE_TYPE)
            if figure is not None:
                found[figure["name"]] = output
    return found


def _png(output: NotebookNode) -> bytes:
    return base64.b64decode(output.data["image/png"])


def _frames(output: NotebookNode) -> list[dict[str, str]]:
    return output.metadata.get(SLIDER_KEY, {}).get("frames", [])


def _is_unchanged(fresh: NotebookNode, stored: NotebookNode) -> bool:
    """Whether the summary of the plotted numbers, the picture and every frame are all the same."""
    if fresh.data[FIGURE_TYPE] != stored.data[FIGURE_TYPE]:
        return False
    if _largest_difference(_png(fresh), _png(stored), square=1) > _PICTURE_TOLERANCE:
        return False

    if len(_frames(fresh)) != len(_frames(stored)):
        return False
    for fresh_frame, stored_frame in zip(_frames(fresh), _frames(stored), strict=True):
        fresh_image = base64.b64decode(fresh_frame["webp"])
        stored_image = base64.b64decode(stored_frame["webp"])
        if _largest_difference(fresh_image, stored_image, _FRAME_SQUARE) > _FRAME_TOLERANCE:
            return False
    return True


def _largest_difference(first: bytes, second: bytes, square: int) -> float:
    """Of two image files: the largest mean difference, in any channel, over a square of pixels."""
    if first == second:
        return 0.0
    first_pixels = _pixels(first)
    second_pixels = _pixels(second)
    if first_pixels.shape != second_pixels.shape:
        return np.inf
    means = uniform_filter(first_pixels - second_pixels, size=(square, square, 1))
    return float(np.abs(means).max())


def _pixels(image_file: bytes) -> np.ndarray:
    with Image.open(BytesIO(image_file)) as image:
        return np.asarray(image.convert("RGBA"), dtype=float)
