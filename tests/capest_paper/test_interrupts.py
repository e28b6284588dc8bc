"""Ctrl-C, or a failure, ends work that would otherwise go on for ever, and leaves nothing."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import jupytext
import pytest

from capest_paper import interrupts, kernels, layout, notebooks, runner, writing
from capest_paper.errors import NotebookError

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these send POSIX signals")

PATIENCE = 120  # seconds: only so that a broken test ends
# Code that says which process it is in, and then never ends.
HANG = """
import os, pathlib, time
pathlib.Path({pid_file!r} + ".draft").write_text(str(os.getpid()))
os.rename({pid_file!r} + ".draft", {pid_file!r})
while True:
    time.sleep(1)
"""
FAIL_ONCE_THE_OTHER_HANGS = """
import os, time
while not os.path.exists({pid_file!r}):
    time.sleep(0.05)
1 / 0
"""
either_target = pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["process", "group"])


@pytest.fixture
def pid_file(tmp_path):
    return tmp_path / "pid"


@pytest.fixture
def hang(pid_file):
    return HANG.format(pid_file=str(pid_file))


@pytest.fixture
def empty_paper(tmp_path):
    folder = tmp_path / "paper"
    layout.lay_out(folder)
    for path in notebooks.find(folder):
        path.unlink()
    return folder


def add_chapter(folder, name, code):
    path = folder / "notebooks" / f"{name}.ipynb"
    notebook = jupytext.reads(f"# %% [markdown]\n# # Title\n\n# %%\n{code}", "py:percent")
    notebooks.store(notebook, path)
    return path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_gone(pid_file):
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid_file.read_text()), 0)


def assert_stops_cleanly(arguments, pid_file, send, **environment):
    """Run ``python -m`` with `arguments`, and press Ctrl-C once it hangs."""
    process = subprocess.Popen(
        [sys.executable, "-m", *arguments],
        env=os.environ | environment,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # Tests that run in the background would pass on their deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        deadline = time.monotonic() + PATIENCE
        while not pid_file.exists():
            assert process.poll() is None, process.stderr.read()
            assert time.monotonic() < deadline
            time.sleep(0.05)
        send(process.pid, signal.SIGINT)
        _, errors = process.communicate(timeout=PATIENCE)
        assert (process.returncode, errors) == (130, "capest: interrupted\n")
        assert_gone(pid_file)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


@either_target
def test_while_the_libraries_load(tmp_path, hang, pid_file, send):
    (tmp_path / "numpy.py").write_text(hang)
    arguments = ["capest_paper", "paper", tmp_path]
    assert_stops_cleanly(arguments, pid_file, send, PYTHONPATH=str(tmp_path))


@either_target
def test_while_a_kernel_starts(tmp_path, empty_paper, hang, pid_file, send):
    add_chapter(empty_paper, "01_quick", "pass")
    (tmp_path / "ipykernel_launcher.py").write_text(hang)
    arguments = ["capest_paper", "paper", empty_paper]
    assert_stops_cleanly(arguments, pid_file, send, PYTHONPATH=str(tmp_path))


@either_target
@pytest.mark.parametrize("entry", ["make paper", "make run", "capest paper"])
def test_while_a_notebook_runs(empty_paper, hang, pid_file, send, entry):
    chapter = add_chapter(empty_paper, "01_endless", hang)
    arguments = {
        "make paper": ["capest_paper", "paper", empty_paper],
        "make run": ["capest_paper", "run", chapter],
        "capest paper": ["capest", "paper", "--in-place", empty_paper],
    }
    before = contents(empty_paper)
    assert_stops_cleanly(arguments[entry], pid_file, send)
    assert contents(empty_paper) == before


@either_target
def test_while_sphinx_runs(empty_paper, hang, pid_file, send):
    add_chapter(empty_paper, "01_quick", "pass")
    (empty_paper / "docs" / "book" / "conf.py").write_text(hang)
    earlier_book = empty_paper / "_build" / "html" / "index.html"
    writing.write_text(earlier_book, "earlier")
    assert_stops_cleanly(["capest_paper", "paper", empty_paper], pid_file, send)
    assert earlier_book.read_text() == "earlier"
    assert {path.name for path in (empty_paper / "_build").iterdir()} == {"html", "source"}


@either_target
def test_while_typst_runs(tmp_path, empty_paper, hang, pid_file, send):
    pytest.importorskip("pypandoc")
    add_chapter(empty_paper, "01_quick", "pass")
    (empty_paper / "docs" / "book" / "index.md").write_text("# Title\n")
    (tmp_path / "typst.py").write_text(f"def compile(*_, **__):\n    exec({hang!r})\n")
    arguments = ["capest_paper", "pdf", empty_paper]
    assert_stops_cleanly(arguments, pid_file, send, PYTHONPATH=str(tmp_path))
    assert [path.name for path in (empty_paper / "_build").iterdir()] == ["pdf"]


def test_a_failing_notebook_stops_the_others(empty_paper, hang, pid_file, monkeypatch):
    monkeypatch.setattr(kernels.os, "cpu_count", lambda: 2)
    failing_code = FAIL_ONCE_THE_OTHER_HANGS.format(pid_file=str(pid_file))
    endless = add_chapter(empty_paper, "01_endless", hang)
    failing = add_chapter(empty_paper, "02_failing", failing_code)
    with pytest.raises(NotebookError, match="02_failing"):
        runner.run([endless, failing])
    assert_gone(pid_file)


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "page.md"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), writing.new_file(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {path: b"old"}


def test_a_postponed_interrupt_comes_after_the_step_and_only_once():
    steps = []
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with interrupts.raise_once():
            with pytest.raises(KeyboardInterrupt), interrupts.postponed():
                signal.raise_signal(signal.SIGINT)
                steps.append("the step")
            signal.raise_signal(signal.SIGINT)
            steps.append("the clean-up")
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert steps == ["the step", "the clean-up"]
