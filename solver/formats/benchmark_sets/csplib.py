"""CSPLib's text format: `cars options classes`, the p line, the q line, then a line per class."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from solver.errors import InstanceError
from solver.formats.benchmark_sets.missing_ratios import GIVEN_NOTE, given_options
from solver.formats.benchmark_sets.number_lines import (
    MAX_LINE_LENGTH,
    WORD,
    TextLine,
    data_lines,
    flags,
    lines_of,
    option_name,
)
from solver.formats.ratios import MissingRatios
from solver.formats.source import Format, Source, located
from solver.formats.text import is_whole
from solver.instance import CarClass, Instance, Option
from solver.limits import check_limit, limit

_RATIO_ADVICE = "Add a line with each option's p and a line with each q"
_TITLE = re.compile(r"\W*(?:problem|instance)\b[\s:#]*([^\s,;\"]*\d[^\s,;\"]*)", re.IGNORECASE)


def title_in(text: str) -> str:
    """`Problem 4/72 (Regin & Puget #1)` names the instance 4/72."""
    title = _TITLE.match(text[:200])
    return title[1] if title else ""


class _LineReader:
    """A file's lines with a look ahead, which remembers the last title that it passed."""

    def __init__(self, lines: Iterator[TextLine]) -> None:
        self._rest = lines
        self.next: TextLine | None = None
        self.last = 0
        self.title = ""
        self.after_gap = True
        self.take()

    def take(self) -> None:
        """Move on to the next line that is neither blank nor a comment."""
        self.last = self.next.number if self.next else 0
        self.after_gap = not (self.next and self.next.is_data)
        for line in self._rest:
            self.title = title_in(line.text) or self.title
            if line.words:
                self.next = line
                return
            self.after_gap = True
        self.next = None

    def skip_prose(self) -> None:
        while self.next and not self.next.is_data:
            self.take()

    def skip_to_header(self) -> None:
        while self.next and not (
            self.next.is_data and self.after_gap and len(self.next.words) == 3
        ):
            self.take()

    def expect(self, what: str) -> TextLine:
        while self.next and not any(map(is_whole, self.next.words)):
            self.take()
        if self.next is None:
            raise InstanceError(f"the file ends here, but {what} is missing", line=self.last)
        return self.next


def recognises(source: Source) -> bool:
    return any(data_lines(source.head)) or bool(_rewrapped(source.head))


def starts_well(source: Source) -> bool:
    """Whether the first lines have this format's very shape, whatever separates their numbers."""
    lines = [line.words for line in islice(data_lines(source.head), 4)]
    if len(lines) < 4 or len(lines[0]) != 3 or not is_whole(lines[0][1]):
        return False
    options = int(lines[0][1])
    return [len(line) for line in lines[1:]] == [options, options, options + 2]


