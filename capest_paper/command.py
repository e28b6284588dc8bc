"""``capest paper``: choose the job, and load only what it needs."""

from pathlib import Path


def run(folder: Path, *, in_place: bool = False, lab: bool = False, pdf: bool = False) -> int:
    """Returns the exit status."""
    extra = "lab" if lab else "pdf" if pdf else "paper"
    try:
        from capest_paper import make

        if lab:
            from capest_paper.lab import open_lab as job
        elif pdf:
            from capest_paper.pdf import make_pdf as job
    except ModuleNotFoundError as error:
        raise ValueError(
            f"the paper needs {error.name}: install capest with its {extra} extra, as in "
            f"pip install '.[{extra}]' from a clone"
        ) from None
    if lab or pdf:
        return job(make.stored_paper(folder))
    return make.make_paper(folder, in_place)
