"""`carseq tune`."""

import json
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from carseqweb.cli import files
from carseqweb.cli.errors import CommandError
from carseqweb.cli.progress import progress_bar
from carseqweb.cli.results import results_table
from solver.experiments import reports
from solver.experiments.statistics import Outcome, Results
from solver.experiments.tuning import Tuning, tunable_algorithms

_VERDICTS = {
    "better": "The tuned values did better than the defaults, beyond chance at the 95% level.",
    "worse": "The tuned values did worse than the defaults: keep the defaults.",
    "unclear": "These runs show no clear difference. More --trials or --test-seeds may.",
}


@files.with_reading_flags
def tune(
    reader: files.Reader,
    paths: files.Files,
    algorithm: Annotated[
        str, typer.Option(help=f"One of {', '.join(tunable_algorithms())}.")
    ] = Tuning.algorithm,
    trials: Annotated[int, typer.Option(help="Sets of values to try.")] = Tuning.trials,
    seeds: Annotated[int, typer.Option(help="Runs of each set on each instance.")] = Tuning.seeds,
    test_seeds: Annotated[
        int, typer.Option(help="Fresh seeds on which the winner meets the defaults.")
    ] = Tuning.test_seeds,
    time_limit: Annotated[float, typer.Option(help="Seconds for each run.")] = Tuning.time_limit,
    target: Annotated[int | None, typer.Option(help="The cost that counts as success.")] = None,
    seed: Annotated[int, typer.Option(help="The first seed, and Optuna's.")] = Tuning.seed,
    jobs: files.Jobs = 1,
    output: Annotated[
        Path, typer.Option("--output", "-o", help="For `solve --tuned` and the run form.")
    ] = Path("tuned.json"),
    as_json: files.Json = False,
) -> None:
    """Search the ants' parameters with Optuna, and judge the best on seeds that it never saw.

    Ctrl-C ends the search and judges the best so far.
    """
    if not find_spec("optuna"):
        raise CommandError("tuning needs Optuna: in carseq's environment, run `pip install optuna`")
    files.check_writable(output, *paths, *reader.paths)
    instances = reader.all_instances(paths)
    tuning = Tuning(instances, algorithm, trials, seeds, test_seeds, time_limit, target, seed, jobs)
    tried = _search(tuning)
    if not tried:
        raise CommandError("stopped before any values had been tried")
    tuned = min(tried, key=lambda candidate: candidate[1])[0]
    outcomes = _judge(tuning, tuned)
    results = Results([instance.name for instance in instances], ["defaults", "tuned"], outcomes)
    # Equal values differ only by the clock's noise.
    verdict = "unclear" if tuned == tuning.defaults else tuning.verdict(outcomes)
    saved = {
        "algorithm": algorithm,
        "parameters": tuned,
        "report": {
            "defaults": tuning.defaults,
            "trials": len(tried),
            "time_limit": time_limit,
            "tuning_seeds": list(tuning.tuning_seeds),
            "test_seeds": list(tuning.judging_seeds),
            "verdict": verdict,
            "results": reports.to_dict(results)["results"],
        },
    }
    with files.saving_first({output: (json.dumps(saved, indent=2) + "\n").encode}):
        if as_json:
            files.print_json(saved)
        else:
            typer.echo(f"{'':10}{'default':>10}{'tuned':>10}")
            for name, value in tuned.items():
                typer.echo(f"{name:10}{tuning.defaults[name]:>10g}{value:>10g}")
            first, last = tuning.judging_seeds[0], tuning.judging_seeds[-1]
            typer.echo(f"\nOn seeds {first} to {last}, which the search did not use:")
            typer.echo(f"{results_table(results)}\n\n{_VERDICTS[verdict]}")
    if not as_json:
        typer.echo(f"Saved {output}. Load it in the run form, or with `carseq solve --tuned`.")


def _search(tuning: Tuning) -> list[tuple[dict[str, float], float]]:
    tried = []
    with progress_bar("Trying the defaults") as show, suppress(KeyboardInterrupt):

        def on_candidate(candidate: dict[str, float], penalty: float) -> None:
            tried.append((candidate, penalty))
            show(len(tried) / tuning.trials, f"{len(tried)} of {tuning.trials} sets of values")

        tuning.search(on_candidate)
    return tried


def _judge(tuning: Tuning, tuned: dict[str, float]) -> list[Outcome]:
    outcomes, total = [], 2 * tuning.test_seeds * len(tuning.instances)
    with progress_bar("Judging on fresh seeds") as show, suppress(KeyboardInterrupt):

        def on_outcome(outcome: Outcome) -> None:
            outcomes.append(outcome)
            show(len(outcomes) / total, "Judging on fresh seeds")

        tuning.judge(tuned, on_outcome)
    return outcomes
