import pytest

from solver.paint_names import css_colour


@pytest.mark.parametrize(
    ("paint", "like"),
    [
        ("BLACK", "black"),
        ("Tiefschwarz", "black"),
        ("Alpinweiß", "white"),
        ("Midnight blue 2", "blue"),
        ("Silver grey", "grey"),
        ("珍珠白", "white"),
        ("Červená", "red"),
    ],
)
def test_a_paint_is_drawn_in_the_colour_that_it_names(paint, like):
    assert css_colour(paint) == css_colour(like) is not None


def test_black_is_dark_and_a_code_has_no_colour():
    assert max(bytes.fromhex(css_colour("Black")[1:])) < 48
    assert [css_colour(code) for code in ("H8G", "040", "", "Carrot", "Tired")] == [None] * 5
