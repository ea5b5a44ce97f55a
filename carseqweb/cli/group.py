"""Finds a command, importing only its own module, and reports its errors."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from carseqweb.cli.errors import CommandError, flag_for
from carseqweb.core.console import spell_out_symbols
from solver.errors import InstanceError, SettingError

# A command is the function of that name in this module of carseqweb.cli.
MODULES = {
    "solve": "solve",
    "replan": "replan",
    "check": "check",
    "info": "info",
    "generate": "generate",
    "experiment": "experiment",
    "tune": "tune",
    "serve": "serving",
    "worker": "serving",
    "cluster": "cluster",
    "backup": "upkeep",
    "restore": "upkeep",
    "prune": "upkeep",
    "manage": "serving",
}
_HOW_TO_ANSWER = {
    "ratios": '; or pass --ratio "{}=2/5" and so on',
    "role": '; to give a role, pass --column "ROLE={}"',
    "rule": "; to give rules, pass --rules FILE",
    "marks": ', in a row above the header such as "Yes marks,{},MARK"',
}
PASS_THROUGH = {"allow_extra_args": True, "ignore_unknown_options": True, "help_option_names": []}


class Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        spell_out_symbols()
        super().format_help(ctx, formatter)


class LazyCommands(Mapping[str, Any]):
    def __getitem__(self, name: str) -> Any:
        function = getattr(import_module(f"carseqweb.cli.{MODULES[name]}"), name)
        app = typer.Typer(add_completion=False)
        context = PASS_THROUGH if name == "manage" else None
        app.command(cls=Command, context_settings=context)(function)
        return typer.main.get_command(app)

    def __iter__(self) -> Iterator[str]:
        return iter(MODULES)

    def __len__(self) -> int:
        return len(MODULES)


class Group(TyperGroup):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.commands: Any = LazyCommands()

    def format_help(self, ctx: Any, formatter: Any) -> None:
        spell_out_symbols()
        super().format_help(ctx, formatter)

    def invoke(self, ctx: Any) -> Any:
        """Refused input ends any command with one message and exit status 2."""
        from solver.formats import Question  # Loads NumPy, so not before `main` has run.

        try:
            return super().invoke(ctx)
        except Question as error:
            message = f"{error}{_HOW_TO_ANSWER[error.kind].format(*error.columns)}"
        except (InstanceError, CommandError) as error:
            message = str(error)
        except SettingError as error:
            message = f"{flag_for(error.field)}: {error.cause}"
        typer.echo(f"carseq: {message}", err=True)
        raise typer.Exit(2)
