"""The marks with which a list says yes and no."""

from collections.abc import Collection

_YES = {"1", "1.0", "1,0", "1.00", "1,00", "x", "×", "✓", "✔", "☑", "yes", "y", "true", "t"}
_YES |= {"oui", "vrai", "ja", "wahr", "si", "sí", "sì", "verdadero", "vero"}
_NO = {"", "0", "0.0", "0,0", "0.00", "0,00", "-", "–", "—", "☐", "no", "n", "false", "f"}
_NO |= {"non", "faux", "nein", "falsch", "falso"}
FLAGS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)


def yes_marks(values: Collection[str]) -> set[str] | None:
    """Which of a column's distinct values mean yes, or None if it is not a column of marks."""
    if not all(value.lower() in FLAGS for value in values):
        return None
    return {value for value in values if FLAGS[value.lower()]}
