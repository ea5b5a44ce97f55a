"""Lists in the forms that planners' exports take are read rightly, or the doubt is named."""

import pytest
from openpyxl.styles import Font, PatternFill

from tests.solver.formats.samples import cells_of, parse, refusal, workbook

CARS = [(0, 1, 0), (1, 0, 1), (0, 1, 1), (2, 0, 0), (1, 0, 0), (2, 1, 0)]
SIX, TWENTY = (6, [3, 2], 3), (20, [3, 5], 0)
MODELS = "Model,Quantity,Sunroof (1/2),Tow bar (2/5)\nBase,12,,\nLux,3,x,\nFarm,5,,x\n"
MODELS_WITH_ZEROS = (
    "Model,Quantity,Sunroof (1/2),Tow bar (2/5)\nBase,12,0,0\nLux,3,1,0\nFarm,5,0,1\n"
)
CODES = "LY3D|LX5R|LC9A"


def orders(marks="1|0", heading="Colour", colours="Red|Blue|White"):
    (yes, no), paints = marks.split("|"), colours.split("|")
    rows = (
        f"A{n},{paints[paint]},{yes if sunroof else no},{yes if tow_bar else no}\n"
        for n, (paint, sunroof, tow_bar) in enumerate(CARS, 1)
    )
    return f"Order,{heading},Sunroof (1/2),Tow bar (2/5)\n" + "".join(rows)


def beside(text, column):
    cells = column.split("|")
    return "".join(f"{row},{cell}\n" for row, cell in zip(text.splitlines(), cells, strict=True))


def counts(instance):
    colours = len(instance.colours) if instance.day else 0
    return instance.car_count, (instance.demand @ instance.needs).tolist(), colours


# Where all rows differ, they look like classes, and any column of numbers is asked about.
TWO_ALIKE = orders().replace("A4,White", "A4,Blue")
PLAIN = {
    **{
        f"marks {marks}": orders(marks)
        for marks in ["✔|✘", "☑|☐", "+|-", "O|N", "S|N", "tak|nie", "✅|❌", "Có|Không", "да|нет"]
    },
    **{
        f"paint under {heading}": orders(heading=heading, colours=CODES)
        for heading in [
            *("Lack", "Ext. Col.", "CLR_CD", "Teinte caisse", "Färg", "Цвет кузова", "塗色"),
            *(
                "ボディカラー",
                "외장색상",
                "BodyPaintCode",
                "ZZCOLOR",
                "اللون",
                "Kulörkod",
                "Färgkod",
            ),
        ]
    },
    "interior colours too": beside(orders(), "Interior colour|Tan|Black|Black|Tan|Tan|Tan"),
    "a colour's code too": beside(orders(), "Colour code|R1|B2|R1|W3|B2|W3"),
    "doors": beside(orders(), "Doors|3|5|5|3|4|5"),
    "horsepower": beside(TWO_ALIKE, "Leistung|110|150|190|110|150|110"),
    "seats in Finnish": beside(TWO_ALIKE, "Paikat|2|4|2|5|4|2"),
    "options that are named by their counts": "Build list\nOrder,Colour,3,2\nRatio,,1/2,2/5\n"
    + orders().partition("\n")[2],
    "shifts": beside(orders(), "Shift|1|1|1|2|2|3"),
    "drives": beside(orders(), "Drive|F|F|R|F|R|F"),
    "countries": beside(orders(), "Country|NO|SI|NO|DE|FR|SI"),
    "doors in Italian": beside(orders().replace("Order", "Nr"), "Porte|3|5|5|3|4|5"),
    "times in order": beside(orders(), "Start|23:50|23:55|23:58|0:02|0:05|0:09"),
    "equipment": beside(orders(), "Extras|Hill hold|Auto hold|Mats|Mats|Hill hold|Mats"),
    "a dealer named Brown": beside(orders(), "Dealer|Brown|Brown|Green Cars|Brown|Brown|Kim"),
}


@pytest.mark.parametrize("kind", PLAIN)
def test_what_is_plain_is_read_without_a_warning(kind):
    instance = parse(PLAIN[kind])
    assert (counts(instance), instance.warnings) == (SIX, ())


