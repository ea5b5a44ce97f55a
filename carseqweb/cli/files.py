"""The flags and the file handling that commands share."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from carseqweb.cli.errors import CommandError
from solver.formats import read_files
from solver.formats.reading import files_at
from solver.instance import Instance

if TYPE_CHECKING:
    from solver.formats.exports import Export

File = Annotated[Path, typer.Argument(help="An instance in any format: a file, a folder or a zip.")]
Files = Annotated[list[Path], typer.Argument(help="Instances: files, folders or zips.")]
Name = Annotated[
    str | None, typer.Option("--instance", help="Which instance, where the file holds several.")
]
Ratios = Annotated[
    list[str] | None,
    typer.Option("--ratio", metavar="NAME=P/Q", help="A ratio for an order list. Repeatable."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Jobs = Annotated[int, typer.Option(min=1, max=256, help="Runs at a time: at most one per core.")]
Objective = Annotated[
    str | None,
    typer.Option(help="Count overloaded `windows` (the default) or the cars in `excess`."),
]


def ratio_mapping(ratios: list[str] | None) -> dict[str, str]:
    for ratio in ratios or []:
        if "=" not in ratio:
            raise CommandError(f"--ratio: expected NAME=P/Q, such as Sunroof=2/5, not {ratio!r}")
    return dict(ratio.rsplit("=", 1) for ratio in ratios or [])


def all_instances(paths: list[Path]) -> list[Instance]:
    """What the paths hold. A path with nothing usable is refused; other problems are warnings."""
    instances = []
    for path in paths:
        reading = read_files(files_at(path))
        if not reading.instances:
            reading.one()
        for problem in reading.problems:
            typer.echo(f"Left out: {problem}", err=True)
        instances += reading.instances
    return instances


def print_json(value: Any) -> None:
    typer.echo(json.dumps(value))


def export_for(
    exports: dict[str, "Export"], instance: Instance, path: Path | None, key: str | None
) -> "Export":
    """The export named by `--format`, else by the extension. A day's text is the challenge's."""
    offered = {name: export for name, export in exports.items() if export.applies(instance)}
    if key is None:
        extension = path.suffix[1:].lower() if path else ""
        if extension in ("txt", "sol", "") and "roadef" in offered:
            return offered["roadef"]
        return offered.get(extension, offered["txt"])
    if key not in offered:
        raise CommandError(
            f"--format: for this instance it is one of {', '.join(offered)}, not {key!r}"
        )
    return offered[key]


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
