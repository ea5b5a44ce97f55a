"""What `solve` and `replan` share: their flags, the progress of the search, and its report."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from carseqweb.cli import files
from carseqweb.cli.errors import CommandError
from carseqweb.cli.progress import progress_bar
from carseqweb.cli.wording import score_lines
from solver.evaluation import Score
from solver.explanation import broken_rules
from solver.formats import Plant
from solver.formats.exports import SEQUENCE_EXPORTS, export_for
from solver.instance import Instance
from solver.outcome import score_in_words
from solver.result import Progress, Result
from solver.settings import Settings

Seed = Annotated[int | None, typer.Option(help="Seed of the random choices. Default: 0.")]
Threads = Annotated[int | None, typer.Option(help="Threads to search on. Default: 1.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", help="Save the sequence, by its extension.")
]
Format = Annotated[
    str | None, typer.Option(help=f"The form of --output: {', '.join(SEQUENCE_EXPORTS)}.")
]

_ENDINGS = {
    "target": "target reached",
    "time_limit": "time limit reached",
    "max_cycles": "cycle budget used up",
    "stopped": "stopped",
}


def search_settings(plant: Plant | None, **flags: Any) -> dict[str, Any]:
    """The flags that were given, and the plant's settings for the others."""
    given = {name: value for name, value in flags.items() if value is not None}
    return {**(plant.search if plant else {}), **given}


@contextmanager
def showing_progress(settings: Settings) -> Iterator[Callable[[Progress], None]]:
    seconds, cycles = settings.time_budget, settings.cycle_budget
    with progress_bar("Loading the solver") as show:

        def on_progress(progress: Progress) -> None:
            share = max(
                progress.seconds / seconds if seconds else 0,
                progress.cycles / cycles if cycles else 0,
            )
            bound = f", bound {progress.lower_bound:,}" if progress.lower_bound else ""
            hard = f", hard {progress.hard:,}" if progress.hard else ""
            show(share, f"best {progress.cost:,}{hard}{bound}, cycle {progress.cycles:,}")

        yield on_progress


class Report:
    """Made before the search, so that a bad output is refused before there is a result to lose."""

    def __init__(
        self, instance: Instance, output: Path | None, format: str | None, *inputs: Path
    ) -> None:
        if format and not output:
            raise CommandError("--format: needs --output")
        self._instance, self._output = instance, output
        self._export = export_for(SEQUENCE_EXPORTS, instance, output, format)
        files.check_writable(output, *inputs)

    def give(
        self,
        result: Result,
        as_json: bool,
        fields: Mapping[str, Any],
        lines: Sequence[str] = (),
        before: Score | None = None,
    ) -> None:
        """Save the result, then print it with these further `fields` or `lines`."""
        saved = {self._output: lambda: self._write(result)} if self._output else {}
        with files.saving_first(saved):
            if as_json:
                files.print_json({**result.to_dict(), **fields})
                return
            entries = [str(entry) for entry in result.sequence]
            sequence = (", " if any(" " in entry for entry in entries) else " ").join(entries)
            typer.echo("\n".join([*self._lines(result, before), *lines, sequence]))

    def _write(self, result: Result) -> bytes:
        return self._export.write(self._instance, result.to_dict())

    def _lines(self, result: Result, before: Score | None) -> list[str]:
        instance = self._instance
        if result.status == "optimal":
            verdict = "proved optimal"
        elif result.lower_bound and not instance.day:
            verdict = f"no sequence is below {result.lower_bound:,}, {_ENDINGS[result.status]}"
        else:
            verdict = _ENDINGS[result.status]
        found = score_in_words(instance, result.score, result.certificate)
        soft = (broken_rules(instance, result.order, p, result.objective) for p in ("high", "low"))
        return [
            f"{instance.name}: {found}{';' if instance.day else ','} {verdict}, "
            f"{result.seconds:.2f} s ({result.algorithm}, seed {result.seed})",
            *score_lines(instance, result.score, before),
            *filter(None, [result.explanation]),
            *(sentence for sentences in soft for sentence in sentences),
        ]
