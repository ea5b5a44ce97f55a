"""`carseq solve`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from carseqweb.cli import files
from carseqweb.cli.errors import CommandError
from carseqweb.cli.parameter_flags import ALGORITHM_HELP, with_parameter_flags
from carseqweb.cli.progress import progress_bar
from carseqweb.cli.wording import cost_in_words, score_lines
from solver import solving
from solver.evaluation import evaluate
from solver.formats import read
from solver.formats.exports import SEQUENCE_EXPORTS
from solver.formats.json_data import json_object
from solver.formats.reading import file_bytes
from solver.formats.sequences import read_sequence
from solver.formats.source import Source, located
from solver.instance import Instance
from solver.result import Progress, Result
from solver.settings import DEFAULT_SECONDS, Settings

_ENDINGS = {
    "target": "target reached",
    "time_limit": "time limit reached",
    "max_cycles": "cycle budget used up",
    "stopped": "stopped",
}


@with_parameter_flags
def solve(
    file: files.File,
    algorithm: Annotated[
        str | None, typer.Option(help=f"Default: {Settings.algorithm}.\n\n{ALGORITHM_HELP}")
    ] = None,
    seed: Annotated[int, typer.Option(help="Seed of the random choices.")] = 0,
    time_limit: Annotated[
        float | None,
        typer.Option(help=f"Seconds of search. Default: {DEFAULT_SECONDS:g}, or the cycle budget."),
    ] = None,
    threads: Annotated[int, typer.Option(help="Threads to search on.")] = 1,
    max_cycles: Annotated[int | None, typer.Option(help="Stop after this many cycles.")] = None,
    target: Annotated[int | None, typer.Option(help="Stop at this cost.")] = None,
    objective: files.Objective = None,
    start: Annotated[
        Path | None, typer.Option(help="A sequence to continue from, in any form `check` takes.")
    ] = None,
    keep: Annotated[int, typer.Option(help="Re-plan: the first N cars of --start stay put.")] = 0,
    tuned: Annotated[
        Path | None, typer.Option(help="Take the algorithm and parameters from `carseq tune`.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Save the sequence, by its extension.")
    ] = None,
    format: Annotated[
        str | None, typer.Option(help=f"The form of --output: {', '.join(SEQUENCE_EXPORTS)}.")
    ] = None,
    name: files.Name = None,
    ratios: files.Ratios = None,
    as_json: files.Json = False,
    **flags: Any,
) -> None:
    """Sequence an instance's cars. Ctrl-C stops the search and keeps the best so far."""
    instance = read(file, name=name, ratios=files.ratio_mapping(ratios))
    if format and not output:
        raise CommandError("--format: needs --output")
    export = files.export_for(SEQUENCE_EXPORTS, instance, output, format)
    files.check_writable(output, file)
    tuned_algorithm, parameters = _tuned(tuned) if tuned else (Settings.algorithm, {})
    settings = Settings(
        algorithm=algorithm or tuned_algorithm,
        seed=seed,
        time_limit=time_limit,
        threads=threads,
        max_cycles=max_cycles,
        target=target,
        objective=objective,
        parameters=parameters | {flag: value for flag, value in flags.items() if value is not None},
        start=read_sequence(instance, start).sequence if start else None,
        keep=keep,
    )
    result = _search(instance, settings)
    contents = {output: lambda: export.write(instance, result.to_dict())} if output else {}
    with files.saving_first(contents):
        if as_json:
            files.print_json(result.to_dict())
        else:
            typer.echo("\n".join(_report(instance, result)))


def _tuned(path: Path) -> tuple[str, dict[str, Any]]:
    with located(path.name):
        saved = json_object(Source(path.name, file_bytes(path)).text)
    algorithm, parameters = saved.get("algorithm"), saved.get("parameters")
    if not (isinstance(algorithm, str) and isinstance(parameters, dict)):
        raise CommandError(f'{path.name}: expected the keys "algorithm" and "parameters"')
    return algorithm, parameters


def _search(instance: Instance, settings: Settings) -> Result:
    seconds, cycles = settings.time_budget, settings.cycle_budget
    with progress_bar("Loading the solver") as show:

        def on_progress(progress: Progress) -> None:
            share = max(
                progress.seconds / seconds if seconds else 0,
                progress.cycles / cycles if cycles else 0,
            )
            bound = f", bound {progress.lower_bound:,}" if progress.lower_bound else ""
            show(share, f"best {progress.cost:,}{bound}, cycle {progress.cycles:,}")

        given = {name: value for name, value in vars(settings).items() if value is not None}
        return solving.solve(instance, **given, on_progress=on_progress)


def _report(instance: Instance, result: Result) -> list[str]:
    if result.status == "optimal":
        verdict = "proved optimal"
    else:
        gap = f"no sequence is below {result.lower_bound:,}, " if result.lower_bound else ""
        verdict = gap + _ENDINGS[result.status]
    before = evaluate(instance, instance.given_order) if instance.given_order else None
    entries = [str(entry) for entry in result.sequence]
    return [
        f"{instance.name}: {cost_in_words(instance, result.cost)}, {verdict}, "
        f"{result.seconds:.2f} s ({result.algorithm}, seed {result.seed})",
        *score_lines(instance, result.score, before),
        *filter(None, [result.explanation]),
        (", " if any(" " in entry for entry in entries) else " ").join(entries),
    ]
