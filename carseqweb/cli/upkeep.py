"""`carseq backup`, `restore` and `prune`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from carseqweb.cli.errors import CommandError
from carseqweb.cli.site import installation


def backup(file: Annotated[Path, typer.Argument(help="The zip file to write.")]) -> None:
    """Save the whole installation in one file. The server may keep running."""
    with _as_command_errors(file):
        from carseqweb.upkeep.backups import back_up

        typer.echo(f"Saved {_contents(back_up(file))} in {file}.")


def restore(file: Annotated[Path, typer.Argument(help="A file from `carseq backup`.")]) -> None:
    """Fill an empty installation from a backup, on SQLite or PostgreSQL."""
    with _as_command_errors(file):
        from carseqweb.upkeep import backups

        typer.echo(f"Restored {_contents(backups.restore(file))}.")


def prune(
    days: Annotated[int, typer.Option(min=0, max=36_500, help="Spare runs that ended since.")],
) -> None:
    """Remove the histories of old runs. Their results and last frames stay."""
    with _as_command_errors():
        from carseqweb.upkeep import pruning

        typer.echo(f"Runs pruned: {pruning.prune(days):,}.")


@contextmanager
def _as_command_errors(file: Path | None = None) -> Iterator[None]:
    with installation():
        from carseqweb.upkeep.backups import BackupError
        from carseqweb.upkeep.database import database_errors_explained

        try:
            with database_errors_explained():
                yield
        except BackupError as error:
            raise CommandError(str(error)) from None
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from None


def _contents(rows: dict[str, int]) -> str:
    names = {"runs.StoredInstance": "instance", "runs.Run": "run", "auth.User": "account"}
    counts = [(rows.get(table, 0), name) for table, name in names.items()]
    return ", ".join(f"{count:,} {name}{'s' * (count != 1)}" for count, name in counts)
