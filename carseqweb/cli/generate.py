"""`carseq generate`."""

from pathlib import Path
from typing import Annotated

import typer

from carseqweb.cli import files
from carseqweb.cli.errors import CommandError
from solver import generator
from solver.formats.exports import INSTANCE_EXPORTS, SEQUENCE_EXPORTS, export_for
from solver.formats.ratios import parse_ratio


def generate(
    cars: Annotated[int, typer.Option(help="Cars to sequence.")] = 100,
    options: Annotated[int, typer.Option(help="Options, each with its station.")] = 5,
    classes: Annotated[
        int | None, typer.Option(help="Different kinds of car. Default: up to 4 per option.")
    ] = None,
    utilisation: Annotated[float, typer.Option(help="Of every station: 0.9 is 90%.")] = 0.9,
    planted: Annotated[bool, typer.Option("--planted", help="Plant a perfect sequence.")] = False,
    seed: Annotated[int, typer.Option(help="Seed of the random choices.")] = 0,
    ratios: Annotated[
        list[str] | None, typer.Option("--ratio", metavar="P/Q", help="Once for each option.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Save as .txt, .csv or .xlsx. Default: print."),
    ] = None,
    solution: Annotated[Path | None, typer.Option(help="Save the planted sequence.")] = None,
) -> None:
    """Make a random instance."""
    if solution and not planted:
        raise CommandError("--solution: needs --planted")
    for path in (output, solution):
        files.check_writable(path)
    made = generator.generate(
        cars,
        options,
        classes,
        utilisation,
        planted=planted,
        seed=seed,
        ratios=[_ratio(text) for text in ratios or []],
    )
    data = export_for(INSTANCE_EXPORTS, made.instance, output, None).write(made.instance)
    if solution and made.planted:
        result = {"sequence": made.instance.sequence_of(made.planted)}
        files.save(solution, SEQUENCE_EXPORTS["txt"].write(made.instance, result))
    if output:
        files.save(output, data)
    else:
        typer.echo(data, nl=False)


def _ratio(text: str) -> tuple[int, int]:
    ratio = parse_ratio(text)
    if ratio is None:
        raise CommandError(f"--ratio: expected P/Q, such as 2/5, not {text!r}")
    return ratio
