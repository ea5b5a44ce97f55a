"""Which cells of each option's column mean yes."""

import re
from collections.abc import Collection, Mapping, Sequence

from solver.formats.cars import holds_flags
from solver.formats.questions import Question
from solver.formats.tables.table import Row, cells_under
from solver.marks import CROSSES, FLAGS, Marks, marks_in_words, read_marks
from solver.wording import quoted


def looks_like_option(cells: Sequence[str]) -> bool:
    """Marks with a slip or two, unlike shifts 1, 2 and 3, or the drives F and R."""
    if not holds_flags(list(cells)):
        return False
    values = {cell.lower() for cell in set(cells)}
    has_both = {True, False} <= {FLAGS.get(value) for value in values}
    are_words = all(value.isalpha() for value in values)  # NO and SI are countries too.
    is_slip = has_both and not (are_words and len(values - FLAGS.keys()) > 1)
    return is_slip or read_marks(values) is not None


def option_marks(
    rows: Sequence[Row], names: Mapping[int, str], chosen: Mapping[int, Collection[str]]
) -> dict[int, Marks]:
    """By column, for the options in `names`. `chosen` are the user's own marks for yes."""
    values = dict(zip(names, map(set, cells_under(rows, names)), strict=True))
    no_marks = {
        value.lower()
        for cells in values.values()
        if (marks := read_marks(cells))
        for value in cells - marks.yes
    }
    found = {}
    for column, cells in values.items():
        if column in chosen:
            found[column] = _chosen(cells, chosen[column])
        elif marks := read_marks(cells, no_marks) or _lone_mark(cells):
            found[column] = marks
        else:
            row = next(row for row in rows if row[column].lower() not in FLAGS)
            raise Question(
                "marks",
                [names[column]],
                f"{names[column]} is {quoted(row[column])}",
                "Use 1/0, yes/no, true/false or x/blank, or say which marks mean yes",
                row.line,
            )
    return found


def _chosen(values: set[str], chosen: Collection[str]) -> Marks:
    """A saved choice may meet a list that is marked otherwise."""
    wanted = {mark.strip().lower() for mark in chosen}
    yes = {value for value in values if value.lower() in wanted}
    others = {value.lower() for value in values - yes if FLAGS.get(value.lower(), True)}
    # Beside a mark for no, one more mark may be another way to say yes. A cross may say no.
    has_no = any(not FLAGS.get(value.lower(), True) for value in values)
    is_third = has_no and others - CROSSES
    is_doubtful = len(others) > 1 or (others and wanted and (is_third or not yes))
    return Marks(yes, marks_in_words(values, yes) if is_doubtful else "")


def _lone_mark(values: set[str]) -> Marks | None:
    """One unknown mark among blanks, such as the option's own code."""
    yes = {value for value in values if FLAGS.get(value.lower(), True)}
    if len({value.lower() for value in yes}) > 1 or yes == values:
        return None
    if any(value.isalnum() for value in values - yes):  # Beside 0 or no, it may say anything.
        return None
    if re.fullmatch(r"[0-9.,]+|\?+|n/?a|nan|null|none", min(yes), re.IGNORECASE):
        return None
    return Marks(yes, marks_in_words(values, yes))
