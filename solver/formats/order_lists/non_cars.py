"""Rows under the header that are not cars: totals, section titles, footers and remarks.

A row is judged against the rows that are surely cars, and a total by adding up its column.
"""

import re
from collections import Counter
from collections.abc import Collection
from functools import cached_property
from itertools import accumulate

from solver.formats.order_lists.headings import QUANTITY_HEADINGS, QUANTITY_STEMS
from solver.formats.order_lists.quantities import count_in
from solver.formats.ratios import is_date
from solver.formats.tables.table import Row
from solver.formats.text import plain
from solver.marks import FLAGS

_TOTAL = re.compile(
    r"\b(?:(?:grand |sub-?|sous-|eind)?tota(?:l|ls|le|les|al|lt|ux|is)|sum|summ?a|somme|"
    r"\w{0,9}summe|(?:ins)?gesamt\w{0,9}|\w{0,9}ergebnis|celkem|součet|spolu|razem|ogółem|"
    r"összesen|yhteensä|average|durchschnitt|übertrag|(?:carried|brought) forward|^count$|"
    r"toplam|итого|всего|i alt)\b|[合小総总總][計计]|[합소총]계|^(?:\*+|[Σ∑])$",
    re.IGNORECASE,
)
_SUM_FORMULA = re.compile(r"=(SUM|SUBTOTAL|COUNT)", re.IGNORECASE)
_PLAIN_MODEL = re.compile(r"^(bas(e|ic|is)|standard|plain|none|entry)\b", re.IGNORECASE)
_DIGIT = re.compile(r"\d")

TOTAL, REMARK = "a total", "a title or a remark"


def _closing_sums(entries: list[tuple[int, int, bool]]) -> set[int]:
    """Each entry is a row's line, its quantity and whether it has an option."""
    lines, total, is_grand_total = set(), 0, False
    group: list[int] = []
    for line, quantity, has_option in entries:
        is_grand_total = line == entries[-1][0] and not group and quantity == total
        if not has_option and (is_grand_total or (len(group) > 1 and 4 < quantity == sum(group))):
            lines.add(line)
            total, group = total + quantity, []
        else:
            group.append(quantity)
    return lines if len(lines) > 1 + is_grand_total and not group else set()


