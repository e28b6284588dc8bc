"""The command line at each limit in docs/files.md, and just past it, with 4 GB of address space."""

import os
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from string import ascii_uppercase

from measure import finish, heading, report
from odf import opendocument, table
from openpyxl import Workbook

CAP = 4 * 10**9
FIRST_TWO = ["--header-row", "0", "--columns", "1,2", "--count-column", "0"]
QUICK = 15  # seconds for a refusal


def text(name, header, lines):
    with Path(name).open("w", encoding="utf-8") as file:
        file.write(header)
        file.writelines(lines)
    return name


def bytes_of_table(past):
    """The most rows too. One character outside Latin-1 widens the whole text in memory."""
    lines = (f"10.1000/moss.and.fern.{i:012},{i % 2},{i % 3 % 2}\n" for i in range(4_999_999))
    header = "doi,A,B\n10.1000/\N{HERB},1,1\n"
    return [text("a.csv", header + "\n" * (10**7 * past), lines)]


def bytes_of_export(past):
    record = "TY  - JOUR\nTI  - Moss \N{HERB} in plot {0}\nDO  - 10.1000/{0}\nAB  - {1}\nER  - \n"
    records = (record.format(i, "spore " * 55) for i in range(490_000 + 20_000 * past))
    return [text("a.ris", "", records), text("b.txt", "10.1000/7\n10.1000/x\n", ())]


def rows(past):
    return [text("a.csv", "A,B\n", ["1,0\n", "1,1\n"] * (2_500_000 + past))]


def columns_and_cells(past):
    header = ",".join(f"v{i}" for i in range(100_000)) + "\n" + "1," * 99_999 + "1\n"
    return [text("a.csv", header, ["1,0\n"] * (3_999 + past)), "--columns", "v0,v1"]


def lists_as_json(past):
    lines = [f"{'1' * (10_000 + past)},500\n", f"{'10' * 5_000 + '1' * past},700\n"]
    return [text("a.csv", "history,count\n", lines), "--json"]


def items_times_lists(past):
    """Few of the histories differ."""
    lines = (f"T{i},{i % 10_000}\nT{i},{i * i % 2 + 1}\n" for i in range(400_000 + past))
    return [text("a.csv", "tag,occasion\n", lines)]


def histories_times_lists(past):
    lines = (f"T{i},{i % 5000}\nT{i},{5000 + i // 5000}\n" for i in range(50_000 + past))
    return [text("a.csv", "tag,occasion\n", lines), "--samples", "10000"]


def count(past):
    return [text("a.csv", f"A,B,count\n1,0,7\n0,1,9\n1,1,{10**12 - 16 + 17 * past}\n", ())]


def xlsx(cells, words=()):
    """A workbook around rows of XML, which a library would take many minutes to write."""
    Workbook().save("empty.xlsx")
    kind, strings = ' t="s"' * bool(words), "".join(f"<si><t>{word}</t></si>" for word in words)
    with zipfile.ZipFile("empty.xlsx") as empty, zipfile.ZipFile("a.xlsx", "w", 8, True, 1) as book:
        book.writestr("xl/sharedStrings.xml", f"<sst>{strings}</sst>")
        for part in set(empty.namelist()) - {"xl/sharedStrings.xml"}:
            with book.open(part, "w") as file:
                if "sheet1" not in part:
                    file.write(empty.read(part))
                    continue
                file.write(b"<worksheet><sheetData>")
                for row, found in cells:
                    said = "".join(f'<c r="{c}{row}"{kind}><v>{v}</v></c>' for c, v in found)
                    file.write(f'<row r="{row}">{said}</row>'.encode())
                file.write(b"</sheetData></worksheet>")
    return ["a.xlsx", *FIRST_TWO]


def workbook_rectangle(past):
    near = [(row, [("A", 1), ("B", row % 2)]) for row in range(1, 9)]
    return xlsx([*near, (999_000 + 2_000 * past, [("CV", 1)])])


def workbook_of_numbers(past):
    letters = [*ascii_uppercase, *(f"A{c}" for c in "ABCDEFGH")]
    size = 1_000_000 if past else 980_000
    return xlsx((row, [(c, int(c != "B" or row % 2)) for c in letters]) for row in range(1, size))


def workbook_of_words(past):
    letters = [*ascii_uppercase, *(f"A{c}" for c in "ABCD")]
    size = 1_000_000 if past else 940_000
    cells = ((row, [(c, int(c != "B" or row % 2)) for c in letters]) for row in range(1, size))
    return xlsx(cells, ("exclude", "include"))


def ods_rectangle(past):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="data")
    for rows, gap in ((9, 0), (999_000 + 20_000 * past, None), (1, 36)):
        sheet.addElement(row := table.TableRow(numberrowsrepeated=rows))
        if gap:
            row.addElement(table.TableCell(numbercolumnsrepeated=gap))
        if gap is not None:
            row.addElement(table.TableCell(valuetype="float", value=1, numbercolumnsrepeated=2))
    book.spreadsheet.addElement(sheet)
    book.save("a.ods")
    return ["a.ods", *FIRST_TWO]


def run(arguments):
    """The exit status, the error, the seconds and the peak memory in MB."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "capest", "estimate", *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    ) as process:
        error = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    took = time.perf_counter() - start
    return os.waitstatus_to_exitcode(status), error, took, usage.ru_maxrss / 1e3


LIMITS = [bytes_of_table, bytes_of_export, rows, columns_and_cells, lists_as_json, count]
LIMITS += [items_times_lists, histories_times_lists]
LIMITS += [workbook_rectangle, workbook_of_numbers, workbook_of_words, ods_rectangle]
heading("Reading, at each limit and past it")
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for make in (limit for limit in LIMITS if limit.__name__ in sys.argv or len(sys.argv) == 1):
        status, error, took, memory = run(make(False))
        report(f"{make.__name__}: {took:.0f} s and {memory:.0f} MB {error[-150:]}", status == 0)
        status, error, took, _ = run(make(True))
        report(f"  past it: status {status} in {took:.1f} s", status == 2 and took < QUICK)
finish()
