"""The marks with which a list says yes and no.

Most marks mean one thing. A cross does not: it says yes beside blanks, and no beside ticks.
"""

from collections.abc import Collection
from typing import NamedTuple

from solver.wording import quoted


def _set(marks: str) -> set[str]:
    return set(marks.split())


_YES_WORDS = _set(
    "1 1.0 1,0 1.00 1,00 -1 １ yes y true t with oui vrai avec ja j wahr mit si sí sì verdadero "
    "vero sim verdadeiro waar sant tak prawda ano áno pravda igen igaz kyllä da evet var да истина "
    "так ναι 是 有 あり 有り はい 예 유 có ya نعم כן ใช่"
)
_NO_WORDS = {""} | _set(
    "0 0.0 0,0 0.00 0,00 ０ - -- – — − － ー no n false f without non faux sans nein falsch ohne "
    "falso não nao nee onwaar nej nei falskt nie fałsz ne nepravda nem hamis ei nu hayır hayir yok "
    "нет ложь ні όχι 否 无 無 なし 無し いいえ 아니오 아니요 무 không tidak لا לא ไม่ ☐ □"
)
_TICKS = _set("✓ ✔ ✔\ufe0f ☑ ☑\ufe0f ✅ √ 🗸 ● • ■ ◆ ★ ◎ ⚫ +")
_RINGS = _set("○ ◯ 〇 ⭕ ⚪")
_PLAIN_CROSSES = _set("x ｘ х × ✕ ☒")
_RED_CROSSES = _set("✗ ✘ ✖ ✖\ufe0f ❌ ❎")
CROSSES = _PLAIN_CROSSES | _RED_CROSSES
# Oui, sí and ano are marks only beside an N, since they are also sizes, grades and codes.
YES_INITIALS = _set("o s a")

# What each mark means where it stands alone among blanks.
FLAGS = dict.fromkeys(_YES_WORDS | _TICKS | _RINGS | CROSSES, True)
FLAGS |= dict.fromkeys(_NO_WORDS, False)


class Marks(NamedTuple):
    """The values of a column that mean yes, and what is doubtful about that."""

    yes: set[str]
    doubt: str = ""


def read_marks(values: Collection[str], no_marks: Collection[str] = ()) -> Marks | None:
    """Understand a column's distinct values, or give None if they are not marks.

    `no_marks`, in lower case, are those that the list's other columns show to mean no.
    """
    marks = {value.lower() for value in values} - _NO_WORDS
    has_no = any(value.lower() in _NO_WORDS for value in values)
    crosses, rings = marks & CROSSES, marks & _RINGS
    ticks, words = marks & _TICKS, marks & _YES_WORDS
    yes, is_sure = marks, True
    if not marks <= FLAGS.keys():
        if not (len(marks) == 1 and marks <= YES_INITIALS and {"n", "N"} & set(values)):
            return None
    elif ticks and rings:
        yes, is_sure = ticks | words, False
    elif crosses and (ticks or rings):
        yes, is_sure = marks - crosses, not has_no
    elif crosses and words:
        yes, is_sure = (marks if has_no and crosses <= _PLAIN_CROSSES else words), False
    elif crosses and crosses <= set(no_marks):
        yes, is_sure = set(), not has_no
    elif crosses & _RED_CROSSES:
        is_sure = False
    found = {value for value in values if value.lower() in yes}
    return Marks(found, "" if is_sure else marks_in_words(values, found))


def marks_in_words(values: Collection[str], yes: Collection[str]) -> str:
    def names(marks: Collection[str]) -> str:
        return " and ".join(quoted(mark) if mark else "a blank" for mark in sorted(marks)[:6])

    sides = ((yes, "yes"), (set(values) - set(yes), "no"))
    return ", and ".join(f"{names(marks)} as {meaning}" for marks, meaning in sides if marks)


def yes_marks(values: Collection[str]) -> set[str] | None:
    """Which of a column's distinct values mean yes, or None unless that is beyond doubt."""
    marks = read_marks(values)
    return marks.yes if marks and not marks.doubt else None
