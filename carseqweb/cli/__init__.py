"""The `carseq` command. A command that needs Django sets it up itself, when it runs."""

import atexit
import gc
import os

import typer

from carseqweb.cli.group import Group
from carseqweb.core.console import escape_unprintable

app = typer.Typer(
    cls=Group,
    callback=lambda: None,  # Without one, Typer takes an app with no registered commands for empty.
    help="Sequence cars on an assembly line with ant colonies, local search and proofs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def main() -> None:
    # Each saves a tenth of a short command: no search uses BLAS's threads, and the last
    # collection of garbage would only visit every imported object.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    atexit.register(gc.freeze)
    escape_unprintable()
    app(prog_name="carseq")
