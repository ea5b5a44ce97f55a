"""Which column gives the paint, judged by its heading and its values, and each car's colour."""

import re
from collections.abc import Mapping, Sequence
from unicodedata import normalize

from solver.formats.order_lists.headings import COLOUR_HEADINGS, words_of
from solver.formats.order_lists.quantities import NOT_COUNTS
from solver.formats.ratios import is_date
from solver.formats.tables.table import Row
from solver.formats.text import plain, vocabulary
from solver.marks import FLAGS
from solver.paint_names import css_colour
from solver.wording import quoted

_STEMS = re.compile(
    r"colou?r(?!ado)|\bpaint|couleur|teinte|farb|(?<![bs])lack|\b(barv[ay]|cor|renk|rengi|vari|"
    r"szine?|boja|clr|lak|lakier|peinture|pintura|vernice|culoare|farve|farge?|tinta|warna|spalva|"
    r"krasa|varv|pnt|ral|(ext|body) ?col|(top|base) ?coat)\b|kleur|kolor|kulor|farg(?!o)|"
    rf"цвет|колір|χρωμα|لون|צבע|色|{plain('색')}|{plain('컬러')}|カラー"
)
_HINTS = re.compile(rf"\b(col|ext|exterior|exterieur|finish|shade|hue|coating|mau|{plain('สี')})\b")
_OUTSIDE = re.compile(
    r"\b(ext|exterior|exterieure?|body|outside|outer)\b|aussen|karosser|carro[cs]|外|车身|車体"
)
# Another part's colour, or something else about the paint.
_NOT_PAINT = re.compile(
    r"\b(int|seats?|trim|upholstery|roof|wheels?|rims?|toit|sellerie|techo|date|time|datum|shop|"
    r"booth|cost|price|leather|cuir|cloth|fabric|belts?|mirrors?|stripes?|call?ipers?|hood)\b|"
    r"interi|tapicer|innen|sitz|polster|dach|felge|leder|stoff|verdeck|内|座"
)
_NOT_ABOUT_CARS = re.compile(r"dealer|customer|client|kunde|handler|status|team|shift|buyer|flag")
# Headings under which a short code is no paint's.
_OTHER_CODES = re.compile(
    r"mod[eè]l|t[yi]p|varia|vers|engine|mot[eo]|gear|getriebe|trans|drive|fuel|body|seri|country|"
    r"land|pa[iy]s|market|markt|region|dest|plant|werk|lin[ei]|opt|pa[ck]k|class|group|grade|zone"
)
_CODE = re.compile(r"(?=.*[A-Z])[A-Z0-9]{3,5}")
_NUMBERED_CODE = re.compile(r"[0-9]{3}")
_LETTERS_AND_DIGITS = re.compile(r"(?=.*[A-Z])(?=.*[0-9])[A-Z0-9-]{3,7}")
_STANDARD_CODE = re.compile(r"#[0-9a-f]{6}|ral ?[0-9]{4}", re.IGNORECASE)
# Names that say that a column holds colours, beyond those that `css_colour` can draw.
_MORE_NAMES = set(
    vocabulary(
        "blk, wht, slv, sil, gry, grn, crimson, ivory, onyx, sapphire, ruby, emerald, scarlet, "
        "piros, kék, fehér, fekete, szürke, punainen, sininen, valkoinen, musta, rød, hvid, hvit, "
        "roșu, albastru, alb, negru, czerwona, niebieska, biała, czarna, crvena, plava, bijela, "
        "crna, biela, čierna, merah, biru, putih, hitam, đỏ, xanh, trắng, đen, червоний, синій, "
        "білий, чорний, κόκκινο, μπλε, λευκό, μαύρο"
    )
)
_NO_COLOUR = re.compile(r"[\W_]*|tb[dca]|n/?a|unknown|none|null|open|offen", re.I)
_DITTO = re.compile(r"""-?(["“”„〃]|''|,,)-?|ditto|dito|dto\.?|idem|same""", re.IGNORECASE)
_FOOTNOTE = re.compile(r"\s*(\([0-9a-z]\)|\[[0-9]\]|[¹²³])$")
_FINISHES = set(
    vocabulary(
        "metallic, solid, pearl, pearlescent, matt, matte, gloss, uni, mica, standard, special, "
        "premium, perleffekt, métallisé, opaque, nacré, metalizado, non metallic, flat"
    )
)