class Body:
    """`left_out` and `doubtful` give a reason by line. A doubtful row stays a car."""

    def __init__(
        self, rows: list[Row], header: Row, flag_columns: list[int], kept: Collection[int]
    ) -> None:
        self.left_out: dict[int, str] = {}
        self.doubtful: dict[int, str] = {}
        self._rows, self._flags = rows, flag_columns
        headings = [plain(cell) for cell in header.cells]
        self._quantities = {
            c for c, h in enumerate(headings) if h in QUANTITY_HEADINGS or QUANTITY_STEMS.search(h)
        }
        self._has_total_word = [any(map(_TOTAL.search, row.filled[:2])) for row in rows]
        sure = self._sure_cars()
        # The columns that a car fills in. Where a blank means no, an option is not one of them.
        self._usual = [
            c
            for c in range(len(headings))
            if sum(bool(r[c]) for r in sure) >= 0.95 * len(sure) > 0
            if c not in flag_columns or not all(FLAGS.get(r[c].lower(), True) for r in sure if r[c])
        ]
        self._name_column = max(
            (c for c in self._usual if c not in flag_columns and c not in self._quantities),
            key=lambda c: len({row[c] for row in sure}),
            default=None,
        )
        names = [row[self._name_column] for row in sure if self._name_column is not None]
        self._are_numbered = sum(map(bool, map(_DIGIT.search, names))) >= 0.95 * len(names) > 0
        self._most_words = max((len(name.split()) for name in names), default=99)
        self._are_dates = any(map(is_date, names[:20]))
        self._patterns = {re.sub(r"\d+", "0", name) for name in names}
        # By column: the running sum of the cars at each total so far, and how many rows that is.
        self._at_totals: dict[int, dict[int, int]] = {}
        self._left_out_sums: Counter[int] = Counter()
        self._subtotals = self._unlabelled_subtotals()
        for index, row in enumerate(rows):
            if row.line not in kept:
                self._judge(index, row)

    def _sure_cars(self) -> list[Row]:
        step = len(self._rows) // 2_000 + 1
        pairs = zip(self._rows[::step], self._has_total_word[::step], strict=True)
        rows = [row for row, has_word in pairs if not has_word]
        marked = [row for row in rows if self._has_mark(row) and not self._has_stray_text(row)]
        if marked or not rows:
            return marked
        fills = sorted(len(row.filled) for row in rows)
        return [row for row in rows if len(row.filled) >= max(fills[len(fills) // 2], 2)]

    def _unlabelled_subtotals(self) -> set[int]:
        """The lines of sums, if the list is groups that each end, or each begin, with theirs."""
        for column in self._quantities:
            entries = [
                (
                    row.line,
                    count_in(row[column]) or 0,
                    any(FLAGS.get(row[c].lower()) for c in self._flags),
                )
                for row in self._rows
            ]
            if lines := _closing_sums(entries) or _closing_sums(entries[::-1]):
                return lines
        return set()

    def _has_mark(self, row: Row) -> bool:
        return any(row[c] and row[c].lower() in FLAGS for c in self._flags)

    def _has_stray_text(self, row: Row) -> bool:
        return any(row[c].isdecimal() and row[c] not in FLAGS for c in self._flags)

    def _judge(self, index: int, row: Row) -> None:
        has_gap = not all(map(row.__getitem__, self._usual))
        is_at_end = index in (0, len(self._rows) - 1)
        is_suspect = has_gap or is_at_end or self._has_total_word[index]
        if row.line in self._subtotals or (is_suspect and self._is_total(index, has_gap)):
            self.left_out[row.line] = TOTAL
        elif not self._has_mark(row) and self._is_remark(index, has_gap):
            self.left_out[row.line] = REMARK
        else:
            return
        self.doubtful.pop(row.line, None)
        for column, sums in self._running.items():
            self._left_out_sums[column] += sums[index + 1] - sums[index]
            so_far = sums[index + 1] - self._left_out_sums[column]
            self._at_totals.setdefault(column, {})[so_far] = index + 1 - len(self.left_out)

    @cached_property
    def _running(self) -> dict[int, list[int]]:
        """The running sums of each column of numbers or marks, over every row."""
        running = {}
        for column in range(max(len(row.cells) for row in self._rows)):
            cells = [row[column] for row in self._rows]
            if column in self._flags or any(map(count_in, cells[:50])):
                worth = {
                    cell: count_in(cell) or int(FLAGS.get(cell.lower(), 0)) for cell in {*cells}
                }
                running[column] = [0, *accumulate(map(worth.__getitem__, cells))]
        return running

    def _rows_summed(self, index: int, column: int) -> int:
        """How many cars' rows this cell is the sum of: since a total, or else all the others."""
        value = count_in(self._rows[index][column])
        if not value or column not in self._running:
            return 0
        sums, cars_above = self._running[column], index - len(self.left_out)
        start = sums[index] - self._left_out_sums[column] - value
        if start == 0 or start in self._at_totals.get(column, ()):
            return cars_above - (start and self._at_totals[column][start])
        return len(self._rows) - 1 if not index and sums[-1] == 2 * value else 0

    def _is_total(self, index: int, has_gap: bool) -> bool:
        row = self._rows[index]
        filled = [c for c, cell in enumerate(row.cells) if cell]
        if any(_SUM_FORMULA.match(row[c]) for c in filled) and (
            has_gap or index + 1 == len(self._rows)
        ):
            return has_gap or self._has_total_word[index]
        summed = {c: rows for c in filled if (rows := self._rows_summed(index, c))}
        adds_up = any(rows > 1 and row[c] != "1" for c, rows in summed.items())
        if self._has_total_word[index]:
            return self._is_labelled_total(index, has_gap, summed, adds_up)
        if not adds_up or any(FLAGS.get(row[c].lower()) for c in self._flags if c not in summed):
            return False
        if not has_gap and self._shares_a_value(index, summed):
            return False
        if any(self._counts_marks(index, c) for c in summed):
            return True
        name = "" if self._name_column is None else row[self._name_column]
        if self._name_column in summed or (self._are_numbered and _DIGIT.search(name)):
            return False
        if has_gap or _PLAIN_MODEL.search(name):
            return has_gap
        # Small numbers add up by chance, as in 2, 1 and 3.
        rows, value = max((rows, count_in(row[c]) or 0) for c, rows in summed.items())
        if index + 1 == len(self._rows) and rows > 2 and value >= 10 and not self._has_mark(row):
            return True
        if rows > 2 or value > 4:
            self.doubtful[row.line] = "its number is the sum of the others, so it may be a total"
        return False

    def _shares_a_value(self, index: int, summed: Collection[int]) -> bool:
        """Whether the row has a colour, a dealer or a "no" as others do. A total has none."""
        row, others = self._rows[index], self._rows[:index][-200:] + self._rows[index + 1 :][:200]
        return any(
            cell not in ("", "0", "-") and any(other[c] == cell for other in others)
            for c, cell in enumerate(row.cells)
            if c not in summed
        )

    def _counts_marks(self, index: int, column: int) -> bool:
        """Whether the cell is a number above 1, in a column where the cars have only marks."""
        above = [row for row in self._rows[:index][-200:] if row.line not in self.left_out]
        are_marks = all(row[column].lower() in FLAGS for row in above)
        is_count = column in self._flags and self._rows[index][column] != "1"
        return is_count and are_marks and column not in self._quantities

    def _is_labelled_total(
        self, index: int, has_gap: bool, summed: Collection[int], adds_up: bool
    ) -> bool:
        """A customer or a model may be called Total too."""
        row = self._rows[index]
        label = next(c for c, cell in enumerate(row.cells) if _TOTAL.search(cell))
        cars = str(index - len(self.left_out))
        own_cells = [
            c
            for c, cell in enumerate(row.cells)
            if cell and c > label and not (c in summed or c in self._flags or c in self._quantities)
        ]
        if label and row[label - 1] and not (has_gap or summed):
            return False
        if any(row[c] != cars and not _TOTAL.search(row[c]) for c in own_cells):
            return has_gap and (
                adds_up or (self._name_column not in own_cells and self._is_nameless(row))
            )
        if has_gap or adds_up or self._has_stray_text(row):
            return True
        if _TOTAL.fullmatch(row[label].rstrip(" :")) or (summed and not self._has_mark(row)):
            return label == self._name_column or not row[self._name_column or 0]
        if not self._has_mark(row):
            self.doubtful[row.line] = "its name is that of a total"
        return False

    def _is_nameless(self, row: Row) -> bool:
        if self._name_column is None or self._has_mark(row):
            return False
        return not row[self._name_column] or bool(_TOTAL.search(row[self._name_column]))

    def _is_remark(self, index: int, has_gap: bool) -> bool:
        row = self._rows[index]
        if self._name_column is None:
            return len(row.filled) == 1 and has_gap and not count_in(row.filled[0])
        name, is_alone = row[self._name_column], len(row.filled) == 1
        is_footer = index >= len(self._rows) - 3 and any(
            self._rows[i].line > self._rows[i - 1].line + 1
            for i in range(max(index - 2, 1), index + 1)
        )
        if not name:
            if not (is_alone or is_footer) and any(row[c] for c in self._quantities):
                self.doubtful[row.line] = "it has a quantity but no name, so it may be a total"
            return is_alone or is_footer
        if re.sub(r"\d+", "0", name) in self._patterns:
            return False
        is_wordy = len(name.split()) > self._most_words
        lacks_number = self._are_numbered and not _DIGIT.search(name)
        is_label = bool(re.search(r"[:：]( |$)", name)) or (is_date(name) and not self._are_dates)
        if is_label or is_wordy or lacks_number:
            is_last = index + 1 == len(self._rows)
            if has_gap or is_footer or (is_alone and (is_label or self._are_numbered)):
                return True
            if is_alone or lacks_number or ((is_last or not index) and self._are_numbered):
                self.doubtful[row.line] = "it is unlike the other rows, so it may be a remark"
        elif is_alone and (is_footer or (self._are_numbered and len(self._patterns) == 1)):
            self.doubtful[row.line] = "it is unlike the other rows, so it may be a title"
        return False
