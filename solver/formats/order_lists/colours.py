"""Which column gives the paint, judged by its heading and its values, and each car's colour."""

import re
from collections.abc import Mapping, Sequence
from unicodedata import normalize

from solver.formats.order_lists.headings import COLOUR_HEADINGS, words_of
from solver.formats.ratios import is_date
from solver.formats.tables.table import Row
from solver.formats.text import plain, vocabulary
from solver.marks import FLAGS
from solver.wording import quoted

_STEMS = re.compile(
    r"colou?r(?!ado)|\bpaint|couleur|teinte|farb|(?<![bs])lack|\b(barv[ay]|cor|renk|rengi|vari|szine?|"
    r"boja|clr|lak|lakier|peinture|pintura|vernice|culoare|farve|farge?)\b|kleur|kolor|цвет|колір|"
    rf"χρωμα|色|{plain('색')}|{plain('컬러')}|カラー"
)
_OUTSIDE = re.compile(
    r"\b(ext|exterior|exterieure?|body|outside|outer)\b|aussen|karosser|外|车身|車体"
)
# Another part's colour, or something else about the paint.
_NOT_PAINT = re.compile(
    r"\b(int|seats?|trim|upholstery|roof|wheels?|rims?|toit|sellerie|techo|date|time|datum|shop|"
    r"booth|cost|price|leather|cuir|cloth|fabric|belts?|mirrors?|stripes?|call?ipers?|hood)\b|"
    r"interi|innen|sitz|polster|dach|felge|leder|stoff|verdeck|内|座"
)
_NOT_ABOUT_CARS = re.compile(r"dealer|customer|client|kunde|handler|status|team|shift|buyer|flag")
_NAMES = set(
    vocabulary(
        "red, blue, green, white, black, silver, grey, gray, yellow, orange, brown, beige, gold, "
        "purple, bronze, rot, blau, grün, gruen, weiß, schwarz, silber, grau, gelb, braun, rouge, "
        "bleu, vert, blanc, noir, gris, jaune, argent, rojo, azul, verde, blanco, negro, plata, "
        "amarillo, rosso, blu, bianco, nero, grigio, giallo, argento, vermelho, branco, preto, "
        "prata, cinza, rood, blauw, groen, wit, zwart, grijs, zilver, röd, blå, grön, vit, svart, "
        "grå, červená, modrá, zelená, bílá, černá, šedá, stříbrná, czerwony, niebieski, zielony, "
        "biały, czarny, szary, srebrny, piros, kék, fehér, fekete, szürke, kırmızı, mavi, beyaz, "
        "siyah, gri, punainen, sininen, valkoinen, musta, красный, синий, белый, чёрный, серый, "
        "зелёный, 빨강, 파랑, 흰색, 검정, レッド, ブルー, ホワイト, ブラック, シルバー"
    )
)
_NAME_PARTS = re.compile(
    r"(weiss|schwarz|silber|grau|blau|grun)\b|[红紅赤蓝藍青白黑黒银銀灰绿緑黄]色?$"
)
_FINISHES = set(
    vocabulary(
        "metallic, solid, pearl, pearlescent, matt, matte, gloss, uni, mica, standard, special, "
        "premium, perleffekt, métallisé, opaque, nacré, metalizado, non metallic, flat"
    )
)


def _share_of_names(values: set[str]) -> float:
    words = [words_of(value) for value in sorted(values)[:200]]
    named = [w for w in words if _NAMES.intersection(w.split()[:4]) or _NAME_PARTS.search(w)]
    return len(named) / len(words)


def _could_be_paint(cells: Sequence[str]) -> bool:
    """`Metallic paint: yes` is an option. Colours may be numbered, though."""
    values = {cell.lower() for cell in set(cells)}
    is_numbered = all(value.isdecimal() for value in values)
    return (is_numbered or not values <= FLAGS.keys()) and not is_date(max(values))


def _evidence(heading: str, cells: Sequence[str]) -> float:
    """2 or more is enough to take a column for the paint, and 1 enough to mention it."""
    words, values = words_of(heading), set(cells) - {""}
    if not values or _NOT_PAINT.search(words) or not _could_be_paint(cells):
        return 0
    names = _share_of_names(values)
    if plain(heading) in COLOUR_HEADINGS or set(plain(heading).split()) & set(COLOUR_HEADINGS):
        score = 4.0 if plain(heading) in COLOUR_HEADINGS else 3.0
    elif _STEMS.search(words):
        score = 3 if all(cells) else 1
    elif _NOT_ABOUT_CARS.search(words):
        return int({plain(value) for value in values} <= _NAMES)
    elif names >= 0.6 and (len(values) < len(cells) or names == 1):
        return 2 if all(cells) else 1
    else:
        return 0
    if {plain(value) for value in sorted(values)[:200]} <= _FINISHES:
        return 0.5
    return score + (score > 1) * (bool(_OUTSIDE.search(words)) + names / 2)


def paint_candidates(
    headings: Mapping[int, str], cells: Sequence[Sequence[str]]
) -> list[tuple[float, int]]:
    """Each column that may be the paint with its evidence, best first.

    Of a code and a name that always go together, only the better is listed.
    """
    found = [(_evidence(heading, cells[c]), c) for c, heading in headings.items()]
    found = sorted((each for each in found if each[0]), key=lambda each: -each[0])
    if not found:
        return []
    best = cells[found[0][1]]

    def differs(other: Sequence[str]) -> bool:
        return not len(set(zip(best, other, strict=True))) == len(set(best)) == len(set(other))

    # Beside a column that is surely the paint, another needs a telling heading to be a rival.
    is_sure = found[0][0] >= 3 and _share_of_names(set(best) - {""}) >= 0.6
    least = 3 if is_sure else 2 if found[0][0] >= 4 else 1
    return [found[0], *(each for each in found[1:] if each[0] >= least and differs(cells[each[1]]))]


def paint_key(colour: str) -> str:
    """`Red` and `red` are one colour. So are `040` and `40`."""
    key = normalize("NFKC", " ".join(colour.split())).casefold().rstrip(".")
    return key.lstrip("0") if key.isdecimal() else key


class Paints:
    """Gives each colour the spelling that comes first."""

    def __init__(self) -> None:
        self._by_key: dict[str, str] = {}
        self._by_cell: dict[str, str] = {}

    def of(self, row: Row, column: int) -> str:
        cell = row[column]
        if cell not in self._by_cell:
            colour = " ".join(cell.split())
            if not colour:
                raise row.fault("this car has no colour, but others have")
            self._by_cell[cell] = self._by_key.setdefault(paint_key(colour), colour)
        return self._by_cell[cell]

    def warnings(self) -> list[str]:
        return [
            f"The colours {quoted(colour)} and {quoted(cell)} are taken to be one, since a "
            "spreadsheet drops leading zeros."
            for cell, colour in self._by_cell.items()
            if cell.isdecimal() and len(cell) != len(colour)
        ][:3]
