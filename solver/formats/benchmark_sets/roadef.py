"""A production day of the ROADEF 2005 challenge: four tables, each known by its header."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import groupby

from solver.errors import InstanceError
from solver.formats.cars import ClassKey, checked_identifiers, classes_of, holds_flags
from solver.formats.ratios import option_from
from solver.formats.source import Format, Source, located
from solver.formats.tables.cells import csv_bytes
from solver.formats.tables.table import Row, text_table
from solver.formats.text import plain, whole
from solver.instance import Criterion, Day, Instance, Option
from solver.limits import check_limit
from solver.marks import FLAGS, read_marks
from solver.wording import counted, listed, quoted

VEHICLES, RATIOS = "vehicles.txt", "ratios.txt"
BATCH_LIMIT, OBJECTIVES = "paint_batch_limit.txt", "optimization_objectives.txt"
HEADERS = {
    VEHICLES: ("Date", "SeqRank", "Ident", "Paint Color"),
    RATIOS: ("Ratio", "Prio", "Ident"),
    BATCH_LIMIT: ("limitation",),
    OBJECTIVES: ("rank", "objective name"),
}
CRITERION_NAMES: dict[Criterion, str] = {
    "high": "high_priority_level_and_difficult_to_satisfy_ratio_constraints",
    "low": "low_priority_level_ratio_constraints",
    "colour": "paint_color_batches",
}


def _heading(text: str) -> str:
    return plain(text).replace(" ", "").replace("colour", "color")


def _part_headed(line: str) -> str | None:
    """Which file has this header. Its columns may come in any order."""
    headings = {_heading(cell) for cell in re.split("[;,\t|]", line)} - {""}
    for part, header in HEADERS.items():
        wanted = set(map(_heading, header))
        if headings >= wanted and (part == VEHICLES or len(headings) <= len(wanted) + 1):
            return part
    return None


def _part_of(source: Source) -> str | None:
    try:
        lines = source.head[:4096].split("\n")[:12]
    except InstanceError:
        return None
    return next(filter(None, map(_part_headed, lines)), None)


def recognises(source: Source) -> bool:
    return _part_of(source) is not None


def read(source: Source) -> Iterator[Instance]:
    found = [(part, other) for other in source.folder if (part := _part_of(other))]
    if source is not found[0][1]:
        return
    parts = dict(found)
    if len(parts) < len(found):
        raise InstanceError("these are the files of several production days: zip a folder for each")
    if missing := [part for part in HEADERS if part not in parts]:
        raise InstanceError(
            f"found no {listed(missing)}: give a day's four files together, as a folder or a zip"
        )
    with located(parts[RATIOS].name):
        options = _options(parts[RATIOS])
    with located(parts[OBJECTIVES].name):
        ranking = _ranking(parts[OBJECTIVES])
    with located(parts[BATCH_LIMIT].name):
        settings = Day(ranking, _batch_limit(parts[BATCH_LIMIT]))
    with located(parts[VEHICLES].name):
        yield _day(parts[VEHICLES], options, settings)


def _body(source: Source, part: str) -> tuple[Row, list[int], list[Row]]:
    """The header, the places of the standard columns in it, and the rows below it."""
    rows = [row for row in text_table(source.text).rows if not row[0].startswith("#")]
    wanted = [_heading(name) for name in HEADERS[part]]
    for index, header in enumerate(rows):
        names = [_heading(cell) for cell in header.cells]
        if set(wanted) <= set(names):
            body = rows[index + 1 :]
            for row in body:
                if len(row.cells) > len(names):
                    raise row.fault(f"{len(row.cells)} cells under a header of {len(names)}")
            return header, [names.index(name) for name in wanted], body
    raise InstanceError(f"the header must be {';'.join(HEADERS[part])}")


def _flag(row: Row, column: int, name: str) -> bool:
    if row[column].lower() not in FLAGS:
        raise row.fault(f"{name} is {quoted(row[column])}: use 1 or 0")
    return FLAGS[row[column].lower()]


def _options(source: Source) -> tuple[Option, ...]:
    _, (ratio, priority, name), rows = _body(source, RATIOS)
    check_limit("options", len(rows))
    options: dict[str, Option] = {}
    for row in rows:
        if not row[name] or plain(row[name]) in options:
            raise row.fault(f"each ratio needs a name of its own, not {quoted(row[name])}")
        if not row[priority]:
            raise row.fault(f"{row[name]} has no priority: use 1 for high and 0 for low")
        with located(line=row.line):
            high = _flag(row, priority, "Prio")
            options[plain(row[name])] = option_from(row[name], row[ratio], high)
    return tuple(options.values())


def _ranking(source: Source) -> tuple[Criterion, ...]:
    _, (rank, name), rows = _body(source, OBJECTIVES)
    criteria: dict[int, Criterion] = {}
    for row in rows:
        first_word = plain(row[name]).partition(" ")[0]
        criterion = next(
            (g for g, text in CRITERION_NAMES.items() if text.startswith(f"{first_word}_")), None
        )
        if criterion is None:
            raise row.fault(f"the objective {quoted(row[name])} is not one of the challenge's")
        criteria[whole(row[rank], "the rank", row.line)] = criterion
    if sorted(criteria) != list(range(1, len(rows) + 1)):
        raise InstanceError("the objectives must be ranked 1, 2 and so on, each rank once")
    return Day(tuple(criteria[place] for place in sorted(criteria))).ranking


def _batch_limit(source: Source) -> int:
    _, (column,), rows = _body(source, BATCH_LIMIT)
    if len(rows) != 1:
        raise InstanceError(f"expected one paint batch limit, but found {len(rows)}")
    return whole(rows[0][column], "the paint batch limit", rows[0].line)


def _day(source: Source, options: tuple[Option, ...], settings: Day) -> Instance:
    header, standard, rows = _body(source, VEHICLES)
    date, rank, identifier, colour = standard
    columns = _option_columns(header, standard, options, rows)
    dates = _by_date(rows, date, rank)
    today, earlier = dates[-1], [row for cars in dates[:-1] for row in cars]
    check_limit("cars", len(today))

    def class_key(row: Row) -> ClassKey:
        for column in (colour, *columns):
            if not row[column]:
                raise row.fault(f"{header[column]} is blank")
        return row[colour], tuple(_flag(row, column, header[column]) for column in columns)

    for column in columns:
        values = {row[column] for row in rows}
        marks = read_marks(values)
        if marks and marks.yes != {value for value in values if FLAGS.get(value.lower())}:
            raise header.fault(f"{header[column]} mixes {listed(sorted(values))}: use 1 and 0")
    class_keys = [class_key(row) for row in today + earlier]
    classes, order = classes_of(class_keys, [1] * len(today) + [0] * len(earlier))
    named = [column for column, name in enumerate(header.cells) if name]
    has_own_columns = len(named) > len(standard) + len(columns)
    earlier_rows = [tuple(row[c] for c in named) for row in earlier if has_own_columns]
    return Instance(
        name=source.path.parent.name.removesuffix(".zip") or f"Production day {today[0][date]}",
        options=options,
        classes=classes,
        day=Day(settings.ranking, settings.batch_limit, tuple(order[len(today) :])),
        given_order=tuple(order[: len(today)]),
        identifiers=checked_identifiers(today, identifier),
        columns=tuple(header[column] for column in named),
        rows=tuple(tuple(row[column] for column in named) for row in today),
        earlier_columns=tuple(header[column] for column in named if earlier_rows),
        earlier_rows=tuple(earlier_rows),
        notes=(
            f"The day to sequence is {today[0][date]}, with {counted(len(today), 'car')}. "
            f"Before it, fixed in place: {counted(len(earlier), 'car')}.",
            "Cars with the same colour and options form a class.",
        ),
    )


def _option_columns(
    header: Row, standard: list[int], options: tuple[Option, ...], rows: list[Row]
) -> list[int]:
    others = [c for c, name in enumerate(header.cells) if name and c not in standard]
    column_of = {plain(header[column]): column for column in others}
    for option in options:
        if plain(option.name) not in column_of:
            raise header.fault(f"{option.name} has a ratio, but no column here")
    columns = [column_of[plain(option.name)] for option in options]
    for column in others:
        if column not in columns and holds_flags([row[column] for row in rows]):
            raise header.fault(f"the column {quoted(header[column])} has no ratio of its own")
    return columns


def _by_date(rows: list[Row], date: int, rank: int) -> list[list[Row]]:
    """Each date's cars in rank order, so that a file that was sorted anew reads the same."""
    if not rows:
        raise InstanceError("there are no cars to sequence")
    for row in rows:
        if not re.fullmatch(r"[0-9]{4}\D{1,2}[0-9]{1,2}\D[0-9]{1,2}", row[date]):
            raise row.fault(f"the date {quoted(row[date])} is not a year, a week and a day")

    def when(row: Row) -> list[int]:
        return [int(number) for number in re.findall("[0-9]+", row[date])]

    ordered = sorted(rows, key=lambda row: (when(row), whole(row[rank], "SeqRank", row.line)))
    return [list(cars) for _, cars in groupby(ordered, when)]


