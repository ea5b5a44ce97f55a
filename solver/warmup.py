"""Compiles kernels ahead of their first use."""

from importlib import import_module

from solver.instance import Instance
from solver.settings import Settings
from solver.solving import Solving


def compile_for(instance: Instance, settings: Settings) -> None:
    """Compile what this run needs in order to start and to be drawn."""
    with Solving(instance, settings):
        pass


def warm_up() -> None:
    """Put every kernel in the cache, at low priority. A run that waits for one goes first."""
    from solver.kernels.compiling.cache import SOURCES
    from solver.kernels.compiling.kernels import KERNELS, compile_kernels

    for path in sorted(SOURCES.rglob("[!_]*.py"), reverse=True):
        import_module(
            ".".join(("solver.kernels", *path.relative_to(SOURCES).with_suffix("").parts))
        )
    compile_kernels(*KERNELS.values(), in_background=True)
