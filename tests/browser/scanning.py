"""An axe scan of a page in the middle of a test, which leaves the page as it was."""

from playwright.sync_api import expect

from tests.browser.driving import LAPTOP, PHONE, needs, wait_for
from tests.browser.test_accessibility import AXE, SCAN


def assert_accessible(page):
    """No serious finding, on a light laptop or on a dark phone, where it must also fit."""
    needs(AXE.exists(), "axe-core: run `npm ci`")
    page.evaluate(AXE.read_text())
    for theme, size in (("dark", PHONE), ("light", LAPTOP)):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        page.set_viewport_size(size)
        wait_for(page, "() => document.documentElement.scrollWidth <= innerWidth")
        assert page.evaluate(SCAN, {}) == []
