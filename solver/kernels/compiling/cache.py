"""The folder in which compiled kernels are kept, a file for each."""

import atexit
import hashlib
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path

import llvmlite
import numba
import numpy as np
import platformdirs

from solver.kernels.compiling.pipeline import TARGET

SOURCES = Path(__file__).parent.parent


def _key() -> str:
    """A digest of all that machine code depends on, and of no path, so that copies share it."""
    versions = sys.version_info[:2], numba.__version__, llvmlite.__version__, np.__version__
    processor = TARGET.target_context.codegen().magic_tuple()
    settings = [vars(numba.config)[name] for name in ("BOUNDSCHECK", "OPT")]
    digest = hashlib.sha256(repr((versions, processor, settings)).encode())
    for path in sorted(SOURCES.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


# Taken on import: if the sources change later, this process still runs the old ones.
KEY = _key()


@cache
def users_folder() -> Path:
    """Read even where it cannot be written, as in a container that was built with its kernels."""
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("carseq")
    return Path(root, f"kernels-{KEY}").absolute()


@cache
def writable_folder() -> Path | None:
    """The user's folder if it can be written, or else one that ends with this process."""
    folder = users_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return folder
    except OSError:
        pass
    try:
        folder = Path(tempfile.mkdtemp(prefix="carseq-kernels-"))
    except OSError:
        return None
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def write(path: Path, code: bytes) -> None:
    """Other processes see the whole file or none. It ends with its checksum."""
    partial = path.with_suffix(f".{os.urandom(4).hex()}")
    try:
        partial.write_bytes(code + hashlib.sha256(code).digest())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def read(path: Path) -> bytes | None:
    """None if the file is missing or damaged."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    code, checksum = content[:-32], content[-32:]
    return code if hashlib.sha256(code).digest() == checksum else None