def _is_name(value: str) -> bool:
    is_listed = not _MORE_NAMES.isdisjoint(words_of(value).split()[:4])
    return is_listed or bool(css_colour(value) or _STANDARD_CODE.match(value))


def _share_of_names(values: set[str]) -> float:
    sample = sorted(values)[:200]
    return sum(map(_is_name, sample)) / len(sample)


def _are_like_paint_codes(words: str, cells: Sequence[str]) -> bool:
    """A few short codes, such as LY3D, NH731P or 614, which every car has."""
    values = set(cells)
    is_few = 3 <= len(values) <= min(2 * len(cells) / 3, 40)
    are_alike = len(set(map(len, values))) == 1 and all(map(_CODE.fullmatch, values))
    if all(map(_NUMBERED_CODE.fullmatch, values)):
        # Prices, powers and plant numbers are mostly round, and codes are not.
        are_alike = 2 * sum(value[-1] in "05" for value in values) < len(values)
        are_alike &= (NOT_COUNTS - {"code", "id"}).isdisjoint(words.split())
    is_coded = are_alike or all(map(_LETTERS_AND_DIGITS.fullmatch, values))
    return is_few and is_coded and not _OTHER_CODES.search(words)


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
        return int(names == 1 and all(value.isalpha() for value in values))
    elif names >= 0.6 and (len(values) < len(cells) or names == 1):
        return 2 if all(cells) else 1
    elif _HINTS.search(words) and all(cells):
        score = 1
    else:
        return int(_are_like_paint_codes(words, cells))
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
    least = 3 if is_sure else 2 if found[0][0] >= 2 else 1
    return [found[0], *(each for each in found[1:] if each[0] >= least and differs(cells[each[1]]))]


def are_paint_titles(titles: Sequence[str]) -> bool:
    """Whether the titles of a list's sections name several colours."""
    return len({title for title in titles[:200] if _is_name(title.rpartition(":")[2].strip())}) > 1


def paint_key(colour: str) -> str:
    """`Red` and `red` are one colour. So are `040` and `40`."""
    key = normalize("NFKC", " ".join(colour.split())).casefold()
    number = re.fullmatch(r"0*([0-9]+)(?:[.,]00?)?", key)
    return number[1] if number else key


class Paints:
    """Gives each colour the spelling that comes first."""

    def __init__(self) -> None:
        self._by_key: dict[str, str] = {}
        self._by_cell: dict[str, str] = {}

    def of(self, row: Row, column: int) -> str:
        cell = row[column]
        if cell not in self._by_cell:
            colour = " ".join(cell.split())
            if not colour or _DITTO.fullmatch(colour):
                has = "a ditto mark for its colour" if colour else "no colour, but others have"
                raise row.fault(f"this car has {has}: write the colour in every row")
            self._by_cell[cell] = self._by_key.setdefault(paint_key(colour), colour)
        return self._by_cell[cell]

    def warnings(self) -> list[str]:
        found = [
            f"The colours {quoted(colour)} and {quoted(cell)} are taken to be one, since a "
            "spreadsheet changes how numbers are written."
            for cell, colour in self._by_cell.items()
            if cell[0].isdecimal() and cell[-1].isdecimal() and len(cell) != len(colour)
        ]
        spellings: dict[str, str] = {}
        for colour in self._by_key.values():
            letters = plain(_FOOTNOTE.sub("", colour)).replace(" ", "").replace("ay", "ey")
            first = spellings.setdefault(letters, colour)
            if _NO_COLOUR.fullmatch(colour):
                found.append(f"{quoted(colour)} counts as a colour, though it may stand for none.")
            elif first != colour and not any(map(str.isdecimal, letters)):
                found.append(f"{quoted(first)} and {quoted(colour)} count as two colours.")
        return found[:3]
