"""Warnings about columns and rows that play no part, but look as if they should."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from solver.formats.cars import holds_flags
from solver.formats.order_lists.headings import (
    CAR_HEADINGS,
    CAR_STEMS,
    MODEL_HEADINGS,
    names_position,
    words_of,
)
from solver.formats.order_lists.positions import are_shuffled_ranks, are_shuffled_times
from solver.formats.ratios import is_date
from solver.formats.text import plain, vocabulary
from solver.marks import FLAGS
from solver.wording import counted, listed, quoted

_WITHDRAWN_WORDS = vocabulary(
    "cancelled, canceled, cancel, cancellation, deleted, deletion, blocked, hold, void, withdrawn, "
    "rejected, scrapped, postponed, suspended, do not build, storniert, storno, gesperrt, sperre, "
    "gelöscht, lövm, löschvormerkung, annulé, annulée, bloqué, cancelado, anulado, bloqueado, "
    "annullato, bloccato, zrušeno, anulowane, geannuleerd, iptal, отменён, 取消, キャンセル, 취소"
)
_WITHDRAWN = re.compile(rf"\b({'|'.join(_WITHDRAWN_WORDS)})\b(?<!hill hold)(?<!auto hold)")
_STATUS = re.compile(r"status\b|\b(statut|estado|stato|stav|zustand|durum|статус)\b|状态|状態")
_SERIAL = re.compile(r"[^\W\d]\w*-?\d\w*|\d{6,}")
LEAVE_OUT = "Leave out those that are not to be built."


def says_withdrawn(text: str) -> bool:
    return _WITHDRAWN.search(plain(text)) is not None


def are_serials(cells: Sequence[str]) -> bool:
    """Numbered names that nearly all differ."""
    are_numbered = all(re.search(r"\d", cell) for cell in cells[:200] if cell)
    are_distinct = len(set(cells) - {""}) >= 0.75 * len(cells)
    return are_numbered and are_distinct and max(map(len, cells)) > 1 and not is_date(max(cells))


def position_doubt(name: str, cells: Sequence[str]) -> str:
    is_about_cars = plain(name) in CAR_HEADINGS or CAR_STEMS.search(words_of(name))
    is_ranked = are_shuffled_ranks(cells) and ("1" in cells or not is_about_cars)
    is_headed = names_position(name) and len(set(cells) - {""}) > max(0.4 * len(cells), 4)
    if not (is_ranked or is_headed or are_shuffled_times(cells)):
        return ""
    return (
        f"{name} may be the planned position, but the rows' own order is taken as the plan. "
        "If it is, give it the role position, or sort the list by it."
    )


def row_number_doubt(name: str, cells: Sequence[str], others: Mapping[str, Sequence[str]]) -> str:
    """Row numbers shift when the list changes, so a re-plan would match the wrong cars."""
    if not all(cell.rstrip(".").lstrip("0") == str(n) for n, cell in enumerate(cells, 1)):
        return ""
    rivals = [
        other
        for other, values in others.items()
        if len(set(values)) == len(values) > 2 and all(map(_SERIAL.fullmatch, values))
    ]
    if not rivals:
        return ""
    return (
        f"{name} is taken for the identifier, but it only numbers the rows, and {listed(rivals)} "
        "could be it. A re-plan matches cars by their identifier."
    )


def column_doubts(
    names: Mapping[int, str], cells: Sequence[Sequence[str]], open_roles: Collection[str]
) -> Iterator[str]:
    """`open_roles` are those that one of these columns might have."""
    for number, (c, name) in enumerate(names.items()):
        counts = Counter(cells[c])
        written = set(counts) - {""}
        if ("position" in open_roles and (doubt := position_doubt(name, cells[c]))) or (
            doubt := withdrawal_doubt(name, cells[c])
        ):
            yield doubt
        elif "identifier" in open_roles and are_serials(cells[c]):
            value, count = counts.most_common(1)[0]
            is_like_one = not number or all(map(_SERIAL.fullmatch, counts))
            if count > 1 and is_like_one and plain(name) not in MODEL_HEADINGS:
                yield (
                    f"{name} looks like an identifier, but {quoted(value)} is there {count} "
                    "times. Each row counts as a car."
                )
        elif "option" in open_roles and len(written) == 1 < len(counts):
            mark = min(written)
            if (len(mark) < 3 or plain(mark) == plain(name)) and not holds_flags([mark]):
                yield (
                    f"{name} may be an option marked with {quoted(mark)}, but it has no ratio and "
                    "is only carried along."
                )


def withdrawal_doubt(name: str, cells: Sequence[str]) -> str:
    counts = Counter(cells)
    if not (gone := _withdrawing_values(name, counts)):
        return ""
    rows = counted(sum(counts[value] for value in gone), "row")
    values = listed(list(map(quoted, gone)), 3)
    return f"{name} is {values} in {rows}, but every row is sequenced. {LEAVE_OUT}"


def _withdrawing_values(name: str, counts: Counter[str]) -> list[str]:
    """Those that may say that an order is not to be built."""
    if says_withdrawn(words_of(name)):
        return [value for value in counts if FLAGS.get(value.lower(), True)]
    if len(counts) < 500 and (gone := list(filter(says_withdrawn, counts))):
        return gone
    usual, count = counts.most_common(1)[0]
    is_mostly_one = _STATUS.search(words_of(name)) and count >= 0.7 * counts.total()
    return [value for value in counts if value not in (usual, "")] if is_mostly_one else []


def identifier_doubts(identifiers: Sequence[str]) -> list[str]:
    """An order that was typed twice may differ in its case, spaces or leading zeros."""
    firsts: dict[str, str] = {}
    for identifier in identifiers:
        first = firsts.setdefault("".join(identifier.casefold().split()).lstrip("0"), identifier)
        if first != identifier:
            return [f"{quoted(first)} and {quoted(identifier)} count as two cars."]
    return []
