"""Random sightings, written in each layout and format, are read back as they were."""

import csv
import random
from collections import Counter

import pytest
from reading_files import (
    EXPORTS,
    delimited,
    doi,
    from_r,
    in_order,
    ris,
    screening_log,
    screening_note,
    title,
    truth,
)

import capest

NAMES = ["Zoë", "Bo", "Cyril", "Dee"]
MARKS = [(0, 1), ("No", "Yes"), ("FALSE", "TRUE"), ("Exclude", "Include")]
COVARIATES = {
    "sex": lambda item: "MF"[item % 2],
    "age": lambda item: item % 4,
    "weight": lambda item: 20 + item * 7 % 11 / 2,
    "site": lambda item: ["N", "S", "W"][item % 3],
    "Notes": lambda item: ["", 'said "no", twice', "two\nlines"][item % 3],
}


def sightings(rng):
    """Histories of two to four lists, in which each list finds one item alone and all find one."""
    lists = rng.randint(2, 4)
    drawn = ["".join(rng.choices("01", k=lists)) for _ in range(rng.randint(12, 30))]
    histories = [*drawn, "1" * lists, *(f"{1 << k:0{lists}b}" for k in range(lists))]
    rng.shuffle(histories)
    return NAMES[:lists], histories


def saved(rng, rows, path):
    """In a dialect and an encoding that are drawn at random."""
    delimiter = rng.choice(",;\t")
    if rng.random() < 0.3:
        text = from_r(rows, rng.choice(", "))
    else:
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        text = delimited(rows, delimiter, quoting, rng.choice(["\n", "\r\n"]))
    path.write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
    return path


def with_covariates(rng, headings, rows):
    """`rows` start with their item, which is dropped."""
    extra = rng.sample(list(COVARIATES), rng.randint(0, 3))
    return [headings + extra, *(row + [COVARIATES[name](i) for name in extra] for i, *row in rows)]


def item_rows(rng, names, histories):
    marks = rng.choice(MARKS)
    heading, label = rng.choice([("id", lambda i: 100 + 3 * i), ("Title", title), ("DOI", doi)])
    rows = [[i, label(i), *(marks[int(bit)] for bit in h)] for i, h in enumerate(histories)]
    return with_covariates(rng, [heading, *names], rows)


def history_rows(rng, names, histories):
    return with_covariates(rng, ["ch"], list(enumerate(histories)))


def pattern_rows(rng, names, histories):
    counts = Counter((["north", "south"][i % 2], h) for i, h in enumerate(histories))
    rows = [[region, *map(int, h), n if "1" in h else "NA"] for (region, h), n in counts.items()]
    return [["region", *names, "Freq"], *rows]


def capture_log(rng, names, histories):
    pairs = [(i, name) for i, h in enumerate(histories) for name in found_by(names, h)]
    pairs += rng.sample(pairs, 2)  # caught twice on one occasion
    rng.shuffle(pairs)
    headings = [rng.choice(["id", "AnimalID", "tag"]), rng.choice(["occasion", "Source"])]
    return with_covariates(rng, headings, [[i, f"T{i}", name] for i, name in pairs])


def decision_log(rng, names, histories):
    marks = rng.choice(MARKS)
    rows = [
        [name, title(i), marks[int(bit)]]
        for i, history in enumerate(histories)
        for name, bit in zip(names, history, strict=True)
    ]
    return [["reviewer", "title", "decision"], *rng.sample(rows, len(rows))]


def named_in_a_cell(rng, names, histories):
    joined = (rng.choice([", ", ";"]).join(found_by(names, h)) for h in histories)
    return [["title", "databases"], *([title(i), cell] for i, cell in enumerate(joined))]


def decisions_in_notes(rng, names, histories):
    notes = (screening_note(dict(zip(names, map(int, h), strict=True))) for h in histories)
    rows = ([f"rayyan-{i}", title(i), 1, i % 2, note] for i, note in enumerate(notes))
    return [["key", "title", "month", "issue", "notes"], *rows]


def found_by(names, history):
    return [name for name, bit in zip(names, history, strict=True) if bit == "1"]


def assert_read(data, names, histories, records):
    counts = data.counts if data.lists[0] == "list 1" else in_order(data, names)
    assert counts == truth(histories)
    account = data.records
    assert account["read"] == records
    assert account["counted"] + account["merged"] + sum(account["left_out"].values()) == records


