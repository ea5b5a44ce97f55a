"""What the lesson says and draws, held to the solver and to the run that each step starts."""

import re
from statistics import mean

import numpy as np
import pytest
from playwright.sync_api import expect

import solver
from carseqweb.pages.lesson import CARELESS, CYCLES, STEPS
from carseqweb.pages.lesson_figures import CLASS_PHEROMONE, FIVE_CARS, PLACED, TRAIL_CYCLES
from solver.evaluation import evaluate
from solver.examples import load_examples
from solver.instance import CarClass, Instance, Option
from solver.settings import Settings
from solver.solving import Solving
from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import ANTS, all_frames, button, curve, cycle_costs, shown_id, traces
from tests.solver.algorithms.paper import PaperColony

EXAMPLES = load_examples()
TINY = EXAMPLES["tiny"]


def snapshots(server, run):
    return [frame["snapshot"] for frame in all_frames(server, run["id"]) if frame["snapshot"]]


# Each holds its step's claim to the run, and gives the right answer and what the page must say.
def problem(server, page, run):
    assert solver.score(TINY, CARELESS).cost == 6
    assert run["cost"] == 0
    return "none", "from 6 violations to 0"


def greedy(server, page, run):
    costs = cycle_costs(server, run["id"])
    early, late = mean(costs[: CYCLES // 2]), mean(costs[CYCLES // 2 :])
    assert abs(early - late) < 1
    assert run["cost"] >= 5
    assert run["sequences_built"] == 30 * CYCLES
    return "same", f"{early:.1f} violations in the first half and {late:.1f} in the second"


def critical_cars(server, page, run):
    cars = EXAMPLES["critical-cars"]
    colony = PaperColony(cars, "aco-t2")
    ants = [colony.ant() for _ in range(3)]
    level = int(re.search(r"average of (\d+)", page.locator("#seen").inner_text())[1])
    assert ants[0][0] > 3 * level
    assert ants[1][0] > level > ants[2][0]
    assert run["cost"] == 0
    weights = np.array(snapshots(server, run)[-1]["class_pheromone"])
    is_critical = (weights > np.median(weights))[colony.class_of]
    first, third = (np.flatnonzero(is_critical[ants[i][1]]).mean() for i in (0, 2))
    assert third < first - 10
    costs = cycle_costs(server, run["id"])
    assert abs(mean(costs[:30]) - mean(costs[-30:])) < 1
    expect(page.locator("#seen")).to_contain_text("The grey line is level")
    assert traces(page, "weights-history")[0]["x"] == list(range(61))
    return "ten", f"Ant 1 had {ants[0][0]} violations, and ant 3 beat greedy's average"


def order(server, page, run):
    costs = cycle_costs(server, run["id"])
    first, last = (np.array(snapshots(server, run)[i]["pair_pheromone"]) for i in (0, -1))
    assert mean(costs[-10:]) < mean(costs[:10]) / 2 < mean(costs[10:20])
    assert first.max() < 1.05 * first.min()
    assert last.max() > 2 * last.min()
    (began,), (ended,) = traces(page, "first-trails"), traces(page, "trails")
    assert np.ptp(began["z"]) == 0
    assert np.max(ended["z"]) == last.max()
    row, column = divmod(last.argmax(), len(last))
    classes = snapshots(server, run)[-1]["pair_classes"]
    a, b = (EXAMPLES["learned-order"].classes[classes[i]].label for i in (row, column))
    return (
        "slowly",
        f"“class {a}, then class {b}” is now {last.max() / last.min():.1f} times the weakest",
    )


def both(server, page, *runs):
    run = {run["algorithm"]: run for run in runs}
    assert {name for name in run if run[name]["cost"] == 0} == {"aco-t2", ANTS}
    assert run[ANTS]["sequences_built"] < run["aco-t2"]["sequences_built"]
    expect(page.locator("#costs")).to_contain_text("sequences built")
    expect(page.locator("#answer")).to_contain_text(f"{run[ANTS]['sequences_built']:,} sequences")
    return ANTS, f"“τ1 and τ2” reached 0 with {run[ANTS]['sequences_built']:,} sequences"


def local_search(server, page, run):
    greedy = solver.solve(EXAMPLES["critical-cars"], "greedy", max_cycles=1, parameters={"ants": 1})
    costs = [greedy.cost, *cycle_costs(server, run["id"])]
    assert costs == sorted(costs, reverse=True)
    assert len(set(costs)) > 5
    assert run["cost"] == 0
    return "all", f"had {greedy.cost} violations. After {run['moves']:,} moves"


def bound(server, page, run):
    bounds = curve(page, "convergence", "lower bound").values()
    assert (min(bounds), max(bounds), run["cost"], run["status"]) == (0, 2, 2, "optimal")
    assert cycle_costs(server, run["id"]).index(2) < run["cycles"] / 4
    expect(page.locator("#convergence-caption")).to_contain_text(
        "has 2 violations (solid). It is proved that none has fewer than 2 (dotted). They meet"
    )
    return "meets", f"By cycle {run['cycles']} the bound had risen to 2"


CHECKS = (problem, greedy, critical_cars, order, both, local_search, bound)


@pytest.mark.parametrize(
    ("number", "check"), list(enumerate(CHECKS, 1)), ids=[check.__name__ for check in CHECKS]
)
def test_a_steps_run_shows_its_claim_and_is_set_against_the_prediction(page, server, number, check):
    trial = STEPS[number].trial
    predicted = next(iter(trial.answers.values()))
    page.goto(f"/lesson/{number}/")
    expect(page.locator("#launch")).to_be_in_viewport(ratio=1)
    assert f"{EXAMPLES[trial.example].car_count} " in trial.question.replace("twelve", "12")
    page.get_by_label(predicted, exact=True).check()
    page.locator("#launch").click()
    kind = "races" if len(trial.algorithms) > 1 else "runs"
    address = f"/api/{kind}/{shown_id(page, kind)}"
    # Pace does not change a run, and the test need not wait for it.
    server.client.post(f"{address}/pace", json={"pace": None})
    started = server.client.get(address).json()
    runs = [server.wait(run["id"], "finished") for run in started.get("runs", [started])]
    seen = page.locator("#seen[data-answer]")
    seen.wait_for()

    answer, figures = check(server, page, *runs)
    right = trial.answers[answer]
    expect(seen).to_contain_text(figures)
    verdict = "and were right" if right == predicted else f"but it was “{right}”"
    expect(seen).to_contain_text(f"You predicted “{predicted}”, {verdict}.")
    for shown in (page.locator("#look-for"), *page.locator(".plot:visible").all()):
        expect(shown).to_be_in_viewport(ratio=1)
    if number == 1:
        assert_accessible(page)
    link = page.get_by_role("link", name="Go on with the lesson")
    expect(link).to_have_attribute("href", f"/lesson/{number + 1}/")
    page.goto(f"/lesson/{len(STEPS) - 1}/")
    expect(page.locator(f"[data-step={STEPS[number].slug}] td")).to_have_text([predicted, right])


def test_a_run_that_is_stopped_early_answers_nothing_and_leads_back(page, server):
    run = server.start_run(server.example("critical-cars"), algorithm="greedy", paused=True)
    page.goto(f"/runs/{run['id']}/?lesson=2&predicted=same")
    expect(page.locator("#seen")).to_contain_text("You predicted: “About the same”")
    button(page, "Stop").click()
    expect(page.locator("#seen")).to_contain_text("Only a whole run answers the question")
    expect(page.get_by_role("link", name="Step 2")).to_have_attribute("href", "/lesson/2/")


def fourth_car(algorithm, **parameters):
    """The solver's own choices after the cars that the figure has placed."""
    rest = list(CARELESS)
    for label in PLACED:
        rest.remove(label)
    settings = Settings(algorithm, parameters=parameters, start=[*PLACED, *rest], keep=len(PLACED))
    with Solving(TINY, settings) as solving:
        ant = solving._search.colonies[0].state.ant
        ant.class_pheromone[:] = CLASS_PHEROMONE
        ant.class_weight[:] = ant.class_pheromone**ant.transition.alpha2
        return solving.follow_ant(count=1).steps[0].choices


def bold_figures(page):
    read = (
        "(rows) => rows.map((row) => [+row.dataset.class, row.querySelector('strong').innerText])"
    )
    return dict(page.locator("#choice .candidate").evaluate_all(read))


def test_greedys_choice_has_the_solvers_candidates_and_heuristic(page):
    page.goto("/lesson/2/")
    choices = fourth_car("greedy")
    assert bold_figures(page) == {
        each.class_index: f"{each.heuristic:.2f}" for each in choices if each.candidate
    }
    reasons = [TINY.options[each.overloads[0]].name for each in choices if not each.candidate]
    expect(page.locator("#choice .ruled-out")).to_contain_text(reasons)
    # Classes 6 and 3 differ only in the sunroof.
    sunroof = choices[5].heuristic - choices[2].heuristic
    expect(page.locator("#eta-meaning")).to_contain_text(re.compile(f"Sunroof.* = {sunroof:.2f}"))
    assert_accessible(page)


def test_the_choice_by_hand_has_the_solvers_probabilities_for_every_alpha(page):
    page.goto("/lesson/3/")
    for alpha in range(9):
        page.locator("#alpha").fill(str(alpha))
        choices = fourth_car("aco-t2", alpha2=alpha)
        assert bold_figures(page) == {
            each.class_index: f"{each.probability:.1%}" for each in choices if each.candidate
        }
    assert_accessible(page)


def test_the_small_table_of_trails_is_what_the_papers_update_leaves(page):
    # Both of its windows are overloaded in any order.
    four_cars = Instance("ABCD", (Option("All", 1, 3),), (CarClass(0, 4, (True,)),))
    colony = PaperColony(four_cars, "aco-t1", ants=1)
    colony.ant = lambda: (2, ["ABCD".index(car) for car in "BDAC"])
    page.goto("/lesson/4/")
    for table, cycles in zip(page.get_by_role("table").all(), (0, TRAIL_CYCLES), strict=True):
        for _ in range(cycles):
            colony.cycle()
        trails = ["" if a == b else f"{tau:.1f}" for (a, b), tau in np.ndenumerate(colony.tau1)]
        expect(table.locator("tbody td")).to_have_text(trails)
    assert_accessible(page)


def test_a_swap_by_hand_is_judged_by_the_real_cost(page):
    page.goto("/lesson/6/")
    line = list(CARELESS)
    for _ in range(8):
        if button(page, "Try a swap").is_disabled():
            break
        button(page, "Try a swap").click()
        a, b, before, after = map(int, re.findall(r"\d+", page.inner_text("#swap-outcome")))
        tried = line.copy()
        tried[a - 1], tried[b - 1] = line[b - 1], line[a - 1]
        assert [before, after] == [solver.score(TINY, each).cost for each in (line, tried)]
        line = tried if after <= before else line
        expect(page.locator("#swap-line .handle")).to_have_text(list(map(str, line)))
    assert_accessible(page)


def test_no_order_of_the_five_cars_beats_the_bound_that_the_solver_proves(page):
    page.goto("/lesson/7/")
    least = solver.solve(FIVE_CARS).lower_bound
    expect(page.locator("#costs-scale .bound strong")).to_have_text(str(least))
    for plain in range(5):
        page.locator("#plain").fill(str(plain + 1))
        cost = evaluate(FIVE_CARS, [int(at == plain) for at in range(5)]).cost
        expect(page.locator("#five-cars .mark")).to_have_count(cost)
        assert cost >= least
        assert ("proved optimal" in page.inner_text("#five-outcome")) == (cost == least)
    assert_accessible(page)


@pytest.mark.parametrize("step", ["", "1/", "5/", "8/"])
def test_the_other_steps_are_accessible(page, step):
    page.goto(f"/lesson/{step}")
    assert_accessible(page)
