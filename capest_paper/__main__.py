"""The Makefile's way in. Unlike ``capest paper``, it is ready for Ctrl-C before NumPy loads."""

import argparse
import signal
import sys
from pathlib import Path

from capest_paper import command, interrupts

BAD_INPUT = 2


def main() -> int:
    arguments = _parser().parse_args()
    try:
        if arguments.job == "run":
            return command.run_notebooks(arguments.sources)
        return command.run(
            arguments.folder,
            in_place=True,
            lab=arguments.job == "lab",
            pdf=arguments.job == "pdf",
        )
    except (ValueError, OSError) as error:
        print(f"capest: {error}", file=sys.stderr)
        return BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m capest_paper")
    jobs = parser.add_subparsers(dest="job", required=True)
    purposes = {
        "paper": "run every notebook in place, and build the book",
        "pdf": "typeset the stored notebooks",
        "lab": "open the notebooks in JupyterLab",
    }
    for name, purpose in purposes.items():
        job = jobs.add_parser(name, help=purpose)
        job.add_argument("folder", type=Path)
    run = jobs.add_parser("run", help="run notebooks or their scripts, and rewrite each pair")
    run.add_argument("sources", type=Path, nargs="+", metavar="FILE")
    return parser


if __name__ == "__main__":
    with interrupts.exit_at_once():
        status = main()
    # The job is over, and Ctrl-C could only spoil Python's own exit with a traceback.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(status)
