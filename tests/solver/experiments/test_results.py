import csv
import io

import pytest

from solver.experiments import reports
from solver.experiments.statistics import (
    Outcome,
    Results,
    student_t,
    success_curve,
    summarise,
    wilson_interval,
)


def outcome(seconds, cost=0, instance=0):
    status = "max_cycles" if cost else "optimal"
    return Outcome(instance, 0, 0, status, cost, 0, seconds, int(100 * seconds), None)


OUTCOMES = [outcome(1), outcome(3), outcome(2), outcome(50, cost=2)]


@pytest.mark.parametrize(
    ("successes", "runs", "interval"),
    [(0, 10, (0, 0.2775)), (10, 10, (0.7225, 1)), (81, 263, (0.2553, 0.3662))],
)
def test_wilsons_interval(successes, runs, interval):
    assert wilson_interval(successes, runs) == pytest.approx(interval, abs=1e-4)


@pytest.mark.parametrize(("degrees", "t"), [(1, 12.706), (5, 2.571), (9, 2.262), (100, 1.984)])
def test_students_t(degrees, t):
    assert student_t(degrees) == pytest.approx(t, abs=2e-3)


def test_time_and_effort_are_those_of_the_successes():
    summary = summarise(OUTCOMES)
    assert (summary.success_rate, summary.mean_seconds, summary.deviation_seconds) == (0.75, 2, 1)
    assert summary.seconds_interval == pytest.approx((0, 2 + 4.303 / 3**0.5))
    assert (summary.mean_sequences, summary.mean_cost, summary.best_cost) == (200, 0.5, 0)


def test_too_few_successes_give_no_figure_instead_of_a_false_one():
    assert summarise(OUTCOMES[3:]).mean_seconds is None
    assert summarise(OUTCOMES[2:]).deviation_seconds is None


def test_success_against_time():
    assert success_curve(OUTCOMES) == [(1, 0), (1, 0.25), (2, 0.5), (3, 0.75), (50, 0.75)]
    long = success_curve([outcome(n) for n in range(1, 5_001)])
    assert len(long) < 310
    assert all(share == seconds / 5_000 for seconds, share in long[1:])


def test_csv_has_a_line_per_instance_and_a_total_and_keeps_names_as_text():
    results = Results(["=1+1", "b"], ["greedy"], [*OUTCOMES, outcome(9, cost=1, instance=1)])
    rows = list(csv.DictReader(io.StringIO(reports.summary_csv(results).decode())))
    assert [(r["instance"], r["success_rate"], r["mean_seconds"]) for r in rows] == [
        ("'=1+1", "0.75", "2.0"),
        ("b", "0.0", ""),
        ("All instances", "0.6", "2.0"),
    ]
    first_run = reports.runs_csv(results).decode().splitlines()[1]
    assert first_run == "'=1+1,greedy,0,optimal,0,0,1,100,,0"


def test_latex_escapes_names():
    results = Results(["[a]_1 & 5% \\input{x}\n#$~^"], ["aco tau1_min=1"], OUTCOMES)
    assert reports.latex(results).decode().splitlines()[4] == (
        r"{[}a]\_1 \& 5\% \textbackslash{}input\{x\} \#\$\textasciitilde{}\textasciicircum{}"
        r" & aco tau1\_min=1 & 4 & 75\% & 30--95\% & 2.00 (1.00) & 0.0000--4.48 & 200 & 0.50 & 0 \\"
    )


def test_a_cheaper_run_that_breaks_hard_rules_is_not_the_best():
    runs = [
        Outcome(0, 0, seed, "time_limit", cost, 0, 1.0, None, 5, hard)
        for seed, (cost, hard) in enumerate([(1, 3), (4, 1), (7, 0), (9, 0)])
    ]
    assert reports.cells_of(Results(["day"], ["auto"], runs).lines()[0])[-2:] == [
        "8.00 (hard rules broken in 2 of 4)",
        "7",
    ]
    assert (
        reports.cells_of(Results(["day"], ["auto"], runs[:2]).lines()[0])[-1]
        == "4 (hard rules broken)"
    )