def write(instance: Instance) -> bytes:
    """The four files in a zip. The instance keeps no dates, so two in a row stand in for them."""
    day = instance.day or Day()
    given = instance.given_order or [
        c for c, car_class in enumerate(instance.classes) for _ in range(car_class.demand)
    ]
    vehicles: list[list[object]] = [[*HEADERS[VEHICLES], *(o.name for o in instance.options)]]
    for date, order, names in (
        ("2005 1 1", day.earlier, ()),
        ("2005 1 2", given, instance.identifiers),
    ):
        for rank, c in enumerate(order, 1):
            car_class = instance.classes[c]
            name = names[rank - 1] if names else rank
            vehicles.append([date, rank, name, car_class.colour, *map(int, car_class.needs)])
    ratios = [(f"{o.capacity}/{o.window}", int(o.high_priority), o.name) for o in instance.options]
    tables: dict[str, list] = {
        VEHICLES: vehicles,
        RATIOS: [HEADERS[RATIOS], *ratios],
        BATCH_LIMIT: [HEADERS[BATCH_LIMIT], [day.batch_limit or instance.car_count]],
        OBJECTIVES: [HEADERS[OBJECTIVES], *enumerate((CRITERION_NAMES[g] for g in day.ranking), 1)],
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, rows in tables.items():
            archive.writestr(part, csv_bytes(rows, ";"))
    return buffer.getvalue()


FORMAT = Format("a ROADEF 2005 production day", recognises, read)
