"""A progress bar on a terminal, and nothing at all elsewhere."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from solver.compile_progress import Compiling, reporting_compilation


@contextmanager
def progress_bar(waiting: str) -> Iterator[Callable[[float, str], None]]:
    """Yield a function that takes the share done and a line of text. `waiting` shows until then.

    While the work inside waits for kernels, the bar shows that instead.
    """
    if not sys.stderr.isatty():
        yield lambda share, text: None
        return
    # Rich is slow to import.
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = BarColumn(24), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(waiting, total=None)
        shown = 0.0, waiting

        def show(share: float, text: str) -> None:
            nonlocal shown
            shown = share, text
            bar.update(task, total=1, completed=share, description=text)

        def on_compiling(wait: Compiling) -> None:
            text = f"Compiling, needed only once: {wait.done} of {wait.total} kernels"
            if wait.done < wait.total:
                bar.update(task, total=1, completed=wait.done / wait.total, description=text)
            else:
                show(*shown)

        with reporting_compilation(on_compiling):
            yield show
