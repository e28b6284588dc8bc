"""Run another program, such as Sphinx, so that it never outlives this one."""

import subprocess
from pathlib import Path
from typing import NamedTuple

from capest_paper import interrupts


class Outcome(NamedTuple):
    failed: bool
    complaints: str  # what it wrote to standard error


def run(command: list[str | Path], folder: Path | None = None) -> Outcome:
    """Run `command` in `folder`. After Ctrl-C it is killed, and waited for."""
    process = None
    try:
        with interrupts.postponed():
            process = subprocess.Popen(
                command,
                cwd=folder,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            )
        _, complaints = process.communicate()
        return Outcome(failed=process.returncode != 0, complaints=complaints.strip())
    finally:
        if process is not None:
            process.kill()  # does nothing if it has ended
            process.wait()
