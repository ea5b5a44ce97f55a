"""`carseq solve`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from carseqweb.cli import files, searching
from carseqweb.cli.errors import CommandError
from carseqweb.cli.parameter_flags import ALGORITHM_HELP, with_parameter_flags
from solver import solving
from solver.evaluation import evaluate
from solver.formats.json_data import json_object
from solver.formats.reading import file_bytes
from solver.formats.sequences import read_sequence
from solver.formats.source import Source, located
from solver.settings import DEFAULT_SECONDS, Settings


@with_parameter_flags
@files.with_reading_flags
def solve(
    reader: files.Reader,
    file: files.File,
    algorithm: Annotated[
        str | None, typer.Option(help=f"Default: {Settings.algorithm}.\n\n{ALGORITHM_HELP}")
    ] = None,
    seed: searching.Seed = None,
    time_limit: Annotated[
        float | None,
        typer.Option(help=f"Seconds of search. Default: {DEFAULT_SECONDS:g}, or the cycle budget."),
    ] = None,
    threads: searching.Threads = None,
    max_cycles: Annotated[int | None, typer.Option(help="Stop after this many cycles.")] = None,
    target: Annotated[int | None, typer.Option(help="Stop at this cost.")] = None,
    objective: files.Objective = None,
    start: Annotated[
        Path | None, typer.Option(help="A sequence to continue from, in any form `check` takes.")
    ] = None,
    keep: Annotated[int, typer.Option(help="The first N cars of --start stay put.")] = 0,
    tuned: Annotated[
        Path | None, typer.Option(help="Take the algorithm and parameters from `carseq tune`.")
    ] = None,
    output: searching.Output = None,
    format: searching.Format = None,
    name: files.Name = None,
    as_json: files.Json = False,
    **flags: Any,
) -> None:
    """Sequence an instance's cars. Ctrl-C stops the search and keeps the best so far."""
    instance = reader.instance(file, name)
    report = searching.Report(instance, output, format, file, *reader.paths)
    tuned_algorithm, parameters = _tuned(tuned) if tuned else (Settings.algorithm, {})
    saved = read_sequence(instance, start) if start else None
    given = searching.search_settings(
        reader.plant,
        algorithm=algorithm or tuned_algorithm,
        seed=seed,
        time_limit=time_limit,
        threads=threads,
        max_cycles=max_cycles,
        target=target,
        objective=objective,
        parameters=parameters | {flag: value for flag, value in flags.items() if value is not None},
        start=saved and saved.sequence,
        keep=keep,
    )
    settings = Settings(**given)
    settings.check(instance)
    warnings = files.warn(*instance.warnings, *(saved.warnings if saved else ()))
    with searching.showing_progress(settings) as on_progress:
        result = solving.solve(instance, **given, on_progress=on_progress)
    before = evaluate(instance, instance.given_order) if instance.given_order else None
    report.give(result, as_json, {"warnings": warnings}, before=before)


def _tuned(path: Path) -> tuple[str, dict[str, Any]]:
    with located(path.name):
        saved = json_object(Source(path.name, file_bytes(path)).text)
    algorithm, parameters = saved.get("algorithm"), saved.get("parameters")
    if not (isinstance(algorithm, str) and isinstance(parameters, dict)):
        raise CommandError(f'{path.name}: expected the keys "algorithm" and "parameters"')
    return algorithm, parameters
