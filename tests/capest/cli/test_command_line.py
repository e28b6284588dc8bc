import json
import subprocess
import sys

import pytest

import capest
from capest._cli import main

TABLE = "<b>A</b>,$x^$ and $y,count\n1,0,6\n0,1,94\n1,1,171\n0,0,7000\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "may.csv").write_text(TABLE)

    def run(command):
        try:
            status = main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_a_file_and_its_counts_give_one_answer(run):
    counts, table = (
        strict_json(run(f"{c} --json")[1]) for c in ("two 177 265 171", "estimate may.csv")
    )
    for key in ("observed", "counts", "missed", "total", "notes", "sentence"):
        assert counts[key] == table[key]
    assert table["missed"]["interval"] == [0, 10]
    assert (table["read"]["sizes"], table["read"]["unmarked"]) == ([177, 265], 7000)


def test_the_text_has_every_part(run):
    text = " ".join(run("estimate may.csv --level 0.9")[1].split())
    for part in ("7,000", "because", "4 (90% interval 1 to 9)", "98.5%", "assume", "Cite: A. J."):
        assert part in text


def test_infinities_are_strict_json(run):
    assert strict_json(run("two 10 12 0 --json")[1])["missed"]["mean"] == "inf"
    ridge = strict_json(run("estimate may.csv --method repeated-samples --json")[1])
    assert (ridge["total"]["estimate"], ridge["total"]["interval"][1]) == (None, "inf")
    assert ridge["answers"][-1]["total"] == ridge["total"]


@pytest.mark.parametrize(
    ("flag", "name"),
    [("uniform:300", "randint(0, 301)"), ("negative-binomial:200,20", "nbinom(200.0, 0.5)")],
)
def test_priors(run, flag, name):
    assert strict_json(run(f"two 50 40 12 --size-prior {flag} --json")[1])["size_prior"] == name


def test_models_and_weights_reach_the_estimator(run):
    command = "estimate may.csv --method many-lists --models [1,2] --capture-prior 1 --json"
    found = strict_json(run(command)[1])
    assert (found["model_probabilities"], found["capture_prior"]["00"]) == ({"[1,2]": 1}, 1)


@pytest.mark.parametrize(
    ("lists", "method"), [(2, "two"), (3, "many"), (6, "many"), (7, "repeated")]
)
def test_the_default_method(lists, method):
    report = capest.estimate(*(set(range(i, 40, i + 1)) for i in range(lists)))
    assert report.method.startswith(method)
    assert report.observed == 40


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        ("", "required"),
        ("two 5 9", "N_AB"),
        ("two 5 9 six", "'six'"),
        ("two 5 9 6", "overlap"),
        ("two -5 9 1", "-5"),
        ("two 5 9 1.5", "1.5"),
        ("two 5 9 1 --level 95", "between 0 and 1"),
        ("two 5 9 1 --search fixed", "--size-prior inverse-square"),
        ("two 5 9 1 --size-prior vague", "uniform:MAX"),
        ("two 5 9 1 --plot out.doc", ".png"),
        ("two 5 9 1 --plot nowhere/out.png", "nowhere"),
        ("estimate absent.csv", "absent.csv: cannot be read"),
        ("estimate .", "cannot be read"),
        ("estimate may.csv may.csv", "twice"),
        ("estimate --columns C,D may.csv", "--columns C matches no column"),
        ("estimate may.csv --models [12]", "--method many-lists"),
        ("estimate may.csv --encoding klingon", "klingon"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, command, phrase):
    status, output, error = run(command)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert phrase in error


def test_a_plot_overwrites_nothing_unasked(run, tmp_path):
    (tmp_path / "mine.png").write_text("mine")
    assert run("two 5 9 1 --plot mine.png")[0] == 2
    assert (tmp_path / "mine.png").read_text() == "mine"
    assert run("two 5 9 1 --plot mine.png --force")[0] == 0
    assert (tmp_path / "mine.png").read_bytes().startswith(b"\x89PNG")
    (tmp_path / "link.png").symlink_to("may.csv")
    assert run("estimate may.csv --plot link.png --force")[0] == 2
    assert (tmp_path / "may.csv").read_text() == TABLE


