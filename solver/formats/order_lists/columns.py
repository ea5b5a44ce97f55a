"""What each column of an order list is for. The user's word comes first, and the rest is guessed.

A guess that is in doubt gives a warning, or a question where either answer is as likely.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from solver.formats.cars import holds_flags
from solver.formats.order_lists.colours import paint_candidates
from solver.formats.order_lists.doubts import (
    are_serials,
    column_doubts,
    position_doubt,
    row_number_doubt,
    withdrawal_doubt,
)
from solver.formats.order_lists.flags import looks_like_option
from solver.formats.order_lists.headings import (
    CAR_HEADINGS,
    CAR_STEMS,
    CLASS_HEADINGS,
    MODEL_HEADINGS,
    QUANTITY_HEADINGS,
    QUANTITY_STEMS,
    names_position,
    words_of,
)
from solver.formats.order_lists.layout import Layout
from solver.formats.order_lists.positions import are_positions
from solver.formats.order_lists.quantities import (
    COUNT_WORDS,
    NOT_COUNTS,
    are_counts,
    count_in,
    is_totalled,
    rival_quantities,
    spread_like_quantities,
)
from solver.formats.order_lists.settings import ListSettings
from solver.formats.questions import Question
from solver.formats.ratios import MissingRatios, parse_ratio, split_heading, why_no_ratio
from solver.formats.rule_tables import RuleRow, is_named
from solver.formats.tables.table import cells_under
from solver.formats.text import plain
from solver.marks import FLAGS
from solver.wording import listed, quoted

_CHOOSE = "Say which column has that role, or rename the others"


@dataclass
class Columns:
    """`key` names each row, and `label` gives its class. Any other column is carried along."""

    options: list[int]
    key: int | None = None
    label: int | None = None
    quantity: int | None = None
    colour: int | None = None
    position: int | None = None
    ignored: set[int] = field(default_factory=set)

    def role_of(self, column: int) -> str:
        roles = {
            self.position: "position",
            self.key: "identifier",
            self.label: "class",
            self.quantity: "quantity",
            self.colour: "colour",
        }
        if column in self.options:
            return "option"
        return roles.get(column, "ignored" if column in self.ignored else "carried")


def column_keys(layout: Layout) -> list[str]:
    """A distinct name for each column, even if its heading is blank or repeated."""
    width = max(len(row.cells) for row in (layout.header, *layout.cars))
    keys: list[str] = []
    for c in range(width):
        name = split_heading(layout.header[c])[0]
        keys.append(f"{name} (column {c + 1})" if name in keys else name or f"Column {c + 1}")
    return keys


class RoleFinder:
    """Finds `columns`, with `warnings` and `questions`. Where there are rules, it asks less."""

    def __init__(self, layout: Layout, settings: ListSettings, rules: Sequence[RuleRow]) -> None:
        self.warnings: list[str] = []
        self.questions: list[Question] = []
        self._layout, self._settings, self._has_rules = layout, settings, bool(rules)
        self._names = names = settings.names
        self._cells = list(map(list, cells_under(layout.cars, range(len(names)))))
        self._in_rules = {c for c, name in enumerate(names) if is_named(name, rules)}
        roles = settings.roles
        self._given = {role: c for c, role in roles.items()}
        undecided = [c for c in range(len(names)) if c not in roles and c not in settings.added]
        self._free = {
            c: plain(names[c]) for c in undecided if layout.header[c] and c not in settings.ratios
        }
        options = [c for c in undecided if c in settings.ratios and not settings.is_declined(c)]
        options += [c for c, role in roles.items() if role == "option"]
        self.columns = columns = Columns(sorted(options))
        columns.ignored = {c for c, role in roles.items() if role == "ignored"} | settings.added
        self._ask_about_headings(undecided)
        columns.quantity = self._take("quantity", self._quantity)
        columns.colour = self._take("colour", self._colour)
        columns.label = self._take("class", lambda: self._first(CLASS_HEADINGS))
        columns.position = self._take("position", self._position)
        columns.key = self._take("identifier", self._key)
        self._free = {c: h for c, h in self._free.items() if c not in self._in_rules}
        self._ask_for_ratios()
        if self._is_open("quantity") and columns.quantity is None:
            self._doubt_counts()
        elif self._is_open("quantity") and columns.quantity is not None:
            self._doubt_quantity(columns.quantity)
        self._doubt_key()
        self.warnings += column_doubts({c: names[c] for c in self._free}, self._cells, self._open())
        # A plant settles a column's role, but not what it says on a later day.
        carried = [c for c, role in roles.items() if role == "carried" and c not in self._in_rules]
        self.warnings += filter(None, (withdrawal_doubt(names[c], self._cells[c]) for c in carried))

    def _is_open(self, role: str) -> bool:
        return role not in self._given and role not in self._settings.without

    def _take(self, role: str, guess: Callable[[], int | None]) -> int | None:
        column = guess() if self._is_open(role) else self._given.get(role)
        if column is not None:
            self._free.pop(column, None)
        return column

    def _ask(self, columns: Sequence[int], why: str, advice: str, line: int = 0) -> None:
        names = [self._names[c] for c in columns]
        self.questions.append(
            Question("role", names, why, advice, line or self._layout.header.line)
        )

    def _first(self, known: Sequence[str]) -> int | None:
        return next((c for name in known for c, h in self._free.items() if h == name), None)

    def _ask_about_headings(self, undecided: list[int]) -> None:
        header = self._layout.header
        headings = [split_heading(cell)[0] for cell in header.cells]
        named = [headings[c] for c in undecided if header[c]]
        for c in undecided:
            cells, advice = self._cells[c], "Give it a heading of its own, or a role"
            if c >= len(headings) and any(cells):
                row = next(row for row in self._layout.cars if row[c])
                why = f"{quoted(row[c])} is in a column that has no heading"
                self._ask([c], why, advice, row.line)
            elif header[c] and headings.index(headings[c]) < c:
                why = f"{headings.count(headings[c])} columns are headed {quoted(headings[c])}"
                advice = "Rename the later one, or give it a role"
                if len(named) > 3 and 2 * len(set(named)) <= len(named):
                    why = "the list seems to go on in a second block to the right"
                    advice = "Move that block under the first"
                self._ask([c], why, advice)
            elif (
                not (header[c] or c in self._settings.ratios)
                and holds_flags(cells)
                and _repeats(cells)
            ):
                self._ask([c], f"column {c + 1} looks like an option, but has no heading", advice)

    def _quantity(self) -> int | None:
        def numeric(c: int) -> bool:
            return 2 * sum(count_in(cell) is not None for cell in self._cells[c][:99]) > len(
                self._cells[c][:99]
            )

        free = self._free.items()
        # Nombre is also a name, and Cars may list them.
        found = [c for c, h in free if h in QUANTITY_HEADINGS and (numeric(c) or h[0] == "q")]
        found = found or [c for c, h in free if {"quantity", "qty"} & set(h.split())]
        found = found or [c for c, h in free if QUANTITY_STEMS.search(h) and numeric(c)]
        if len(found) > 1:
            names = listed([self._names[c] for c in found])
            self._ask(found, f"any of {names} could be the quantity", _CHOOSE)
        return found[0] if found else None

    def _colour(self) -> int | None:
        found = paint_candidates({c: self._names[c] for c in self._free}, self._cells)
        if not found:
            return None
        evidence, best = found[0]
        name, others = self._names[best], listed([self._names[c] for _, c in found[1:]])
        if evidence < 2 and best in self._in_rules:
            return None
        if evidence < 2:
            self.warnings.append(
                f"{name} may be the paint colour, but is only carried along, so colour changes "
                "are not counted. If it is the paint, give it the role colour."
            )
            return None
        if found[1:] and evidence - found[1][0] < 0.25 and evidence > 2:
            columns = [c for _, c in found]
            self._ask(columns, f"any of {name}, {others} could be the paint colour", _CHOOSE)
        elif others:
            self.warnings.append(f"{name} is taken for the paint colour, but {others} could be it.")
        elif evidence == 2:
            self.warnings.append(f"{name} is taken for the paint, since it holds colours' names.")
        return best

    def _position(self) -> int | None:
        # A column of positions may identify the cars as well.
        columns = [*self._free, *(c for role, c in self._given.items() if role == "identifier")]
        found = [c for c in columns if names_position(self._names[c])]
        found = [c for c in found if are_positions(self._cells[c])]
        for telling in ("seq|plan|folge", r"\bnew\b"):
            found.sort(key=lambda c: not re.search(telling, plain(self._names[c])))
        if others := [self._names[c] for c in found if self._cells[c] != self._cells[found[0]]]:
            self.warnings.append(
                f"{self._names[found[0]]} is taken for the planned position, "
                f"but {listed(others)} could be it."
            )
        return found[0] if found else None

    def _key(self) -> int | None:
        cells, free = self._cells, self._free
        headed = [
            c for name in CAR_HEADINGS for c, h in free.items() if h == name and any(cells[c])
        ]
        hinted = [
            c for c in free if CAR_STEMS.search(words_of(self._names[c])) and are_serials(cells[c])
        ]
        whole = [c for c in (*headed, *hinted) if all(cells[c]) and not _repeats(cells[c])]
        if headed:
            has_counts = self.columns.quantity is not None and {*cells[self.columns.quantity]} != {
                "1"
            }
            key = whole[0] if whole and not has_counts else headed[0]
            if key != headed[0] and _repeats([cell for cell in cells[headed[0]] if cell]):
                self.warnings.append(
                    f"{self._names[headed[0]]} has repeats, "
                    f"so {self._names[key]} identifies the cars."
                )
            return key
        if self.columns.label is not None:
            return whole[0] if whole else None
        rest = [c for c in free if any(cells[c])]
        rest.sort(key=lambda c: free[c] not in MODEL_HEADINGS or _repeats(cells[c]))
        if hinted and (self.columns.quantity is None or (whole and _counts_rows(cells[rest[0]]))):
            return (whole or hinted)[0]
        if (
            rest
            and _could_name_rows(cells[rest[0]])
            and (all(cells[rest[0]]) or not self._has_rules)
        ):
            return rest[0]
        unheaded = [0] if not self._layout.header[0] and 0 not in self._settings.roles else []
        position = [] if self.columns.position is None else [self.columns.position]
        others = [c for c in (*unheaded, *position) if c not in self.columns.ignored]
        return next((c for c in others if all(cells[c]) and _could_name_rows(cells[c])), None)

    def _ask_for_ratios(self) -> None:
        ratios, names = self._settings.ratios, self._names
        lacking = [c for c in self.columns.options if parse_ratio(ratios.get(c, "")) is None]
        if not self._has_rules:
            lacking += [c for c in self._free if looks_like_option(self._cells[c])]
        asked = [names[c] for c in sorted(lacking)]
        if wrong := [c for c in lacking if c in ratios and not self._settings.is_declined(c)]:
            why = why_no_ratio(names[wrong[0]], ratios[wrong[0]])
            self.questions.append(MissingRatios(asked, why, self._settings.lines[wrong[0]]))
        elif asked:
            self.questions.append(MissingRatios(asked))

    def _doubt_counts(self) -> None:
        """Unless the rows are plainly cars, a column of counts may be the quantity."""
        columns = self.columns
        described = [*columns.options, *([] if columns.colour is None else [columns.colour])]
        all_differ = not _repeats(list(zip(*(self._cells[c] for c in described), strict=True)))
        key = [] if columns.key is None or columns.key in self._settings.roles else [columns.key]
        key_heading = "" if columns.key is None else words_of(self._names[columns.key])
        are_cars = key_heading in CAR_HEADINGS or bool(CAR_STEMS.search(key_heading))
        for c in (*self._free, *([] if are_cars else key)):
            heading, cells = plain(self._names[c]), self._cells[c]
            words = set(heading.split())
            if heading in CAR_HEADINGS or words & NOT_COUNTS or names_position(heading):
                continue
            if c == columns.position:
                continue
            if looks_like_option(cells) and (not self._has_rules or set(cells) <= {"0", "1"}):
                continue
            if not (self._layout.header[c] and are_counts(cells)):
                continue
            why = f"{quoted(self._names[c])} may be each row's number of cars"
            advice = "If so, give it the role quantity, or head it Quantity"
            is_likely = (
                (described and all_differ) or not (are_cars or c in key) or words & COUNT_WORDS
            )
            if is_likely and not self._has_rules and columns.options:
                question = MissingRatios(
                    [self._names[c]],
                    why,
                    self._layout.header.line,
                    f"{advice}; if not, the ratio none",
                )
                question.kind = "role"
                self.questions.append(question)
            elif (
                words & COUNT_WORDS
                or spread_like_quantities(heading, cells)
                or is_totalled(cells, [row[c] for row in self._layout.totals])
            ):
                self.warnings.append(f"{why}, but each row counts as one. {advice}.")

    def _doubt_quantity(self, quantity: int) -> None:
        # A column that was said to be no option may still be a count.
        declined = filter(self._settings.is_declined, self._settings.ratios)
        others = {self._names[c]: self._cells[c] for c in (*self._free, *declined)}
        if rivals := rival_quantities(self._cells[quantity], others):
            self.warnings.append(
                f"{self._names[quantity]} is taken for the number of cars to build, "
                f"but {listed(rivals)} could be it."
            )

    def _doubt_key(self) -> None:
        key = self.columns.key
        if key is None or not self._is_open("identifier"):
            return
        name, cells = self._names[key], self._cells[key]
        if "position" in self._open():
            # A heading such as Order or Orden may mean the order on the line.
            self.warnings += filter(None, [position_doubt(name, cells)])
        if self.columns.quantity is None:
            others = {self._names[c]: self._cells[c] for c in self._free}
            self.warnings += filter(None, [row_number_doubt(name, cells, others)])

    def _open(self) -> set[str]:
        """The roles that a column which is only carried along might have."""
        columns = self.columns
        is_open = {
            "position": self._is_open("position") and columns.position is None,
            "identifier": columns.key is columns.quantity is None and self._is_open("identifier"),
            "option": not self._has_rules,
        }
        return {role for role, is_so in is_open.items() if is_so}


def _counts_rows(cells: list[str]) -> bool:
    return all(cell == f"{n}." for n, cell in enumerate(cells, 1))


def _could_name_rows(cells: list[str]) -> bool:
    return not _repeats(cells) and not all(cell.lower() in FLAGS for cell in cells)


def _repeats(cells: Sequence[object]) -> bool:
    return len(set(cells)) < len(cells)
