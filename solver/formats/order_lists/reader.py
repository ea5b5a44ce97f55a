"""Order lists in CSV or a workbook: a row per car, or per class with a quantity.

The steps are: choose the sheet and its header, sort the rows, read the settings, find each column's
role, read the marks, build the instance, and apply the rules. Each step adds to a `Preview`.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from solver.errors import InstanceError
from solver.formats.cars import holds_flags
from solver.formats.code_pages import code_page_warning
from solver.formats.guidance import rules_in_force
from solver.formats.order_lists.building import Builder, refuse_valueless_cells
from solver.formats.order_lists.columns import Columns, RoleFinder, column_keys
from solver.formats.order_lists.day_before import DayBefore, day_before
from solver.formats.order_lists.flags import option_marks
from solver.formats.order_lists.header import header_at
from solver.formats.order_lists.labels import RATIO_LABELS
from solver.formats.order_lists.layout import Layout, layout_of, refuse_cut_rows
from solver.formats.order_lists.merged_cells import unmerged
from solver.formats.order_lists.notes import (
    notes_on,
    paint_title_warnings,
    row_warnings,
    sheet_warnings,
)
from solver.formats.order_lists.positions import in_planned_order
from solver.formats.order_lists.settings import ListSettings
from solver.formats.order_lists.sheets import Sheets, fitting_plant, sheets_of
from solver.formats.plants import Plant
from solver.formats.preview import ColumnPreview, Preview
from solver.formats.questions import NeedsRule
from solver.formats.ratios import parse_ratio, split_heading
from solver.formats.rule_tables import RuleRow, applying, is_named
from solver.formats.source import Source, located
from solver.formats.tables.table import Row, Table
from solver.formats.text import plain
from solver.instance import Instance
from solver.limits import check_limit
from solver.marks import Marks
from solver.wording import listed


def read(source: Source) -> Iterator[Instance | InstanceError]:
    source = _in_saved_code_page(source)
    sheets = sheets_of(source)
    if not sheets.lists:
        raise _no_list()
    for table in sheets.lists:
        preview = Preview(source.name, table, source.tables, source.code_page)
        source.previews.append(preview)
        try:
            with located(table.place_in(source.name)):
                instance = _ListReader(source, sheets, preview).instance()
        except InstanceError as error:
            preview.question = error
            yield error
        else:
            is_alone = len(sheets.lists) == 1
            yield (
                instance if is_alone else replace(instance, name=f"{instance.name} ({table.name})")
            )


def _no_list() -> InstanceError:
    return InstanceError("found no order list: it needs a header, and under it a row for each car")


def _in_saved_code_page(source: Source) -> Source:
    """A plant's code page is the right one if the plant's headings appear under it."""
    guidance = source.guidance
    if not source.code_page or guidance.choices.encoding:
        return source
    plants = [guidance.plant] if guidance.plant else guidance.plants
    for code_page in dict.fromkeys(filter(None, (plant.choices.encoding for plant in plants))):
        choices = replace(guidance.choices, encoding=code_page)
        decoded = replace(source, guidance=replace(guidance, choices=choices))
        with suppress(InstanceError):
            fitting = (fitting_plant(table, guidance)[0] for table in decoded.tables)
            if any(plant and plant.choices.encoding == code_page for plant in fitting):
                return decoded
    return source


class _ListReader:
    def __init__(self, source: Source, sheets: Sheets, preview: Preview) -> None:
        self._source, self._sheets, self._preview = source, sheets, preview
        self._table, self._choices = preview.table, source.guidance.choices
        self._warnings = preview.warnings
        self._unused_sheets: list[Table] = []

    def instance(self) -> Instance:
        source, preview, warnings = self._source, self._preview, self._warnings
        if source.code_page and not self._choices.encoding:
            warnings.append(code_page_warning(source.code_page))
        warnings += self._table.warnings
        plant, layout = self._layout()
        rules, replaced = rules_in_force(source.guidance, self._sheets.rules, plant)
        preview.rules = [rule.mapping for rule in rules]
        settings = self._settings(layout, plant)
        settings.keeps_rows = any(
            is_named(name, rules)
            and name.lower() not in ("class", "colour")
            and c not in settings.ratios
            for c, name in enumerate(settings.names)
        )
        warnings += replaced
        columns = self._columns(layout, settings, rules)
        preview.cars = layout.cars = unmerged(layout.cars, self._table.merges, columns)
        self._check_cells(layout, settings, columns, rules)
        self._check_day_settings(settings, columns)
        before, before_place = self._day_before(columns, settings)
        marks = self._marks(layout, settings, columns, before, before_place)
        refuse_cut_rows(
            layout, [c for c in marks if c not in settings.yes_marks], self._choices.take_in
        )
        if columns.position is not None:
            name = settings.names[columns.position]
            layout.cars = in_planned_order(layout.cars, columns.position, name, warnings)
        builder = Builder(self._table, layout, settings, columns, warnings)
        instance = builder.instance(source.stem, marks, before, before_place)
        notes = notes_on(instance, preview, layout, columns, self._unused_sheets, rules)
        instance = replace(instance, notes=notes, warnings=tuple(warnings))
        preview.instance_without_rules = instance
        if not (rules or columns.options):
            raise _needs_rule(layout, settings, columns)
        instance = applying(rules, instance)
        warnings[:] = instance.warnings
        return instance

    def _layout(self) -> tuple[Plant | None, Layout]:
        table, preview, guidance = self._table, self._preview, self._source.guidance
        plant, header = fitting_plant(table, guidance)
        if header is None:
            line = self._choices.header_row
            raise InstanceError(f"line {line} is empty, so it is no header") if line else _no_list()
        preview.header = header_at(table.rows, header.index)
        if guidance.plant and not plant:
            plant = guidance.plant
            if missing := plant.missing_from(preview.header.cells):
                raise preview.header.fault(
                    f"the plant {plant.name} does not fit this list, which lacks {listed(missing)}"
                )
        preview.plant = plant.name if plant else None
        below = header.index + 1
        _refuse_transposed(preview.header, table.rows[:below], table.rows[below:])
        layout = layout_of(table, header.index, self._choices)
        preview.cars, preview.left_out, preview.doubtful = (
            layout.cars,
            layout.left_out,
            layout.doubtful,
        )
        self._warnings += row_warnings(layout, table)
        if not layout.cars:
            raise layout.header.fault("there are no cars under this header")
        return plant, layout

    def _settings(self, layout: Layout, plant: Plant | None) -> ListSettings:
        sheets, preview = self._sheets, self._preview
        settings = ListSettings(column_keys(layout))
        preview.columns = [ColumnPreview(k, layout.header[c]) for c, k in enumerate(settings.names)]
        settings.read_layout(layout)
        for other in sheets.others:
            with located(other.place_in(self._source.name)):
                if not settings.read_rows(other.rows[:500]):
                    self._unused_sheets.append(other)
        self._warnings += sheet_warnings(sheets, self._unused_sheets, layout.header)
        if plant and plant.lacks_any_of(layout.header.filled):
            # A role that none of the plant's columns has may be that of a new one.
            plant = replace(plant, choices=replace(plant.choices, without=()))
        if plant and (changed := settings.apply(plant.choices, is_saved=True)):
            self._warnings.append(
                f"The list and the plant {plant.name} differ in {listed(changed)}. "
                "The plant's values are used."
            )
        settings.apply(self._choices)
        preview.batch_limit, preview.objectives = settings.batch_limit, settings.ranking
        return settings

    def _columns(self, layout: Layout, settings: ListSettings, rules: list[RuleRow]) -> Columns:
        finder = RoleFinder(layout, settings, rules)
        columns = finder.columns
        for c, column in enumerate(self._preview.columns):
            column.role = columns.role_of(c)
            column.ratio = "" if settings.is_declined(c) else settings.ratios.get(c, "")
            column.priority = "high" if settings.is_high.get(c, True) else "low"
        self._warnings += finder.warnings
        if columns.colour is None and "colour" not in settings.without:
            self._warnings += paint_title_warnings(layout, self._table)
        check_limit("options", len(columns.options), line=layout.header.line)
        if finder.questions:
            raise finder.questions[0]
        return columns

    def _check_cells(
        self, layout: Layout, settings: ListSettings, columns: Columns, rules: list[RuleRow]
    ) -> None:
        names = dict(enumerate(settings.names))
        used = {
            c: name
            for c, name in names.items()
            if columns.role_of(c) not in ("carried", "ignored") or is_named(name, rules)
        }
        refuse_valueless_cells(self._table, layout.cars, used)
        if hidden := [name for c, name in used.items() if c in self._table.hidden_columns]:
            self._warnings.append(f"Hidden columns that are used: {listed(hidden)}.")
        shaded = [c for c in columns.options if c in self._table.shaded_columns]
        if blank := [names[c] for c in shaded if not any(row[c] for row in layout.cars)]:
            self._warnings.append(
                f"No car has {listed(blank)}, since its cells are empty. A cell's shading is not "
                "read: type a mark."
            )
        lines = {row.line for row in layout.cars}
        formulas = {c for line, c in self._table.uncalculated if line in lines}
        if carried := [
            names[c] for c in sorted(formulas - columns.ignored - settings.roles.keys())
        ]:
            self._warnings.append(
                f"Formulas that were never calculated are carried along as text: {listed(carried)}."
            )

    def _check_day_settings(self, settings: ListSettings, columns: Columns) -> None:
        is_any_low = not all(settings.is_high.get(c, True) for c in columns.options)
        if columns.colour is not None or not (
            settings.batch_limit or settings.ranking or is_any_low
        ):
            return
        cause = "a batch limit, objectives and low priorities apply only to a list with colours"
        if not (self._choices.to_dict().keys() - {"ratios"} or self._preview.plant):
            raise InstanceError(f"{cause}: add a column headed Colour, or remove them")
        self._warnings.append(f"No column is the paint, and {cause}, so they are not used.")

    def _day_before(self, columns: Columns, settings: ListSettings) -> tuple[DayBefore | None, str]:
        table = self._sheets.before
        if table is None:
            return None, ""
        place = table.place_in(self._source.name)
        if columns.colour is None and (table.is_hidden or "colour" in settings.without):
            self._warnings.append(
                f"The sheet {table.name} is not used, since there are no colours."
            )
            return None, ""
        with located(place):
            before = day_before(table, columns, settings, self._warnings)
            everything = dict(enumerate(column_keys(before.layout)))
            used = {
                c: n
                for c, n in everything.items()
                if settings.column_named(n) in (*columns.options, columns.colour)
            }
            refuse_valueless_cells(table, before.layout.cars, used)
        self._warnings += [f"{table.name}: {text}" for text in row_warnings(before.layout, table)]
        return before, place

    def _marks(
        self,
        layout: Layout,
        settings: ListSettings,
        columns: Columns,
        before: DayBefore | None,
        before_place: str,
    ) -> dict[int, Marks]:
        names = {c: settings.names[c] for c in columns.options}
        marks = option_marks(layout.cars, names, settings.yes_marks)
        for c, (yes, doubt) in marks.items():
            self._preview.columns[c].yes_marks = sorted(yes)
            if doubt or c in settings.yes_marks:
                self._preview.chosen_marks[names[c]] = sorted(settings.yes_marks.get(c, yes))
            if doubt:
                self._warnings.append(f"In {names[c]}, carseq takes {doubt}.")
        if before:
            # The day before may be marked in the day's way, or in a way of its own.
            values = {c: {row[c] for row in layout.cars} for c in names}
            own = {c: n for c, n in names.items() if not {r[c] for r in before.cars} <= values[c]}
            with located(before_place):
                earlier = option_marks(before.cars, own, {})
            for c, (yes, doubt) in earlier.items():
                marks[c] = Marks(marks[c].yes | (yes - values[c]))
                self._warnings += [f"In the day before, carseq takes {doubt}."] if doubt else []
        return marks


def _refuse_transposed(header: Row, above: list[Row], rows: list[Row]) -> None:
    has_ratio_column = any(plain(row[1]) in RATIO_LABELS for row in above)
    options = [
        row
        for row in rows[:100]
        if (split_heading(row[0])[1] or (has_ratio_column and parse_ratio(row[1])))
        and holds_flags(list(row.cells[2:]))
    ]
    if options and len(header.cells) > 3 and not any(split_heading(h)[1] for h in header.cells):
        raise options[0].fault(
            "the cars seem to be columns and the options rows: transpose the table, so that each "
            "car is a row"
        )


def _needs_rule(layout: Layout, settings: ListSettings, columns: Columns) -> NeedsRule:
    carried = [c for c in range(len(settings.names)) if columns.role_of(c) == "carried"]
    cells = (
        (c, row[c]) for c in (*carried, columns.colour or 0) for row in layout.cars[:9] if row[c]
    )
    column, value = next(cells, (0, "1"))
    code = re.split("[,;|]", value)[0].strip()[:30]
    condition = f"{settings.names[column]} {'=' if code == value else 'has'} {code}"
    return NeedsRule([settings.names[c] for c in carried], condition)
