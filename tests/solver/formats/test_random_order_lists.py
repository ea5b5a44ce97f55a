"""Random order lists, kept in random ways, are read as they were meant."""

import csv
import io
import random

import pytest

from tests.solver.formats.samples import parse, workbook

OPTIONS = ["Sunroof", "A/C", "Tow bar, fixed", "4x4", "Sièges", "ABS", "Option 7", "Paint guard"]
MARKS = [("1", "0"), ("x", ""), ("Yes", "No"), ("TRUE", "FALSE"), ("y", "n"), ("1", "")]
EXTRAS = {
    "Customer": lambda rng: rng.choice(["Kim; Lee", 'The "A" team', "Max", ""]),
    "Due": lambda rng: f"2026-03-{rng.randint(1, 28):02}",
    "Year": lambda rng: rng.choice(["2025", "2026"]),
}


def random_orders(rng):
    """A file, each option's ratio, and each row's identifier, colour, options and quantity."""
    ratios = {name: (1, rng.randint(2, 12)) for name in rng.sample(OPTIONS, rng.randint(1, 5))}
    yes, no = rng.choice(MARKS)
    has_colour, has_quantity = rng.random() < 0.3, rng.random() < 0.3
    key, numbering = rng.choice(["ID", "Order no.", "VIN"]), rng.choice(["{}", "{:05}", "A-{}"])
    extras = rng.sample(sorted(EXTRAS), rng.randint(0, 2))
    meant, records = [], []
    for number in range(1, rng.randint(3, 12)):
        needs = {name for name in ratios if rng.random() < 0.5 or number == 2}
        colour = rng.choice(["Red", "Deep blue", "7"]) if has_colour else ""
        quantity = rng.randint(2, 30) if has_quantity else 1
        meant.append((numbering.format(number), colour, needs, quantity))
        records.append(
            {key: meant[-1][0]}
            | ({"Colour": colour} if has_colour else {})
            | ({"Qty": str(quantity)} if has_quantity else {})
            | {name: EXTRAS[name](rng) for name in extras}
            | {name: yes if name in needs else no for name in ratios}
        )
    header = [key, *rng.sample(list(records[0])[1:], len(records[0]) - 1)]
    form = rng.choice(["{}/{}", "{} of {}", "{}:{}"])
    written = {name: form.format(*ratio) for name, ratio in ratios.items()}
    rows = [header, *([record[name] for name in header] for record in records)]
    ratio_row = [rng.choice(["Ratio", "capacity"]), *(written.get(name, "") for name in header[1:])]
    is_workbook = rng.random() < 0.15
    has_ratio_sheet = is_workbook and rng.random() < 0.5
    if not has_ratio_sheet:
        rows.insert(rng.choice([0, 1, 1, len(rows)]), ratio_row)
    rows.insert(rng.randrange(len(rows)), [""] * len(header))
    rows[:0] = rng.choice([[], [["Orders for week 12"], []], [["Plant", "North"], ["By", "Kim"]]])
    if is_workbook:
        sheets = {"Ratios": [["Option", "Ratio"], *written.items()]} if has_ratio_sheet else {}
        return workbook(Orders=rows, **sheets), ratios, meant
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t|")).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-16", "cp1252"])), ratios, meant


@pytest.mark.parametrize("seed", range(4))
def test_a_random_order_list_is_read_as_it_was_meant(seed):
    rng = random.Random(seed)
    for _ in range(100):
        data, ratios, meant = random_orders(rng)
        instance = parse(data)
        assert {o.name: (o.capacity, o.window) for o in instance.options} == ratios
        cars = [instance.classes[c] for c in instance.given_order]
        assert [
            (
                str(name),
                car.colour,
                {o.name for o, n in zip(instance.options, car.needs, strict=True) if n},
            )
            for name, car in zip(instance.sequence_of(instance.given_order), cars, strict=True)
        ] == [row[:3] for row in meant for _ in range(row[3])]
