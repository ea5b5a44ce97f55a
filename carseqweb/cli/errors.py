"""Refused input ends any command with one message and exit status 2."""

from typing import Any

import typer
from typer.core import TyperGroup

from solver.errors import InstanceError, SettingError
from solver.formats import MissingRatios


class CommandError(Exception):
    """What a command raises for input that it cannot use."""


def flag_for(field: str) -> str:
    return "--" + field.replace("_", "-")


class ErrorReportingGroup(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except MissingRatios as error:
            message = f'{error}; or pass --ratio "{error.options[0]}=2/5" and so on'
        except (InstanceError, CommandError) as error:
            message = str(error)
        except SettingError as error:
            message = f"{flag_for(error.field)}: {error.cause}"
        typer.echo(f"carseq: {message}", err=True)
        raise typer.Exit(2)
