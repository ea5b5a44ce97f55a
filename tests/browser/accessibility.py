"""An axe scan of a page in the middle of a test, which leaves the page as it was."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.helpers import LAPTOP, PHONE, needs, wait_for

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
SCAN = """async (options) => (await axe.run({ resultTypes: ["violations"], ...options })).violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)"""
# The rules whose outcome depends on the theme or the width.
VISUAL_RULES = {"runOnly": ["color-contrast", "scrollable-region-focusable", "link-in-text-block"]}


def assert_accessible(page):
    """No serious finding, on a light laptop or on a dark phone, where it must also fit."""
    needs(AXE.exists(), "axe-core: run `npm ci`")
    page.evaluate(AXE.read_text())
    for theme, size, rules in (("dark", PHONE, VISUAL_RULES), ("light", LAPTOP, {})):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        page.set_viewport_size(size)
        wait_for(page, "() => document.documentElement.scrollWidth <= innerWidth")
        findings = page.evaluate(SCAN, rules)
        assert not findings, findings
