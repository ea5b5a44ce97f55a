"""The headings that hint at a column's role, as `text.plain` writes them.

A whole heading is strong evidence. A word or part of a word counts only if the cells agree.
"""

import re

from solver.formats.text import plain, vocabulary

# The most telling come first.
CAR_HEADINGS = vocabulary(
    "identifier, ident, vin, car id, vehicle id, id, order id, order number, order no, order nr, "
    "serial, serial number, chassis, car, vehicle, order, reference, ref, commande, auftrag, pedido"
)
CLASS_HEADINGS = vocabulary("class, class number, class id, classe, klasse")
QUANTITY_HEADINGS = vocabulary(
    "quantity, qty, count, demand, cars, number of cars, no of cars, units, how many, quantité, "
    "qté, nombre, anzahl, menge, stück, stückzahl, cantidad, quantità"
)
COLOUR_HEADINGS = vocabulary("colour, color, paint, couleur, teinte, farbe, colore")
POSITION_HEADINGS = vocabulary(
    "position, pos, sequence, seq, rank, slot, seqrank, build order, line order, reihenfolge, "
    "sequenz, rang, folge, secuencia, posición, sequenza, posizione, sequência, posição, volgorde, "
    "positie, pořadí, poradie, kolejność, pozycja, sorrend, sıra, ordning, позиция, порядок, 顺序, "
    "順序, 順番, 投入順, 生産順, 순서, 서열, järjestys, perlenkette, ordre de passage"
)
MODEL_HEADINGS = vocabulary(
    "model, variant, type, configuration, version, product, modèle, modell, modelo, typ"
)
ROLE_HEADINGS = {*CAR_HEADINGS, *CLASS_HEADINGS, *QUANTITY_HEADINGS, *COLOUR_HEADINGS}

CAR_STEMS = re.compile(
    r"\b(orders?|ordine|ordre|orden|commande|pedido|vin|fin|knr|job|serial|chassis)\b|auftrag|aufnr|"
    r"bastidor|telaio|commessa|"
    r"\border(n|id)|(bestell|kommissions?|kenn|produktions|fahrzeug) ?n(r|ummer)|fahrgestell|"
    r"zakazk|objednav|zamowien|zlecen|rendeles|siparis|заказ|订单|訂單|注文|受注|車台|车架"
)
QUANTITY_STEMS = re.compile(
    r"(menge|stuckzahl|bedarf|losgrosse|(lot|batch) size)\b|"
    r"^(aantal|antal|antall|ilosc|pocet|pocet kusu|mnozstvi|mnozstvo|"
    r"adet|miktar|darab|mennyiseg|maara|quantidade|qtde?|cantitate|unidades|количество|кол во|"
    rf"anzahl fahrzeuge|szt|кол во шт|{plain('수량')}|{plain('대수')})$|"
    r"数量|數量|台数|辆数|^miktar|^so luong$"
)
_POSITION_WORDS = vocabulary(
    "planned, plan, line, build, production, assembly, no, nr, number, in, the, prod, geplante, "
    "soll, de, n, current, new"
)


def words_of(heading: str) -> str:
    """As `plain`, with `ExtColor` and `ext_color` both parted into words."""
    return plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200]))


def names_position(heading: str) -> bool:
    words = words_of(heading)
    rest = " ".join(word for word in words.split() if word not in _POSITION_WORDS)
    return (
        plain(heading) in POSITION_HEADINGS
        or rest in POSITION_HEADINGS
        or bool(
            re.search(r"reihenfolge$|^sequenzn|^planposition$|^seqn[or]$|顺序|順序|順番", words)
        )
    )
