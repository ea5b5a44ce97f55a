"""The factory draws the real order and ratios, and moves only when it should."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

import solver
from carseqweb.pages.lesson import CARELESS, PERFECT
from solver.evaluation import evaluate, window_loads
from solver.examples import load_examples
from solver.formats.exports import INSTANCE_EXPORTS
from solver.generator import generate
from tests.browser.helpers import button, open_run, wait_for

EXAMPLES = load_examples()
# Puts the factory at each of these cars, and reads what it has drawn.
READ = """(cars) => cars.map((car) => {
    const all = (selector, root) => [...(root ?? document).querySelectorAll(selector)];
    const [slider] = all("#factory input");
    slider.value = car;
    slider.dispatchEvent(new Event("input"));
    const numberIn = (selector, root) =>
        parseInt(all(selector, root)[0].textContent.replace(",", ""));
    return {
        total: numberIn(".factory-total"),
        cars: all("[data-car]").map((each) =>
            [+each.dataset.car, +each.dataset.class, all(".sign", each).length]),
        stations: all(".station").map((row) => ({
            option: +row.dataset.option,
            load: numberIn(".window text", row),
            behind: numberIn(".crew", row) || 0,
            count: numberIn(".count", row),
            marks: all(".mark", row).map((mark) =>
                [+mark.dataset.position, +mark.textContent.slice(1) || 1]),
        })),
    };
})"""


def assert_draws(page, instance, order, objective, cars):
    """At each of `cars`, counted from 1, against the plain evaluator's windows."""
    last = len(order)
    for car, drawn in zip(cars, page.evaluate(READ, cars), strict=True):
        shown = [station["option"] for station in drawn["stations"]]
        assert car in [position for position, _, _ in drawn["cars"]]
        for position, c, signs in drawn["cars"]:
            assert c == (order if position > 0 else instance.day.earlier)[position - 1]
            assert signs == instance.needs[c, shown].sum()
        for station in drawn["stations"]:
            option = instance.options[station["option"]]
            first, loads = window_loads(instance, order, station["option"])
            load_at = dict(enumerate(loads.tolist(), first + option.window))
            marks = dict.fromkeys(range(1, last + 1), 0)
            for end, load in load_at.items():
                excess = max(load - option.capacity, 0)
                marks[min(end, last)] += excess if objective == "excess" else excess > 0
            load = load_at.get(car, instance.needs[order[:car], station["option"]].sum())
            in_sight = range(max(1, drawn["cars"][0][0]), car + 1)
            assert station == {
                "option": station["option"],
                "load": load,
                "behind": max(load - option.capacity, 0),
                "count": sum(marks[position] for position in range(1, car + 1)),
                "marks": [[position, marks[position]] for position in in_sight if marks[position]],
            }
    score = evaluate(instance, order, objective)
    assert page.evaluate(READ, [last])[0]["total"] == score.hard + score.high + score.low


def see_factory(page):
    page.locator("#factory").scroll_into_view_if_needed()
    # It is in sight, and draws, once it answers.
    button(page, "One car on").click()


def shown_car(page):
    return int(page.get_by_label("Stretch of the line").input_value())


def test_the_home_page_shows_both_orders_of_the_twelve_cars(page):
    tiny = EXAMPLES["tiny"]
    page.goto("/")
    see_factory(page)
    for name, sequence, cost in (("careless", CARELESS, 6), ("good", PERFECT, 0)):
        button(page, f"In a {name} order").click()
        order = list(tiny.order_of(list(sequence)))
        assert evaluate(tiny, order).cost == cost
        assert_draws(page, tiny, order, "windows", list(range(1, 13)))
    expect(button(page, "Skip to a violation")).to_be_disabled()