@pytest.mark.parametrize(
    "rows",
    [
        "Class,Qty,ABS (1/2)\n0,60,1\n1,144,0\n2,76,0\n3,20,1",
        "Model,Qty,ABS (1/2)\nGT,5,x\nLux,5,x\nVan,10,x\nBase,20,",
        "Model,Qty,Dealer,ABS (1/2)\nGT,4,North,yes\nLux,4,South,no\nVan,8,South,no",
    ],
)
def test_numbers_that_add_up_by_chance_are_no_total(rows):
    instance = parse(rows)
    assert (len(instance.classes), instance.warnings) == (rows.count("\n"), ())


def styled(cells, **style):
    def edit(sheet):
        for row in sheet[cells]:
            for cell in row:
                for name, value in style.items():
                    setattr(cell, name, value)

    return workbook(edit, Orders=cells_of(orders("x|")))


def hiding(dimensions, key):
    def edit(sheet):
        getattr(sheet, dimensions)[key].hidden = True

    return workbook(edit, Orders=cells_of(orders()))


GROUPS = "Model,Quantity,Sunroof (1/2),Tow bar (2/5)\n{}Base,12,,\nLux,3,x,\n{}A,2,,x\nB,3,,x\n{}"
UNPAINTED = (6, [3, 2], 0)
WARNED = {
    **{
        f"total {row}": (f"{MODELS}{row}\n", TWENTY, "Left out as a total")
        for row in [
            *("Kopā,20,,", "Σύνολο,20,,", "Tổng cộng,20,3,5", ",20,3,5", "3 models,20,,"),
            *("Total,21,,", "Average,7,,", "Overall Result,20,,"),
        ]
    },
    "total among zeros": (MODELS_WITH_ZEROS + "All,20,,\n", TWENTY, "as a total"),
    **{
        f"counts of the marks on top: {marks}": (
            orders(marks).replace("A1", "All orders,,3,2\nA1"),
            SIX,
            "Left out as a total",
        )
        for marks in ["x|", "1|0"]
    },
    "counts of the marks above the ratios": (
        "Order,Colour,Sunroof,Tow bar\nAll orders,,3,2\nRatio,,1/2,2/5\n"
        + orders("x|").partition("\n")[2],
        SIX,
        "Left out as a total",
    ),
    **{
        f"a quantity that only its total shows: {counts}": (
            beside(TWO_ALIKE, f"Antall biler|{counts}") + f"Sum,,,,{total}\n",
            SIX,
            "'Antall biler' may be each row's number of cars",
        )
        for counts, total in [("2|4|2|3|4|2", 17), ("12|20|15|12|30|25", 114)]
    },
    "numbers for codes": (orders("1|0", "Feld7", "614|707|723"), UNPAINTED, "may be the paint"),
    "row numbers for identifiers": (
        "Nro,Tilaus,ABS (1/2)\n1,C3266,1\n2,C3272,0\n3,C3281,0\n",
        (3, [1], 0),
        "only numbers the rows, and Tilaus could be it",
    ),
    "total on top": (MODELS_WITH_ZEROS.replace("Base", "Gesamt,20,3,5\nBase"), TWENTY, "total"),
    "perhaps a total": (MODELS_WITH_ZEROS + "Ukupno,20,0,0", (40, [3, 5], 0), "may be a total"),
    "sums under groups": (
        GROUPS.format("", "Cars,15,,\n", "Vans,5,,\nAll,20,,"),
        TWENTY,
        "lines 4, 7, 8",
    ),
    "sums above groups": (GROUPS.format("Cars,15,,\n", "Vans,5,,\n", ""), TWENTY, "lines 2, 5"),
    **{
        f"footer {row}": (f"{orders('x|')}{row}\n", SIX, "Left out")
        for row in [",,3,2", "Count,6,3,2", "(6 rows affected)", "*** END ***", "Legend: x = yes"]
    },
    "a second row of headings": (
        orders("x|").replace("A1", "Nr,Name,,\nA1"),
        (7, [3, 2], 4),
        "unlike the other rows",
    ),
    **{
        f"paints {names}": (orders(heading="Attr2", colours=names), SIX, "taken for the paint")
        for names in [
            *("Tornado Red|Reef Blue|Pure White", "Tornadorot|Nachtblau|Reinweiß", "BLK|SLV|WHT"),
            *("#FF0000|#0000FF|#FFFFFF", "RAL 3020|RAL 5010|RAL 9010", "merah|biru|putih"),
        ]
    },
    **{
        f"codes under {heading}": (orders("1|0", heading, CODES), UNPAINTED, "may be the paint")
        for heading in ["Exterior", "Feld7"]
    },
    "two spellings": (
        orders(colours="Grey|Blue|White").replace("A3,Grey", "A3,Gray"),
        (6, [3, 2], 4),
        "count as two",
    ),
    "a stray full stop": (orders().replace("A3,Red", "A3,Red."), (6, [3, 2], 4), "count as two"),
    "no colour yet": (orders().replace("A3,Red", "A3,?"), (6, [3, 2], 4), "may stand for none"),
    "40 and 40.0": (orders(colours="40|41|42").replace("A3,40", "A3,40.0"), SIX, "to be one"),
    "a dot and a ring": (orders("●|○"), SIX, "'●' as yes, and '○' as no"),
    "a word and a cross": (orders("Y|X"), SIX, "'Y' as yes, and 'X' as no"),
    "an option's own code": (orders("S402A|"), SIX, "'S402A' as yes"),
    "perhaps a quantity": (
        "Order,Soll,ABS (1/2)\nA1,2,1\nA2,1,0\nA3,3,0",
        (3, [1], 0),
        "number of cars",
    ),
    "perhaps a position": (beside(orders(), "Takt|10|40|60|20|30|50"), SIX, "planned position"),
    "cancelled": (beside(orders(), "Status|ok|ok|Storniert|ok|ok|ok"), SIX, "'Storniert' in 1 row"),
    **{
        f"perhaps a position: {column}": (beside(orders(), column), SIX, "planned position")
        for column in ["Seq|1|2|3|next|5|6", "Line-on|6:04|6:00|6:10|6:02|6:08|6:06"]
    },
    "positions for identifiers": (
        "Orden,ABS (1/2)\n3,1\n1,0\n4,0\n2,1\n",
        (4, [2], 0),
        "Orden may be the planned position",
    ),
    **{
        f"withdrawn: {column}": (beside(orders(), column), SIX, "but every row is sequenced")
        for column in [
            *("Cancelled on||2026-12-10||||", "Systemstatus|FREI|FREI|FREI LÖVM|FREI|FREI|FREI"),
            *("Status|30|30|30|90|30|30", "Remark|||dealer wants it on hold|||"),
        ]
    },
    "a section on hold": (orders().replace("A5", "\nOn hold\nA5"), SIX, "cars under line 7"),
    "an order typed again": (orders().replace("A3", "a2"), SIX, "'A2' and 'a2' count as two"),
    "a footnote": (orders().replace("A3,Red", "A3,Red (1)"), (6, [3, 2], 4), "count as two"),
    "codes of several lengths": (
        orders("1|0", "Feld7", "R513|NH731P|B593M"),
        UNPAINTED,
        "may be the paint",
    ),
    "a counter that starts again": (
        beside(orders(), "Seq|9997|9998|9999|0001|0002|0003"),
        SIX,
        "may start again",
    ),
    "paint in the titles": (
        "Order,ABS (1/2)\nPaint: Red,\nA1,x\nA2,\nPaint: Blue,\nA3,x\nA4,x\n",
        (4, [3], 0),
        "titles may give the paint",
    ),
    "two signatures": (
        "Order,Dealer,ABS (1/2)\n101,Ely,x\n102,Ely,\n103,Rye,x\nReleased,Sales,\nPrinted,Sales,\n",
        (5, [2], 0),
        "lines 5, 6",
    ),
    **{
        f"some are built: {rest}": (
            beside(beside(MODELS, "Built|4|2|3"), f"{rest}|8|1|2"),
            TWENTY,
            f"{rest} could be it",
        )
        for rest in ["Still to build", "Soll"]
    },
    "an order twice": (orders().replace("Order", "Tilaus").replace("A3", "A2"), SIX, "2 times"),
    "struck through": (styled("A3:D3", font=Font(strike=True)), SIX, "struck through: line 3"),
    "shading for marks": (
        styled("C2:C7", value=None, fill=PatternFill("solid", fgColor="00FF00")),
        (6, [0, 2], 3),
        "shading is not read",
    ),
    "a hidden row": (hiding("row_dimensions", 3), SIX, "hidden in the sheet: line 3"),
    "a hidden column": (hiding("column_dimensions", "D"), SIX, "Hidden columns that are used"),
    "Shift JIS": (orders("○|×", colours="赤|青|白").encode("cp932"), SIX, "code page"),
}


