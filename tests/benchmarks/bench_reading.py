"""The command line, from start-up to answer, on large files."""

import subprocess
import sys
import tempfile
from pathlib import Path

from measure import finish, heading, in_new_process, report, seconds

MARKS = ("exclude", "include")


def marks(row):
    return [int(row * step % 11 < 5) for step in (1, 3, 7)]


def table(folder, rows):
    lines = (f"10.1000/r{i},{','.join(MARKS[m] for m in marks(i))}\n" for i in range(rows))
    return [save(folder / "table.csv", "doi,A,B,C\n", lines)]


def histories(folder, rows):
    return [
        save(folder / "histories.csv", "history\n", (f"{i * i % 1021:010b}\n" for i in range(rows)))
    ]


def mark_file(folder, rows):
    lines = (f"/* {i} */ {i * i % 1021:010b} 1 {i % 977}.5;\n" for i in range(rows))
    return [save(folder / "animals.inp", "", lines)]


def identifiers(folder, rows):
    return [
        save(folder / f"{step}.txt", "", (f"doi:10.1000/R{i * step}\n" for i in range(rows // 2)))
        for step in (1, 2)
    ]


def workbook(folder, rows):
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["id", "A", "B"])
    for i in range(rows):
        sheet.append([i, *marks(i)[:2]])
    book.save(folder / "table.xlsx")
    return [str(folder / "table.xlsx")]


def save(path, header, lines):
    with path.open("w") as file:
        file.write(header)
        file.writelines(lines)
    return str(path)


heading("Reading, with the estimate")
command = [sys.executable, "-m", "capest", "two", "177", "265", "171"]
time = seconds(lambda: subprocess.run(command, capture_output=True, check=True), 5)
report(f"capest two: {time:.2f} s", time < 1)
with tempfile.TemporaryDirectory() as folder:
    for make in (table, histories, mark_file, identifiers, workbook):
        (quarter, _), (whole, memory) = (
            in_new_process("", f"import capest; str(capest.estimate(*{make(Path(folder), rows)}))")
            for rows in (250_000, 1_000_000)
        )
        line = f"{make.__name__}: a million rows in {whole:.1f} s and {memory:.0f} MB"
        report(
            f"{line}; a quarter of them in {quarter:.1f} s",
            whole < min(5, 6 * quarter) and memory < 500,
        )
finish()
