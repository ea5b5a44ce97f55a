"""`carseq experiment`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from carseqweb.cli import files
from carseqweb.cli.errors import CommandError
from carseqweb.cli.parameter_flags import with_parameter_flags
from carseqweb.cli.progress import progress_bar
from carseqweb.cli.results import plot_page, results_table
from solver.algorithms import ALGORITHMS
from solver.evaluation import objective_for
from solver.experiments import reports
from solver.experiments.plan import PAPER_ALGORITHMS, Plan, Trial
from solver.experiments.running import Journal, run_trials
from solver.experiments.statistics import Outcome, Results
from solver.instance import Instance

INTERRUPTED = 130

_WRITERS: dict[str, Callable[[Results], bytes]] = {
    ".csv": reports.summary_csv,
    ".tex": reports.latex,
    ".html": plot_page,
}


@with_parameter_flags
@files.with_reading_flags
def experiment(
    reader: files.Reader,
    paths: files.Files,
    algorithms: Annotated[
        list[str] | None,
        typer.Option(
            "--algorithm",
            "--algorithms",
            help=f"Any of {', '.join(ALGORITHMS)}, with commas. Default: the paper's four.",
        ),
    ] = None,
    seeds: Annotated[int, typer.Option(help="Runs of each algorithm on each instance.")] = 10,
    first_seed: Annotated[int, typer.Option(help="The seed of the first of them.")] = 0,
    time_limit: Annotated[float | None, typer.Option(help="Seconds for each run.")] = None,
    max_cycles: Annotated[int | None, typer.Option(help="Cycles for each run.")] = None,
    target: Annotated[int | None, typer.Option(help="The cost that counts as success.")] = None,
    objective: files.Objective = None,
    jobs: files.Jobs = 1,
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "--output", "-o", help="Save the table (.csv, .tex) or plot (.html). Repeatable."
        ),
    ] = None,
    runs: Annotated[Path | None, typer.Option(help="Save every run as CSV.")] = None,
    journal: Annotated[
        Path | None, typer.Option(help="Keep finished runs here, and continue from them.")
    ] = None,
    as_json: files.Json = False,
    **flags: Any,
) -> None:
    """Run instances × algorithms × seeds, and tabulate success and time as the paper does.

    Give a parameter several values, as in --alpha2 2,4,6, to compare them.
    Ctrl-C stops and reports the runs that have finished.
    """
    plan = Plan(
        algorithms=[
            name.strip() for names in algorithms or PAPER_ALGORITHMS for name in names.split(",")
        ],
        parameters={name: text.split(",") for name, text in flags.items() if text is not None},
        seeds=seeds,
        first_seed=first_seed,
        time_limit=time_limit,
        max_cycles=max_cycles,
        target=target,
        objective=objective,
    )
    writers = {path: _writer_for(path) for path in outputs or []}
    if runs:
        writers[runs] = reports.runs_csv
    for path in (*writers, journal):
        files.check_writable(path, *paths, *reader.paths)
    instances = reader.all_instances(paths)
    for instance in instances:
        objective_for(instance, objective)
    trials = plan.trials(len(instances))
    outcomes = _run(instances, trials, jobs, Journal(journal, instances) if journal else None)
    outcomes.sort(key=lambda outcome: (outcome.instance, outcome.variant, outcome.seed))
    results = Results([i.name for i in instances], [v.label for v in plan.variants], outcomes)
    with files.saving_first({path: partial(write, results) for path, write in writers.items()}):
        if as_json:
            files.print_json(
                {"done": len(outcomes), "total": len(trials)} | reports.to_dict(results)
            )
        else:
            typer.echo(results_table(results))
    if len(outcomes) < len(trials):
        typer.echo(f"Stopped after {len(outcomes):,} of {len(trials):,} runs.", err=True)
        raise typer.Exit(INTERRUPTED)


def _writer_for(path: Path) -> Callable[[Results], bytes]:
    if path.suffix.lower() not in _WRITERS:
        raise CommandError(f"--output: {path.name} must end in one of {', '.join(_WRITERS)}")
    return _WRITERS[path.suffix.lower()]


def _run(
    instances: list[Instance], trials: list[Trial], jobs: int, journal: Journal | None
) -> list[Outcome]:
    found = [journal.find(trial) if journal else None for trial in trials]
    outcomes = [outcome for outcome in found if outcome]
    left = [trial for trial, outcome in zip(trials, found, strict=True) if not outcome]
    with progress_bar(f"{len(outcomes):,} of {len(trials):,} runs") as show:

        def on_outcome(trial: Trial, outcome: Outcome) -> None:
            outcomes.append(outcome)
            if journal:
                journal.add(trial, outcome)
            show(len(outcomes) / len(trials), f"{len(outcomes):,} of {len(trials):,} runs")

        try:
            run_trials(instances, left, on_outcome, jobs)
        except KeyboardInterrupt:
            pass
        except OSError as error:
            typer.echo(f"carseq: cannot write the journal: {error.strerror}", err=True)
    return outcomes
