"""What any layout needs to know of a table's columns: which are chosen, identifiers or counts."""

import re
from collections import Counter
from functools import cached_property

from capest_io import cells, names
from capest_io.columns.kinds import holds_histories, only_describes, repeats_marks
from capest_io.options import Options
from capest_io.spelling import LIST_NAMES, spell
from capest_io.table import Column, Table

_AMOUNT = re.compile(r"<?[0-9][0-9.,' ]*(\(.*\))?")  # such as 1,204 or 60 (9.6%)


class Roles:
    """The roles that the options give, and then those that the names give."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options, self.notes = table, options, table.notes
        self.given_count = table.chosen(options.count_column, "count_column")
        self.given_id = table.chosen(options.id_column, "id_column")
        self.given_list = table.chosen(options.list_column, "list_column")
        given = (self.given_count, self.given_id, self.given_list)
        taken = set(filter(None, given))
        self.rest = [
            column
            for column in table.columns
            if (column.name or column.sample) and column not in taken and not self._is_id(column)
        ]
        if table.row_names in self.rest and not holds_histories(table.columns[0]):
            self.rest.remove(table.columns[0])

    @cached_property
    def chosen(self) -> list[Column]:
        """The columns that the caller named as lists. In a bare array, that is all of them."""
        table, options = self.table, self.options
        if table.kind == "array" and not options.given("columns", "count_column", "id_column"):
            return [] if self.given_list else table.columns
        if self.given_list:  # then the option names values, and not columns
            return []
        wanted = list(options.columns or [])
        if len(wanted) == 1 and all(column.name != wanted[0] for column in table.columns):
            wanted = list(str(wanted[0]).split(","))
        try:
            found = [table.choose(name, "columns") for name in wanted]
        except ValueError as error:
            for column in (c for c in table.columns if set(cells.texts(wanted)) <= c.sample):
                raise ValueError(
                    f"{error}. To choose among the lists that {column.label} names, set "
                    f"{spell('list_column', column.handle)} too"
                ) from None
            raise
        named = [*found, *filter(None, (self.given_count, self.given_id))]
        if len(set(named)) < len(named):
            raise ValueError("the options name one column twice")
        return found

    @cached_property
    def id(self) -> Column | None:
        if self.options.id_column is not None:
            return self.given_id
        taken = {self.given_count, self.given_list, *self.chosen}
        return next((c for c in self.table.columns if c not in taken and self._is_id(c)), None)

    @cached_property
    def marked(self) -> list[Column]:
        """The columns that mostly hold marks, and are not known to be something else."""
        found = [
            column
            for column in self.rest
            if column.share(self.options.mark) >= 0.5
            and not column.numbers_the_rows
            and not column.named(names.COUNT, names.ATTRIBUTE)
            and not only_describes(column)
            and not _only_remarks(column)
        ]
        if len(own := [column for column in found if not column.is_index]) > 1:
            found = own  # a frame's index holds the lists only after grouping by them
        series = Counter(names.stem(column.name) for column in found)
        return [
            column
            for column in found
            if column.share(self.options.mark) == 1
            or series[names.stem(column.name)] > 1
            or not column.named(names.COVARIATE, names.DESCRIPTIVE, names.LIST)
        ]

    def count(self) -> Column | None:
        """The column that says how many items a row stands for."""
        if self.options.count_column is not None:
            return self.given_count
        chosen = set(self.chosen)
        found = [c for c in self.rest if c.named(names.COUNT) and c not in chosen]
        for column in found:
            vague = column.words in ("n", "number")
            if len(found) > 1 or (
                vague and (column.numbers_the_rows or column.share(cells.mark) == 1)
            ):
                raise ValueError(
                    f"{column.label} may or may not hold counts. Say which it is with "
                    f"{spell('count_column', column.handle)}, {spell('id_column', column.handle)} "
                    f"or {spell('columns', LIST_NAMES)}"
                )
        return found[0] if found else None

    def note_unused(self, used: list[Column | None]) -> None:
        """Name the columns that played no part. One with a few values may be a stratum."""
        taken = {*used, self.table.row_names}
        unused = [c for c in self.table.columns if c.sample and c not in taken]
        strata = [c for c in unused if 1 < len(c.sample) <= min(len(c) - 1, 20)]
        if rest := [column for column in unused if column not in set(strata)]:
            self.notes.append(f"Not used: {labels(rest)}.")
        if strata:
            self.notes.append(
                f"The rows were pooled over {labels(strata)}. If the chance of being found "
                "differs between such groups, estimate each group on its own."
            )

    def _is_id(self, column: Column) -> bool:
        worded = column.share(cells.mark) == 1 and not column.share(cells.count)
        if repeats_marks(column) or worded or column.named(names.PLACE):
            return False
        other = (names.LIST, names.MAYBE_LIST, names.COVARIATE, names.TIMES)
        if column.is_index and not column.named(*other):
            labels_rows = column.named(names.ID, names.ITEM) or 2 * column.distinct > len(column)
            return labels_rows and not holds_histories(column)
        counts = column.named(names.MAYBE_COUNT) and column.position > 1  # such as "cases"
        return column.named(names.ID) and not (counts and column.share(_AMOUNT.fullmatch) > 0.5)


def _only_remarks(column: Column) -> bool:
    """In a form's export "checked" is a mark, but under such a heading it is a remark."""
    named = column.words.removesuffix("s") in ("note", "comment", "remark")
    return named and set(map(str.lower, column.sample)) == {"checked"}


def labels(columns: list[Column]) -> str:
    more = f" and {len(columns) - 8:,} more" * (len(columns) > 8)
    return ", ".join(column.label for column in columns[:8]) + more