def _rewrapped(text: str) -> list[TextLine]:
    """The lines of an instance whose line ends were lost, as in pasting. Otherwise none.

    Its sizes must account for every number after them, so nothing is guessed.
    """
    if len(text) > MAX_LINE_LENGTH or [len(s.words) for s in islice(data_lines(text), 1)] == [3]:
        return []
    words = [(n, w) for n, line in enumerate(text.split("\n"), 1) for w in WORD.findall(line)]
    prose = max((i + 1 for i, (_, word) in enumerate(words) if not is_whole(word)), default=0)
    for start in range(prose, min(prose + 2, len(words) - 3)):  # A title may end in a number.
        options, classes = int(words[start + 1][1]), int(words[start + 2][1])
        ratio_numbers = len(words) - start - 3 - classes * (options + 2)
        if min(options, classes) > 0 and ratio_numbers in (0, 2 * options):
            rest = iter(words[start:])
            widths = [3, *[options] * (ratio_numbers // options), *[options + 2] * classes]
            rows = [list(islice(rest, width)) for width in widths]
            title = TextLine(1, "# " + " ".join(word for _, word in words[:start]))
            return [title, *(TextLine(row[0][0], " ".join(w for _, w in row)) for row in rows)]
    return []


def read(source: Source) -> Iterator[Instance | InstanceError]:
    lines = _LineReader(iter(_rewrapped(source.text) or lines_of(source.text)))
    lines.skip_prose()
    count = 0
    while header := lines.next:
        count += 1
        if count > limit("files"):
            raise header.fault(f"the file is past the limit of {limit('files'):,} instances")
        title, lines.title = lines.title, ""
        name = title or (source.stem if count == 1 else f"{source.stem} ({count})")
        lines.take()
        try:
            yield _instance(name, header, lines, source.ratios)
        except MissingRatios as question:
            why = f"problem {title}: {question.why}" if title else question.why
            yield MissingRatios(question.options, why, question.line, _RATIO_ADVICE)
            lines.skip_to_header()
        except InstanceError as error:
            cause = f"problem {title}: {error.cause}" if title else error.cause
            yield InstanceError(cause, line=error.line or header.number)
            lines.skip_to_header()


def _instance(
    name: str, header: TextLine, lines: _LineReader, given: Mapping[str, str]
) -> Instance:
    cars, option_count, class_count = header.exactly(3, "cars, options, classes")
    for what, size in (("cars", cars), ("options", option_count), ("classes", class_count)):
        check_limit(what, size)
        if not size:
            raise header.fault(f"there are no {what}")
    notes = []
    first = lines.expect("the ratio line with each option's p")
    if len(first.values()) == option_count + 2:
        options = given_options(
            option_count, given, "the two ratio lines (p and q) are missing", first.number
        )
        notes.append(GIVEN_NOTE)
    else:
        options = _options(option_count, lines)
    classes = _classes(class_count, option_count, lines)
    lines.skip_prose()
    if lines.next and len(lines.next.words) != 3:
        raise lines.next.fault(
            f"line {header.number} announces {class_count} classes, but more numbers follow them"
        )
    total = sum(car_class.demand for car_class in classes)
    if total != cars:
        raise header.fault(f"the classes add up to {total:,} cars, but this line says {cars:,}")
    notes.append(f"Classes keep the file's numbers, which start at {classes[0].label}.")
    return Instance(name, options, classes, notes=tuple(notes))


def _options(count: int, lines: _LineReader) -> tuple[Option, ...]:
    ratios, first = [], lines.expect("the ratio line with each option's p").number
    for letter in "pq":
        line = lines.expect(f"the ratio line with each option's {letter}")
        if len(line.values()) == count + 2:
            raise line.fault("a ratio line is missing: this line already looks like a class")
        ratios.append(line.exactly(count, f"each option's {letter}"))
        lines.take()
    check_limit("window", max(ratios[1]), line=lines.last)
    with located(line=first):
        return tuple(
            Option(option_name(o), p, q) for o, (p, q) in enumerate(zip(*ratios, strict=True))
        )


def _classes(count: int, option_count: int, lines: _LineReader) -> tuple[CarClass, ...]:
    classes: dict[int, CarClass] = {}
    while len(classes) < count:
        place = f"class line {len(classes) + 1} of {count}"
        line = lines.expect(place)
        label, demand, *needs = line.exactly(
            option_count + 2, f"{place}: its number, its cars and {option_count} option flags"
        )
        if label in classes:
            raise line.fault(f"class {label} is listed twice")
        classes[label] = CarClass(label, demand, flags(needs, f"class {label}", line.number))
        lines.take()
    return tuple(classes.values())


def write(instance: Instance) -> bytes:
    """Numbers alone, since other programs read no comments. Named classes are numbered from 0."""
    numbered = all(isinstance(c.label, int) for c in instance.classes)
    rows: list[Sequence[object]] = [
        [instance.car_count, len(instance.options), len(instance.classes)],
        [option.capacity for option in instance.options],
        [option.window for option in instance.options],
        *(
            [c.label if numbered else index, c.demand, *map(int, c.needs)]
            for index, c in enumerate(instance.classes)
        ),
    ]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


FORMAT = Format("CSPLib text", recognises, read)