def test_names_stay_plain_text(run, tmp_path):
    assert run("estimate may.csv --plot out.svg")[0] == 0
    assert "<b>" not in (tmp_path / "out.svg").read_text()
    report = capest.estimate("may.csv")
    assert "<b>" not in report._repr_html_()
    assert "&lt;b&gt;A" in report._repr_html_()
    _, label = report.data.plot().get_yticklabels()
    assert label.get_text() == "$x^$ and $y" and not label.get_parse_math()


@pytest.mark.parametrize("command", ["--help", "two --help", "estimate --help", "paper --help"])
def test_help_shows_examples(run, command):
    assert "examples:\n  capest" in run(command)[1]


def test_a_quick_answer_loads_nothing_heavy():
    script = "import sys, capest._cli as c; c.main('two 5 9 1'.split()); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "scipy.special" in loaded.split()
    heavy = {"sympy", "matplotlib", "scipy.stats", "scipy.optimize", "pandas"}
    assert not {*heavy, "capest_io", "capest_paper"} & set(loaded.split())


def test_codes_may_be_negative_or_repeated(run, tmp_path):
    (tmp_path / "codes.csv").write_text("A,B\n1,-1\nmaybe,1\n-2,unsure\n")
    found = strict_json(run("estimate codes.csv --no -1,-2 --yes maybe --yes unsure --json")[1])
    assert found["counts"] == {"01": 1, "10": 1, "11": 1}


def test_advice_is_in_flags_and_the_users_words_are_untouched(run, tmp_path):
    (tmp_path / "codes.csv").write_text("id,A,B\na,1,0\nb,1,1\nc,0,see no=4\nd,1,1\n")
    error = run("estimate codes.csv")[2]
    assert "'see no=4' is not a mark" in error
    assert "--yes 'see no=4'" in error


def test_a_path_that_looks_like_an_option_is_left_alone(run):
    assert "group=2/x.csv: cannot be read" in run("estimate group=2/x.csv")[2]
    with pytest.raises(ValueError, match="columns='C' matches no column"):
        capest.read("may.csv", columns=["C"])


def test_matches_overwrite_nothing_unasked(run, tmp_path):
    for name, text in (("a.txt", "S1\nS2\n"), ("b.txt", "S2\nS3\n"), ("mine.csv", "mine")):
        (tmp_path / name).write_text(text)
    command = "estimate a.txt b.txt --matches"
    assert run(f"{command} mine.csv")[2].endswith("replace it with --force\n")
    assert (tmp_path / "mine.csv").read_text() == "mine"
    assert run(f"{command} mine.csv --force")[0] == 0
    assert "S3" in (tmp_path / "mine.csv").read_text()
    (tmp_path / "link.csv").symlink_to("a.txt")
    assert "is an input" in run(f"{command} link.csv --force")[2]
    assert (tmp_path / "a.txt").read_text() == "S1\nS2\n"
    assert "cannot be written" in run(f"{command} nowhere/new.csv")[2]
    assert "different files" in run(f"{command} new.png --plot new.png --force")[2]
    assert "does not apply" in run("estimate may.csv --matches new.csv")[2]


@pytest.mark.parametrize(
    "command", ["estimate a@.txt b.txt", "estimate t.csv", "estimate no@", "two 5 9 1 --@"]
)
def test_no_control_character_reaches_the_terminal(run, tmp_path, command):
    escape = "\x1b[2J\x9b\u202e"
    (tmp_path / f"a{escape}.txt").write_text("S1\nS1\nS2\n")
    (tmp_path / "b.txt").write_text("S1\nS3\n")
    (tmp_path / "t.csv").write_text(f"{escape}\nA{escape},B\n1,0\n1,1\n", encoding="utf-8")
    printed = "".join(run(command.replace("@", escape))[1:])
    assert "[2J" in printed
    assert printed.replace("\n", "").isprintable()
