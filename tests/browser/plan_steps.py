"""Steps for the run page's table of cars, and for editing and re-planning there."""

import re

from playwright.sync_api import expect

from tests.browser.helpers import button, shown_id, traces, wait_for_state


def chosen_row(page):
    return page.locator("#cars").get_by_role("row", selected=True)


def find_car(page, name):
    """Search for a car, choose it, and leave the keyboard in the table."""
    expect(page.locator("#editing")).to_be_visible()
    page.get_by_label("Search the cars").fill(name)
    page.keyboard.press("Enter")
    expect(chosen_row(page)).to_contain_text(name)


def move_to(page, position):
    button(page, "Move to…").click()
    page.get_by_label("To position").fill(str(position))
    button(page, "Move").click()


def add_order(page, cells, *options):
    button(page, "Add an order…").click()
    dialog = page.get_by_role("dialog")
    for label, text in cells.items():
        dialog.get_by_label(re.compile(f"^{label}")).fill(text)
    for option in options:
        dialog.get_by_label(option).check()
    button(dialog, "Add").click()


def replan(page, server, verb="Re-plan now"):
    """Give the new run, once its page can be edited."""
    with page.expect_navigation():
        button(page, verb).click()
    run = server.wait(shown_id(page), "finished")
    wait_for_state(page, "finished")
    expect(page.locator("#edit-score")).to_contain_text("As planned")
    return run


def line_marks(page):
    """The assembly line's marks, as {row's label: {position: violations}}."""
    labels = page.evaluate("() => document.getElementById('line').layout.yaxis.ticktext")
    drawn, marks = traces(page, "line")[2], {}
    for position, row, text in zip(drawn["x"], drawn["y"], drawn["text"], strict=True):
        marks.setdefault(re.sub("</?b>", "", labels[row]), {})[position] = int(text[1:] or 1)
    return marks
