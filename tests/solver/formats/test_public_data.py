import csv
import random

import pytest

import solver
from solver.evaluation import evaluate
from solver.formats import MissingRatios, read_files
from solver.formats.reading import files_at
from tests.public_data import public_data
from tests.solver.formats.samples import essentials, reading, zipped
from tests.solver.formats.test_reading import SAVED


def everything_in(*parts):
    return read_files(files_at(public_data(*parts)))


def test_every_benchmark_instance_is_read():
    for folder, count in [("perron-shaw", 82), ("csplib", 39), ("other-formats", 179)]:
        found = everything_in(folder)
        assert len(found.instances) == count
        others = [p for p in found.problems if not isinstance(p, MissingRatios)]
        assert all("an XCSP3 model" in problem.cause for problem in others)


def test_csplibs_own_file_gives_70_by_name_and_reports_9():
    found = everything_in("other-formats", "csplib_data.txt")
    names = [f"{share}-{n:02}" for share in range(60, 95, 5) for n in range(1, 11)]
    assert [instance.name for instance in found.instances] == names
    assert len(found.problems) == 9
    assert all("two ratio lines" in problem.cause for problem in found.problems)


def test_with_their_ratios_csplibs_79_are_those_of_cpmpy():
    ratios = {f"Option {n}": r for n, r in enumerate(["1/2", "2/3", "1/3", "2/5", "1/5"], 1)}
    csplib = read_files(files_at(public_data("other-formats", "csplib_data.txt")), ratios)
    cpmpy = read_files(files_at(public_data("other-formats", "cpmpy_prob001.json")), ratios)
    assert len(csplib.instances) == 79
    assert [(i.name, essentials(i)) for i in csplib.instances] == [
        (i.name, essentials(i)) for i in cpmpy.instances
    ]


def test_the_same_instance_in_other_formats():
    twins = [
        (i, f"{i.name}.txt")
        for i in everything_in("other-formats", "ProblemDataSet200to400.zip").instances
    ]
    for name in ("essence_ReginPuget1.param", "minizinc_cars_4_72.dzn"):
        twins.append((solver.read(public_data("other-formats", name)), "4-72.txt"))
    for instance, name in twins:
        assert essentials(instance) == essentials(solver.read(public_data("csplib", name)))


def test_hexalys_day_scores_as_the_challenges():
    hexaly = solver.read(public_data("other-formats", "hexaly_color_022_3_4_EP_RAF_ENP.in"))
    roadef = solver.read(public_data("roadef2005", "A", "022_3_4_EP_RAF_ENP"))
    cars = random.Random(0).sample(range(roadef.car_count), roadef.car_count)
    scores = [evaluate(day, [day.given_order[car] for car in cars]) for day in (hexaly, roadef)]
    assert scores[0] == scores[1]
    assert evaluate(hexaly, hexaly.given_order).cost == 2_070_002


@pytest.mark.slow
def test_every_days_given_order_has_its_known_score():
    with public_data("roadef2005", "scores.csv").open() as file:
        known = {row["instance"]: int(row["given_order_score"]) for row in csv.DictReader(file)}
    days = everything_in("roadef2005").instances
    assert len(days) == 61
    assert {day.name: evaluate(day, day.given_order).cost for day in days} == known


@pytest.mark.slow
@pytest.mark.parametrize("how", SAVED)
def test_each_sample_is_the_same_however_it_is_saved_again(how):
    day = public_data("roadef2005", "B", "028_ch2_EP_RAF_ENP_S23_J3")
    samples = [
        [path]
        for path in public_data("other-formats").iterdir()
        if path.suffix not in (".zip", ".xml")
    ]
    for paths in [*samples, list(day.iterdir())]:
        texts = {path.name: path.read_text() for path in paths}
        resaved = {name: SAVED[how](text) for name, text in texts.items()}
        if how == "zipped":
            resaved = zipped(texts)
        assert (
            [(i.options, i.classes, i.day, i.given_order) for i in reading(resaved).instances]
            == [(i.options, i.classes, i.day, i.given_order) for i in reading(texts).instances]
            != []
        )