@pytest.mark.parametrize("kind", WARNED)
def test_a_doubt_is_named_in_a_warning(kind):
    content, expected, words = WARNED[kind]
    instance = parse(content)
    assert counts(instance) == expected
    assert words in " ".join(instance.warnings)


@pytest.mark.parametrize(
    "positions",
    [
        "5|4|4.5|3|1|2",
        "5|4|4a|3|1|2",
        "|".join(f"2026-12-21 06:{minute}:00" for minute in (50, 40, 45, 30, 10, 20)),
    ],
)
def test_a_position_may_lie_between_two_others_or_be_a_time(positions):
    instance = parse(beside(orders(), f"Seq|{positions}"))
    assert (instance.identifiers, instance.warnings) == (("A5", "A6", "A4", "A2", "A3", "A1"), ())


def test_a_quantity_may_have_a_unit():
    assert counts(parse(MODELS.replace("12", "12 pcs").replace(",3,", ",3 Stk.,"))) == TWENTY


@pytest.mark.parametrize(
    ("colours", "code_page"),
    [
        ("Żółty|Szary|Czarny", "cp1250"),
        ("Красный|Синий|Белый", "cp1251"),
        ("赤|青|白", "cp932"),
    ],
)
def test_a_guessed_code_page_gives_the_colours_as_they_were_written(colours, code_page):
    instance = parse(orders(colours=colours).encode(code_page))
    assert set(instance.colours) == set(colours.split("|"))


