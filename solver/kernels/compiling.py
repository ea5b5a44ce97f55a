"""The decorators that compile kernels, and where the compiled code is kept."""

import hashlib
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
import platformdirs
from numba.core.caching import UserProvidedCacheLocator
from numpy.typing import NDArray

# Untyped, since a kernel calls an intrinsic without its first argument, the typing context.
intrinsic: Callable[[Any], Any] = numba.extending.intrinsic
# Numba's type hints leave out its settings and some options of its decorator.
_config: Any = numba.config
_njit: Any = numba.njit

# Kernels allocate nothing, so they can do without reference counts, which cost more than a move.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


@cache
def cache_folder() -> Path | None:
    """A writable folder named after all the kernels' sources, or None if there is none.

    Numba notices an edit only in a kernel's own file, not in the helpers that it inlines.
    """
    sources = hashlib.sha256(f"{numba.__version__} {_config.BOUNDSCHECK}".encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        sources.update(path.read_bytes())
    root = Path(_config.CACHE_DIR or platformdirs.user_cache_dir("carseq"))
    folder = root / f"kernels-{sources.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


class CacheLocator(UserProvidedCacheLocator):
    """Keeps kernels in `cache_folder`, so that every copy of the same sources shares them."""

    def __init__(self, function: Any, file: str) -> None:
        super().__init__(function, file)
        self._cache_path = str(Path(cache_folder() or "", Path(file).parent.name))

    @classmethod
    def from_function(cls, function: Any, file: str) -> "CacheLocator":
        return cls(function, file)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls. It releases the GIL."""
    users_locators = _config.CACHE_LOCATOR_CLASSES
    _config.CACHE_LOCATOR_CLASSES = f"{__name__}.CacheLocator"
    try:
        return _njit(cache=cache_folder() is not None, **_OPTIONS)(function)
    finally:
        _config.CACHE_LOCATOR_CLASSES = users_locators


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a helper into each kernel that calls it."""
    return _njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


@inlined
def copy_into(target: NDArray[np.int32], source: NDArray[np.int32]) -> None:
    """Slice assignment, without the temporary copy that it makes in case of overlap."""
    for index in range(len(source)):
        target[index] = source[index]


def load(compiled: Any, *arguments: Any) -> None:
    """Compile or load a kernel for arguments like these, without running it."""
    compiled.compile(tuple(numba.typeof(argument) for argument in arguments))
