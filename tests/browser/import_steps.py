"""Steps for getting a list in: the drop, the preview, the rule builder and saving a plant."""

from playwright.sync_api import expect

from tests.browser.helpers import button


def drop(page, content, name="week 3.csv", *, then=None):
    """Drop a file, given as text or bytes, on a fresh home page."""
    page.goto("/")
    if then:
        page.locator("#then").select_option(then)
    page.locator("#files").set_input_files(file_of(content, name))


def file_of(content, name):
    data = content if isinstance(content, bytes) else content.encode()
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


def labelled(scope, label):
    return scope.get_by_label(label, exact=True)


def settled(page):
    """Wait until the preview answers all that has been typed."""
    expect(page.locator("#preview:not([aria-busy])")).to_be_visible()


def unfold(page, title):
    """Open a section of the preview: Rules, Columns, Rows, Settings or Remember the plant."""
    settled(page)
    fold = page.locator(f'details.fold:has(> summary > span:text-is("{title}"))')
    if fold.get_attribute("open") is None:
        fold.locator("> summary").click()
    return fold


def choose_role(page, heading, role):
    """`role` is identifier, colour, option, quantity, class, position, carried or ignored."""
    settled(page)
    menu = labelled(page, f"Role of {heading}")
    if not menu.is_visible():
        unfold(page, "Columns")
    menu.select_option(role)
    settled(page)


def choose_cars(fields, column, value=None, comparison=None):
    """Fill in one condition. Without a value, the column's flag is set."""
    labelled(fields, "Column").select_option(label=column)
    if comparison:
        labelled(fields, "Comparison").select_option(label=comparison)
    if value is None:
        return
    control = labelled(fields, "Value")
    if control.get_attribute("list"):
        control.fill(value)
    else:
        (label,) = (
            t for t in control.locator("option").all_inner_texts() if t.startswith(f"{value} (")
        )
        control.select_option(label=label)


def rule_form(page):
    """The open form of the rule builder, on any page that has one."""
    page.locator(".rule-builder").wait_for(state="attached")
    if page.locator("#preview").count():
        unfold(page, "Rules")
    if not page.locator(".rule-form").count():
        button(page, "Add a rule").click()
    return page.locator(".rule-form")


RULE_FIELDS = {
    "count": "Number of cars",
    "up_to": "Greatest number of cars",
    "length": "Length",
    "first": "From position",
    "last": "To position",
    "due": "Position",
    "name": "Name of the rule",
}


def build_rule(page, cars, kind, *, limit=None, priority="high", before=None, **fields):
    """Add a rule, and give its entry in the list.

    `cars` and `before` are the arguments of `choose_cars`, such as ("Engine", "EV"). `kind` is
    window, run, apart, spread, shift, position, due or before; `limit` is most, least, exactly or
    between. `fields` are among `RULE_FIELDS`.
    """
    form = rule_form(page)
    choose_cars(form.get_by_role("group", name="Which cars"), *cars)
    labelled(form, "Kind of rule").select_option(kind)
    if limit:
        labelled(form, "Limit").select_option(limit)
    if before:
        choose_cars(form.get_by_role("group", name="The cars that come later"), *before)
    for field, value in fields.items():
        labelled(form, RULE_FIELDS[field]).fill(str(value))
    labelled(form, "Priority").select_option(priority)
    button(form, "Add the rule").click()
    expect(form).to_have_count(0)
    return page.locator(".rules > li").last


def save_plant(page, name):
    """The shared server keeps it, so delete it afterwards: see the fixture `no_plants_left`."""
    fold = unfold(page, "Remember the plant")
    labelled(fold, "Plant's name").fill(name)
    button(fold, "Save the plant").click()
    expect(fold).to_contain_text(f"The plant {name} is saved.")


def solve(page):
    button(page.locator("#confirm"), "Solve").click()
