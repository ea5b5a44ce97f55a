"""Warnings about columns that are only carried along, but look as if they should matter."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from solver.formats.cars import holds_flags
from solver.formats.order_lists.headings import CAR_HEADINGS, CAR_STEMS, MODEL_HEADINGS, words_of
from solver.formats.order_lists.positions import are_shuffled_ranks
from solver.formats.ratios import is_date
from solver.formats.text import plain, vocabulary
from solver.wording import counted, quoted

_WITHDRAWN = set(
    vocabulary(
        "cancelled, canceled, deleted, blocked, on hold, hold, void, storniert, storno, gesperrt, "
        "gelöscht, annulé, annulée, bloqué, cancelado, anulado, bloqueado, annullato, zrušeno, "
        "anulowane, geannuleerd, iptal, отменён, 取消, キャンセル, 취소"
    )
)
_SERIAL = re.compile(r"[^\W\d]\w*-?\d\w*|\d{6,}")


def are_serials(cells: Sequence[str]) -> bool:
    """Numbered names that nearly all differ."""
    are_numbered = all(re.search(r"\d", cell) for cell in cells[:200] if cell)
    are_distinct = len(set(cells) - {""}) >= 0.75 * len(cells)
    return are_numbered and are_distinct and max(map(len, cells)) > 1 and not is_date(max(cells))


def column_doubts(
    names: Mapping[int, str], cells: Sequence[Sequence[str]], open_roles: Collection[str]
) -> Iterator[str]:
    """`open_roles` are those that one of these columns might have."""
    for number, (c, name) in enumerate(names.items()):
        counts = Counter(cells[c])
        written = set(counts) - {""}
        is_about_cars = plain(name) in CAR_HEADINGS or CAR_STEMS.search(words_of(name))
        could_rank = "position" in open_roles and ("1" in counts or not is_about_cars)
        if could_rank and are_shuffled_ranks(cells[c]):
            yield (
                f"{name} may be the planned position, but the rows' own order is taken as the "
                "plan. If it is, give it the role position."
            )
        elif "identifier" in open_roles and are_serials(cells[c]):
            value, count = counts.most_common(1)[0]
            is_like_one = not number or all(map(_SERIAL.fullmatch, counts))
            if count > 1 and is_like_one and plain(name) not in MODEL_HEADINGS:
                yield (
                    f"{name} looks like an identifier, but {quoted(value)} is there {count} "
                    "times. Each row counts as a car."
                )
        elif len(written) < 20 and (gone := [v for v in counts if plain(v) in _WITHDRAWN]):
            yield (
                f"{name} is {quoted(gone[0])} in {counted(counts[gone[0]], 'row')}, but every row "
                "is sequenced. Leave out those that are not to be built."
            )
        elif "option" in open_roles and len(written) == 1 < len(counts):
            mark = min(written)
            if (len(mark) < 3 or plain(mark) == plain(name)) and not holds_flags([mark]):
                yield (
                    f"{name} may be an option marked with {quoted(mark)}, but it has no ratio and "
                    "is only carried along."
                )
