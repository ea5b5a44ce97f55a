"""Flags and help for every algorithm's parameters, derived from the registry."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import typer

from carseqweb.cli.errors import flag_for
from solver.algorithms import ALGORITHMS
from solver.parameters import ParameterInfo

Command = TypeVar("Command", bound=Callable[..., Any])

ALGORITHM_HELP = "\n\n".join(f"{name}: {entry.summary}" for name, entry in ALGORITHMS.items())


def _flag(name: str, users: dict[str, ParameterInfo]) -> inspect.Parameter:
    by_default: dict[float, list[str]] = {}
    for algorithm, info in users.items():
        by_default.setdefault(info.default, []).append(algorithm)
    defaults = "; ".join(f"{value:g} in {', '.join(names)}" for value, names in by_default.items())
    option = typer.Option(
        flag_for(name),
        metavar="N",
        help=f"{next(iter(users.values())).help} Default: {defaults}.",
        rich_help_panel="Algorithm parameters",
    )
    # Taken as text: the algorithm's own parameters check the value and word the error.
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[str | None, option]
    )


def with_parameter_flags(command: Command) -> Command:
    """Replace a command's `**parameters` with a flag for each parameter of any algorithm."""
    users: dict[str, dict[str, ParameterInfo]] = {}
    for algorithm in ALGORITHMS.values():
        for info in algorithm.parameters.describe():
            users.setdefault(info.name, {})[algorithm.name] = info
    signature = inspect.signature(command)
    fixed = [p for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]
    flags = [_flag(name, algorithms) for name, algorithms in users.items()]
    command.__signature__ = signature.replace(parameters=fixed + flags)  # type: ignore[attr-defined]
    command.__annotations__ |= {flag.name: flag.annotation for flag in flags}
    return command