def test_a_numbering_of_the_rows_gives_way_to_their_orders():
    instance = parse("Lp.;Zlecenie;Szt.;ABS (1/2)\n1.;Z101;5;tak\n2.;Z104;3;nie\n")
    assert [each.label for each in instance.classes] == ["Z101", "Z104"]


ASKED = {
    "unknown marks": (orders("E|H"), "say which marks mean yes"),
    "1 and 2": (orders("1|2"), "Sunroof is '2'"),
    "a quantity by another name": (MODELS.replace("Quantity", "Plan"), "number of cars"),
    "a quantity with its unit": (
        "Model,Plan,ABS (1/2)\nBase,12 pcs,0\nLux,1 pc,1\n",
        "number of cars",
    ),
    "columns of spaces": (orders().replace(",", "    "), "aligned with spaces"),
    "colours across": ("Model,Red,Blue,ABS (1/2)\nBase,4,7,0\nLux,3,2,1\n", "number of cars"),
    "two paints": (beside(orders(), "Paint|Red|Red|Red|Blue|Blue|Green"), "could be the paint"),
    "a ditto mark": (orders().replace("A3,Red", "A3,〃"), "write the colour in every row"),
    "two blocks side by side": (
        "".join(f"{row},,{row.replace('A', 'B')}\n" for row in orders().splitlines()),
        "a second block to the right",
    ),
    "cars as columns": (
        "Order,Ratio,A1,A2,A3\nColour,,Red,Red,Blue\nSunroof,1 of 2,1,0,1\nABS,2 of 5,0,0,1\n",
        "transpose the table",
    ),
    "a second table": (
        orders() + "\nOrder,Colour,Tow bar (2/5),Sunroof (1/2)\nB1,Red,1,0\n",
        "a second table starts here",
    ),
}


@pytest.mark.parametrize("kind", ASKED)
def test_where_either_answer_is_as_likely_it_asks(kind):
    content, words = ASKED[kind]
    assert words in refusal(content).cause
