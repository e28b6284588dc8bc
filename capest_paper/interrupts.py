"""What Ctrl-C does at each stage of a job. This module must load nothing slow."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from types import FrameType

STATUS = 130  # by the shell's convention, 128 and the number of the signal

_Handler = Callable[[int, FrameType | None], None]


def report() -> None:
    print("capest: interrupted", file=sys.stderr, flush=True)


def exit_at_once() -> AbstractContextManager[None]:
    """For loading libraries, when there is nothing to clean up yet.

    A KeyboardInterrupt would not do here: an import may swallow it, or turn it into another error.
    """

    def report_and_exit(number: int, frame: FrameType | None) -> None:
        report()
        os._exit(STATUS)

    return _handled_by(report_and_exit)


def raise_once() -> AbstractContextManager[None]:
    """Raise KeyboardInterrupt for the first Ctrl-C only, so that a second spoils no clean-up."""

    def raise_and_ignore_the_rest(number: int, frame: FrameType | None) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        raise KeyboardInterrupt

    return _handled_by(raise_and_ignore_the_rest)


@contextmanager
def postponed() -> Iterator[None]:
    """Hold Ctrl-C back until the end of a short step that must not be left half done."""
    pressed = False

    def remember(number: int, frame: FrameType | None) -> None:
        nonlocal pressed
        pressed = True

    try:
        with _handled_by(remember):
            yield
    finally:
        if pressed:
            signal.raise_signal(signal.SIGINT)


@contextmanager
def _handled_by(handler: _Handler) -> Iterator[None]:
    # Python interrupts only its main thread, and a job started in the background ignores Ctrl-C.
    in_main_thread = threading.current_thread() is threading.main_thread()
    previous = signal.getsignal(signal.SIGINT)
    if not in_main_thread or previous is signal.SIG_IGN:
        yield
        return

    signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