SEEDS = range(30)
TABLES = [item_rows, history_rows, pattern_rows, capture_log, decision_log, named_in_a_cell]


@pytest.mark.parametrize("layout", [*TABLES, decisions_in_notes])
def test_one_table(layout, tmp_path):
    for rng in map(random.Random, SEEDS):
        names, histories = sightings(rng)
        rows = layout(rng, names, histories)
        data = capest.read(saved(rng, rows, tmp_path / "data.csv"))
        assert_read(data, names, histories, len(rows) - 1)


def test_rayyans_log(tmp_path):
    for rng in map(random.Random, SEEDS[:10]):
        names, histories = sightings(rng)
        decisions = {
            (n, i): h[k] == "1" for k, n in enumerate(names) for i, h in enumerate(histories)
        }
        (path := tmp_path / "log.csv").write_text(screening_log(decisions), encoding="utf-8")
        assert_read(capest.read(path), names, histories, 3 * len(decisions))


@pytest.mark.parametrize("first", EXPORTS)
def test_an_export_for_each_search(first, tmp_path):
    for rng in map(random.Random, SEEDS[:12]):
        names, histories = sightings(rng)
        sources = {}
        for k, kind in enumerate([first, *rng.choices(list(EXPORTS), k=len(names) - 1)]):
            items = [i for i, history in enumerate(histories) if history[k] == "1"]
            rng.shuffle(items)
            has_pmid = kind in ("nbib", "ovid.csv")
            records = [
                (title(i), doi(i) * (rng.random() < 0.6), f"{9000 + i}" * (has_pmid or i % 2))
                for i in items
            ]
            sources[names[k]] = tmp_path / f"{k}.{kind}"
            text = (
                EXPORTS[kind](records).replace("\r", "").replace("\n", rng.choice(["\n", "\r\n"]))
            )
            sources[names[k]].write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
        data = capest.read(sources)
        assert_read(data, names, histories, "".join(histories).count("1"))
        assert sum(data.matched.values()) == data.records["merged"]


def test_a_file_for_each_reviewer(tmp_path):
    for rng in map(random.Random, SEEDS):
        names, histories = sightings(rng)
        marks, with_ids, heading = rng.choice(MARKS), rng.random() < 0.5, rng.random() < 0.5
        sources = {name: tmp_path / f"{k}.csv" for k, name in enumerate(names)}
        for k, name in enumerate(names):
            rows = [[i + 1, title(i), marks[int(h[k])]] for i, h in enumerate(histories)]
            rows = [["id", "title", "included" if heading else name], *rng.sample(rows, len(rows))]
            saved(rng, [row[not with_ids :] for row in rows], sources[name])
        assert_read(capest.read(sources), names, histories, len(names) * len(histories))


def test_a_blinded_rayyan_export_for_each_reviewer(tmp_path):
    names, histories = sightings(random.Random(0))
    sources = {name: tmp_path / f"{k}.ris" for k, name in enumerate(names)}
    for k, name in enumerate(names):
        notes = (f"N1  - {screening_note({name: h[k] == '1'})}\nER  -" for h in histories)
        entries = (ris([(title(i), "", "")]).replace("ER  -", n) for i, n in enumerate(notes))
        sources[name].write_text("".join(entries), encoding="utf-8")
    assert_read(capest.read(sources), names, histories, len(names) * len(histories))


def test_unknown_names_and_codes_give_the_truth_or_a_question(tmp_path):
    """Here nothing is named as a layout would expect, so a question is allowed."""
    outcomes = Counter()
    for rng in map(random.Random, range(200)):
        names, histories = sightings(rng)
        rows = rng.choice(TABLES)(rng, names, histories)
        place = rng.randrange(len(rows[0]))
        if rows[0][place] not in names:
            rows[0][place] = rng.choice(["Wert", "q7", "beast"])
        else:
            no, yes = rng.choice([(2, 1), (1, 2), ("un", "obs"), ("nie", "tak"), (-1, 1), (0, 3)])
            for row in rows[1:]:
                row[place] = yes if row[place] in [marks[1] for marks in MARKS] else no
        try:
            data = capest.read(saved(rng, rows, tmp_path / "data.csv"))
        except ValueError:
            outcomes["asked"] += 1
        else:
            outcomes["read"] += 1
            assert_read(data, names, histories, len(rows) - 1)
    assert min(outcomes["asked"], outcomes["read"]) > 20
