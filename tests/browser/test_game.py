"""The game: by mouse, keyboard and thumb, with marks that add up, on a board that is kept."""

import re

from playwright.sync_api import expect

import solver
from carseqweb.pages.levels import LEVELS
from solver.evaluation import evaluate
from solver.examples import load_examples
from solver.formats.exports import INSTANCE_EXPORTS
from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import PHONE, button

MARKS = """(cars) => cars.map((car) => [...car.querySelectorAll(".cell")].map(
    (cell) => cell.querySelector(".mark")).map(
    (mark) => mark ? +mark.textContent.slice(1) || 1 : 0))"""


def cars(page):
    return page.get_by_role("option")


def labels(page):
    return page.locator("#reorder .handle").all_text_contents()


def counts(page):
    """Each row's count, which must be the sum of its marks."""
    shown = list(map(int, page.locator("#reorder .count").all_inner_texts()))
    assert shown == list(map(sum, zip(*cars(page).evaluate_all(MARKS), strict=True)))
    expect(page.locator("#reorder .total")).to_have_text(str(sum(shown)))
    return shown


def expect_board(page, instance, sequence):
    expect(page.locator("#reorder .handle")).to_have_text(sequence)
    score = evaluate(instance, instance.order_of(sequence))
    expect(page.locator("#score")).to_have_text(re.compile(f"^{score.cost} violations?$"))
    assert counts(page) == list(score.by_option)
    return score.cost


def test_cars_are_reordered_by_mouse_and_keyboard_and_the_solver_continues(page, server):
    tiny = load_examples()["tiny"]
    page.goto(f"/instances/{server.example('tiny')}/")
    page.get_by_role("link", name="Beat the ants").click()
    expect(cars(page)).to_have_count(12)
    line = labels(page)
    # The first two cars both need air conditioning, at 1 in 2: the mark is at the second.
    assert [marks[0] for marks in cars(page).evaluate_all(MARKS)[:2]] == [0, 1]

    def expect_moved(source, target):
        line.insert(target, line.pop(source))
        return expect_board(page, tiny, line)

    cars(page).nth(0).drag_to(cars(page).nth(8), steps=3)
    expect_moved(0, 8)
    for key in ("Home", "ArrowRight", "Space", "ArrowRight", "ArrowRight", "Space"):
        page.keyboard.press(key)
    expect_moved(1, 3)
    for key in ("Home", "Enter", "End", "Enter"):
        page.keyboard.press(key)
    line[0], line[11] = line[11], line[0]
    expect_board(page, tiny, line)
    button(page, "‹ Move earlier").click()
    button(page, "‹ Move earlier").click()
    expect_moved(11, 9)
    button(page, "Undo").click()
    cost = expect_moved(9, 10)

    button(page, "How do the ants do?").click()
    expect(page.locator("#ants")).to_contain_text(re.compile("reached 0 violations.*are ahead"))
    button(page, "Let the solver continue from here").click()
    expect(page.locator(".about")).to_contain_text(f"from an order with {cost} violations")
    expect(page.locator("#answer")).to_have_text(re.compile("^0 violations, proved optimal"))
    page.go_back()
    expect_board(page, tiny, line)


def test_a_level_is_won_with_a_thumb_and_stays_won(new_page, server):
    level = LEVELS[3]
    instance = level.instance
    page = new_page(server.url, viewport=PHONE, has_touch=True, is_mobile=True)
    page.goto("/play/4/")
    expect(cars(page)).to_have_count(18)
    line = labels(page)
    assert line == [str(label) for label in instance.sequence_of(level.start)]
    assert min(cars(page).first.bounding_box()[side] for side in ("width", "height")) >= 44

    touch = page.context.new_cdp_session(page).send
    boxes = [page.locator("#reorder .handle").nth(i).bounding_box() for i in range(4)]
    for kind, box in zip(["touchStart", *["touchMove"] * 3], boxes, strict=True):
        point = {"x": box["x"] + 20, "y": box["y"] + 20}
        touch("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    line.insert(3, line.pop(0))
    expect_board(page, instance, line)

    best = list(map(str, solver.solve(instance).sequence))
    expect(page.locator("#solved")).to_be_hidden()
    for at, label in enumerate(best):
        if line[at] != label:
            other = line.index(label, at)
            cars(page).nth(at).tap()
            cars(page).nth(other).tap()
            line[at], line[other] = label, line[at]
    assert expect_board(page, instance, best) == level.optimum
    expect(page.locator("#reorder .total")).to_be_in_viewport()

    page.get_by_role("link", name="Next level").tap()
    expect(cars(page)).to_have_count(20)
    expect(page.locator("[data-level]:has(.done:visible)")).to_have_text(re.compile("4"))
    page.go_back()
    page.reload()
    expect_board(page, instance, best)
    assert_accessible(page)
    button(page, "Undo").click()
    assert labels(page) != best


def test_the_solver_takes_over_a_level_and_a_damaged_board_starts_afresh(page, server):
    level = LEVELS[1]
    page.goto("/play/2/")
    page.evaluate("""() => localStorage.setItem(
        "game level 2", JSON.stringify({ order: [0, 99], best: [], past: [] }))""")
    page.reload()
    start = [str(label) for label in level.instance.sequence_of(level.start)]
    cost = expect_board(page, level.instance, start)
    button(page, "Let the solver continue from here").click()
    expect(page.locator(".about")).to_contain_text(f"from an order with {cost} violations")
    expect(page.locator("#answer")).to_have_text(re.compile("^0 violations, proved optimal"))


def test_a_rule_has_a_row_whose_marks_count_in_the_headline(page, server):
    rows = [{"Order": f"A{n}", "Body": "van" if n < 5 else "car"} for n in range(8)]
    rules = [
        {"Cars": "Body = van", "At most": 1, "In any": 2},
        {"Cars": "Body = van", "At most": 2, "In each": 4, "Priority": "hard"},
    ]
    instance = solver.read(rows, rules=rules)
    stored = server.upload(INSTANCE_EXPORTS["xlsx"].write(instance), "vans.xlsx")
    page.goto(f"/instances/{stored}/play/")
    expect(page.locator("#score")).to_have_text("2 hard violations, 4 other violations")
    assert counts(page) == list(evaluate(instance, instance.given_order).by_rule) == [4, 2]
    expect(page.locator("#reorder .mark").filter(has_text="✕2")).to_have_count(1)
