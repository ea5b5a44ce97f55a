"""`carseq replan`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from carseqweb.cli import files, searching
from solver import solving
from solver.formats.sequences import read_sequence
from solver.replanning import Cars, changes
from solver.settings import DEFAULT_SECONDS, Settings
from solver.wording import counted, listed

MOST_LISTED = 50


@files.with_reading_flags
def replan(
    reader: files.Reader,
    file: Annotated[Path, typer.Argument(help="The changed order list.")],
    previous: Annotated[
        Path, typer.Argument(help="The earlier plan: any sequence or export that `check` takes.")
    ],
    keep: Annotated[int, typer.Option(help="The first N cars of the earlier plan stay put.")] = 0,
    max_moved: Annotated[
        int | None,
        typer.Option(help="The most cars that may leave their relative order. Default: 5%."),
    ] = None,
    time_limit: Annotated[
        float | None, typer.Option(help=f"Seconds of search. Default: {DEFAULT_SECONDS:g}.")
    ] = None,
    threads: searching.Threads = None,
    seed: searching.Seed = None,
    output: searching.Output = None,
    format: searching.Format = None,
    name: files.Name = None,
    as_json: files.Json = False,
) -> None:
    """Carry an earlier plan over to a changed list, and say what moved.

    Cars are matched by identifier. Those that are gone drop out, and new ones are fitted in.
    """
    instance = reader.instance(file, name)
    report = searching.Report(instance, output, format, file, *reader.paths)
    earlier = read_sequence(instance, previous, is_earlier=True)
    given = searching.search_settings(
        reader.plant, time_limit=time_limit, threads=threads, seed=seed
    )
    warnings = files.warn(*instance.warnings, *earlier.warnings)
    with searching.showing_progress(Settings(**given)) as on_progress:
        result = solving.replan(
            instance, earlier.sequence, keep, max_moved, **given, on_progress=on_progress
        )
    changed = _changes(earlier.sequence, result.sequence)
    report.give(result, as_json, {"warnings": warnings, "changes": changed}, _lines(changed))


def _changes(previous: Cars, sequence: Cars) -> dict[str, list[dict[str, Any]]]:
    found = changes(previous, sequence)
    return {
        "moved": [{"car": sequence[b], "from": a + 1, "to": b + 1} for a, b in found.moved],
        "added": [{"car": sequence[b], "to": b + 1} for b in found.added],
        "removed": [{"car": previous[a], "from": a + 1} for a in found.removed],
    }


def _lines(changed: dict[str, list[dict[str, Any]]]) -> list[str]:
    forms = {
        "moved": "{car} from {from} to {to}",
        "added": "{car} at {to}",
        "removed": "{car} from {from}",
    }
    return [
        f"{counted(len(cars), 'car')} {what}{': ' if cars else ''}"
        f"{listed([forms[what].format_map(car) for car in cars], MOST_LISTED)}."
        for what, cars in changed.items()
    ]
