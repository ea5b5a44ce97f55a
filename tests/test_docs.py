import re
import sys
import types

import pytest

import solver
from solver.algorithms import ALGORITHMS
from solver.formats import reading
from tests.public_data import ROOT
from tests.solver.instances import crowded

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def example(number, monkeypatch, page="architecture.md"):
    """Run a code block of a page as a module."""
    text = (ROOT / "docs" / page).read_text()
    module = types.ModuleType("example")
    monkeypatch.setitem(sys.modules, "example", module)
    exec(re.findall(r"```python\n(.*?)```", text, re.DOTALL)[number], vars(module))
    return module


def test_the_example_algorithm_works(monkeypatch):
    monkeypatch.setitem(ALGORITHMS, "swaps", example(0, monkeypatch).SWAPS)
    short, long = (
        solver.solve(crowded(cars=900), "swaps", parameters={"reach": 9}, max_cycles=cycles).cost
        for cycles in (1, 20)
    )
    assert long < short


def test_the_example_format_works(monkeypatch, tmp_path):
    monkeypatch.setattr(reading, "FORMATS", (example(1, monkeypatch).FORMAT, *reading.FORMATS))
    (tmp_path / "cars").write_text("sunroofs\nxx---\n")
    assert solver.read(tmp_path / "cars").demand.tolist() == [3, 2]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())
    for name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_python_example_works(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    ran = example(0, monkeypatch, "python.md")
    assert ran.new.sequence[:9] == [car for car in ran.plan.sequence if car != 0][:9]
    assert sorted(ran.new.sequence) == list(range(1, 61))
    assert ran.plan.score.hard == ran.new.score.hard == 0
    assert ran.new.moved <= 3
    assert solver.read(tmp_path / "plan.xlsx").rules == ran.later.rules
    assert "Position on the line" in (tmp_path / "line.html").read_text()
