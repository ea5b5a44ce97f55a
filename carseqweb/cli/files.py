"""The flags and the file handling that commands share."""

import inspect
import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from carseqweb.cli.errors import CommandError
from solver.formats import Reading, reading_of
from solver.formats.arguments import plant_from
from solver.formats.choices import SINGLE_ROLES
from solver.formats.source import located
from solver.instance import Instance

File = Annotated[Path, typer.Argument(help="An instance in any format: a file, a folder or a zip.")]
Files = Annotated[list[Path], typer.Argument(help="Instances: files, folders or zips.")]
Name = Annotated[
    str | None, typer.Option("--instance", help="Which instance, where the file holds several.")
]
Ratios = Annotated[
    list[str] | None,
    typer.Option("--ratio", metavar="NAME=P/Q", help="A ratio for an order list. Repeatable."),
]
Rules = Annotated[
    Path | None, typer.Option(help="A table of the plant's rules: CSV, a workbook or JSON.")
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="ROLE=HEADING",
        help=f"The column with a role ({', '.join(SINGLE_ROLES)}), or none. Repeatable.",
    ),
]
PlantFile = Annotated[
    Path | None, typer.Option(help="A saved plant's file: its roles, rules and settings.")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Jobs = Annotated[int, typer.Option(min=1, max=256, help="Runs at a time: at most one per core.")]
Objective = Annotated[
    str | None,
    typer.Option(help="Count overloaded `windows` (the default) or the cars in `excess`."),
]


class Reader:
    """Reads files as the flags say. `paths` are the files that the flags name."""

    def __init__(
        self,
        ratios: Ratios = None,
        rules: Rules = None,
        columns: Columns = None,
        plant: PlantFile = None,
    ) -> None:
        self.plant = plant_from(plant)
        self.paths = [path for path in (rules, plant) if path]
        self._rules = rules
        self._ratios = _ratio_mapping(ratios or [])
        self._columns = _column_mapping(columns or [])

    def reading(self, path: Path) -> Reading:
        return reading_of(path, self._rules, self._columns, ratios=self._ratios, plant=self.plant)

    def instance(self, path: Path, name: str | None) -> Instance:
        with located(path.name):
            return self.reading(path).one(name)

    def all_instances(self, paths: list[Path]) -> list[Instance]:
        """A path with nothing usable is refused; other problems are warnings."""
        instances = []
        for path in paths:
            reading = self.reading(path)
            if not reading.instances:
                reading.one()
            for problem in reading.problems:
                typer.echo(f"Left out: {problem}", err=True)
            warn(*(f"{i.name}: {text}" for i in reading.instances for text in i.warnings))
            instances += reading.instances
        return instances


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter, a `Reader`, with the flags that make one."""
    flags = inspect.signature(Reader).parameters

    @wraps(command)
    def with_reader(**given: Any) -> None:
        command(Reader(**{name: given.pop(name) for name in flags}), **given)

    _, *own = inspect.signature(command).parameters.values()
    parameters = sorted([*own, *flags.values()], key=lambda parameter: parameter.kind)
    with_reader.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_reader.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_reader


def _ratio_mapping(ratios: list[str]) -> dict[str, str]:
    for ratio in ratios:
        if "=" not in ratio:
            raise CommandError(f"--ratio: expected NAME=P/Q, such as Sunroof=2/5, not {ratio!r}")
    return dict(ratio.rsplit("=", 1) for ratio in ratios)


def _column_mapping(columns: list[str]) -> dict[str, str | None]:
    headings: dict[str, str | None] = {}
    for column in columns:
        role, sign, heading = map(str.strip, column.partition("="))
        if not sign:
            raise CommandError(f"--column: expected ROLE=HEADING, as colour=Lack, not {column!r}")
        if role in headings:
            raise CommandError(f"--column: {role} is given twice")
        headings[role] = None if heading.lower() in ("", "none") else heading
    return headings


def warn(*warnings: str) -> list[str]:
    for warning in warnings:
        typer.echo(f"Warning: {warning}", err=True)
    return list(warnings)


def print_json(value: Any) -> None:
    typer.echo(json.dumps(value))


def check_writable(path: Path | None, *inputs: Path) -> None:
    """Refuse a bad output path before the work, so that no result is lost to it."""
    if path is None:
        return
    if any(path.resolve() == source.resolve() for source in inputs):
        raise CommandError(f"{path} is the input: choose another file to write")
    if not path.parent.is_dir():
        raise CommandError(f"cannot write {path}: there is no folder {path.parent}")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise CommandError(f"cannot write {path}: it is a folder, or is protected")


def save(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror}") from None


@contextmanager
def saving_first(contents: Mapping[Path, Callable[[], bytes]]) -> Iterator[None]:
    """Save these files, then let the caller print. A failure of one loses none of the others."""
    failure = None
    for path, content in contents.items():
        try:
            save(path, content())
        except Exception as error:
            failure = failure or error
    yield
    if failure:
        raise failure