@pytest.mark.parametrize("example", ["production-day", "plant-rules"])
def test_a_day_is_drawn_from_the_day_before_to_its_last_windows(page, server, example):
    day = EXAMPLES[example]
    cars = day.car_count
    fields = {"start": day.identifiers, "keep": cars - 1, "max_cycles": 1}
    run = open_run(page, server, example, "finished", **fields)
    see_factory(page)
    assert_draws(page, day, run["order"], "excess", [1, 2, 9, 100, cars - 1, cars])


def test_skipping_finds_each_violation_among_many_options_with_long_windows(page, server):
    ratios = [(1, 2), (10, 15), (1, 60), (5, 110)] * 3
    instance = replace(generate(120, 12, 30, 1.05, ratios=ratios).instance, name="Many")
    fields = {"algorithm": "greedy", "max_cycles": 1}
    order = open_run(page, server, server.upload(instance), "finished", **fields)["order"]
    see_factory(page)
    for group in ("Rows 5 to 12 of 12", "Rows 1 to 8 of 12"):
        page.get_by_label("Stations and rules shown").select_option(group)
        assert_draws(page, instance, order, "windows", [1, 59, 60, 111, 120])

    ends = set()
    for o, option in enumerate(instance.options):
        overloaded = window_loads(instance, order, o)[1] > option.capacity
        ends |= set((overloaded.nonzero()[0] + option.window).tolist())
    page.reload()
    expect(page.get_by_label("Stretch of the line")).to_have_value(str(min(ends)))
    page.get_by_label("Stretch of the line").fill("1")
    for end in sorted(ends)[:4]:
        button(page, "Skip to a violation").click()
        assert shown_car(page) == end
        expect(page.locator(f"#factory .mark[data-position='{end}']").first).to_be_visible()


def test_a_list_with_no_ratio_shows_its_rule(page, server):
    rows = [{"Order": f"A{n}", "Body": "van" if n < 5 else "car"} for n in range(8)]
    rules = [{"Rule": "Vans apart", "Cars": "Body = van", "At least": 1, "In any": 2}]
    instance = solver.read(rows, rules=rules)
    assert not instance.options
    book = INSTANCE_EXPORTS["xlsx"].write(instance)
    fields = {"start": instance.identifiers, "keep": 7, "max_cycles": 1}
    open_run(page, server, server.upload(book, "vans.xlsx"), "finished", **fields)
    see_factory(page)
    page.get_by_label("Stretch of the line").fill("1")
    expect(page.locator(".factory-caption")).to_contain_text("no ratio")
    button(page, "Skip to a violation").click()
    assert shown_car(page) == 7
    expect(page.locator(".factory-caption")).to_contain_text("A rule is broken")


def test_it_rolls_only_while_in_sight_and_not_paused(new_page, server):
    page = new_page(server.url, viewport={"width": 1366, "height": 700})
    page.clock.install()
    page.goto("/")
    page.clock.pause_at(page.evaluate("() => Date.now() + 60_000"))

    def rolls_after_scrolling(to):
        page.evaluate(
            """(to) => new Promise((resolve) => {
                document.querySelector(to).scrollIntoView();
                new IntersectionObserver(resolve).observe(document.querySelector("#factory"));
            })""",
            to,
        )
        before = shown_car(page)
        page.clock.run_for(6_000)
        return shown_car(page) != before

    assert rolls_after_scrolling("#factory")
    assert not rolls_after_scrolling(".example:last-child .row")
    assert rolls_after_scrolling("#factory")
    button(page, "Pause the line").click()
    assert not rolls_after_scrolling("#factory")


def test_with_reduced_motion_it_waits_to_be_stepped_and_never_slides(new_page, server):
    page = new_page(server.url, reduced_motion="reduce")
    page.goto("/lesson/1/")
    expect(button(page, "Run the line")).to_be_visible()
    page.evaluate("() => { Element.prototype.animate = () => { throw new Error('It slid'); }; }")
    first = shown_car(page)
    button(page, "One car on").click()
    assert shown_car(page) == first + 1
    button(page, "Run the line").click()
    wait_for(page, "(car) => document.querySelector('#factory input').value > car", first + 1)
