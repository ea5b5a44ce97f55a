"""`@kernel`: a compiled function that Python calls. It is compiled when it is first needed."""

import pickle
import time
from collections.abc import Callable
from contextlib import suppress
from functools import update_wrapper
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numba
import numpy as np
from numba.core import compiler, registry, serialize
from numba.core.compiler_lock import global_compiler_lock

from solver import compile_progress
from solver.compile_progress import CompileClock, Compiling
from solver.kernels.compiling import cache
from solver.kernels.compiling.pipeline import TARGET, compile_kernel, let_kernels_call
from solver.kernels.compiling.signatures import argument_types, mismatches
from solver.kernels.compiling.workers import Workers

P = ParamSpec("P")
R = TypeVar("R")
REPORT_SECONDS = 0.1

KERNELS: dict[str, "Kernel"] = {}


class Kernel(Generic[P, R]):
    def __init__(self, function: Callable[P, R]) -> None:
        update_wrapper(self, function)
        self.name = f"{function.__module__}.{function.__name__}"
        self._file_name = f"{self.name.removeprefix('solver.kernels.')}.bin"
        self._function = function
        self._dispatcher: Any = None
        self._types: tuple[Any, ...] = ()
        # The cache's key covers only these, so any other kernel is compiled in every process.
        self._is_cacheable = self.name.startswith("solver.kernels.")
        if self._is_cacheable:
            KERNELS[self.name] = self
        let_kernels_call(self, function, inline=False)

    def __call__(self, *arguments: P.args, **named: P.kwargs) -> R:
        if self._dispatcher is None:
            if not self._function.__annotations__:
                self._types = tuple(map(numba.typeof, arguments))
            compile_kernels(self)
        try:
            return self._dispatcher(*arguments, **named)
        except TypeError as error:
            declared = zip(argument_types(self._function).items(), arguments, strict=False)
            causes = [text for pair, value in declared for text in mismatches(*pair, value)]
            raise TypeError(f"{self.name}: {'; '.join(causes) or error}") from None

    @property
    def is_loaded(self) -> bool:
        return self._dispatcher is not None

    @property
    def file(self) -> Path | None:
        """Where it is written."""
        folder = cache.writable_folder() if self._is_cacheable else None
        return folder and folder / self._file_name

    def cached_code(self) -> bytes | None:
        if not self._is_cacheable:
            return None
        code = cache.read(cache.users_folder() / self._file_name)
        return code or (cache.read(self.file) if self.file else None)

    def load(self) -> bool:
        """Take the kernel from the cache, if it is there."""
        with global_compiler_lock:
            if not self.is_loaded and (code := self.cached_code()):
                TARGET.target_context.refresh()
                self._use(
                    compiler.CompileResult._rebuild(TARGET.target_context, *pickle.loads(code))
                )
        return self.is_loaded

    def compile(self, file: Path | None) -> None:
        """Compile in this process, and keep the result in a file if that can be written."""
        with global_compiler_lock:
            if not self.is_loaded:
                arguments = self._types or tuple(argument_types(self._function).values())
                result = compile_kernel(self._function, arguments)
                self._use(result)
                if file:
                    with suppress(OSError):
                        cache.write(file, serialize.dumps(result._reduce()))

    def _use(self, result: Any) -> None:
        dispatcher = registry.CPUDispatcher(self._function)
        dispatcher.add_overload(result)
        dispatcher.disable_compile()
        # Numba imports `numpy.ma` for its first array. That must not be on a search's clock.
        numba.typeof(np.empty(0))
        self._dispatcher = dispatcher


def kernel(function: Callable[P, R]) -> Kernel[P, R]:
    """Its annotations give its only signature (see `signatures`). Other kernels may call it too.

    A test's kernel may have none, and takes the types of its first call.
    """
    return Kernel(function)


def compile_kernels(*kernels: Kernel, in_background: bool = False) -> None:
    """Make kernels ready to call, compiling them side by side. Name the largest first.

    In the background they only go into the cache, and work that a run waits for goes ahead.
    """
    if all(each.is_loaded for each in kernels):
        return
    clock = compile_progress.clock.get() or CompileClock()
    with clock.lock:
        began = time.perf_counter()
        try:
            _wait_for(
                [each for each in dict.fromkeys(kernels) if not each.is_loaded], in_background
            )
        finally:
            clock.seconds += time.perf_counter() - began


def _wait_for(kernels: list[Kernel], in_background: bool) -> None:
    began, callback = time.perf_counter(), compile_progress.reporter.get()

    def is_ready(each: Kernel) -> bool:
        return bool(each.cached_code()) if in_background else each.load()

    def report(done: int) -> None:
        if callback:
            callback(Compiling(done, len(missing), time.perf_counter() - began))

    missing = [each for each in kernels if not is_ready(each)]
    if not missing:
        return
    report(0)
    files = {each.name: each.file for each in missing if each.file}
    with Workers(files, in_background) as workers:
        while not workers.wait(REPORT_SECONDS):
            report(min(sum(file.exists() for file in files.values()), len(missing) - 1))
    for each in missing:
        if not is_ready(each):
            # No worker could do it. If the kernel is at fault, this raises Numba's own error.
            each.compile(each.file)
    report(len(missing))
