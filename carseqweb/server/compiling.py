"""Compiles the kernels before runs ask for them. A run that asks first does not wait for this."""

import gc
import logging
import threading
import time
from functools import cache

from carseqweb.pages.lesson import DEMONSTRATION
from solver.examples import FOLDER
from solver.formats import read
from solver.settings import Settings
from solver.warmup import compile_for, warm_up

# What "Watch the ants learn" on the home page runs.
DEMONSTRATION_ALGORITHM = "aco-t1-t2"

logger = logging.getLogger(__name__)


@cache
def start_compiling() -> None:
    threading.Thread(target=_compile, name="carseq-compile", daemon=True).start()


def _compile() -> None:
    began = time.monotonic()
    try:
        compile_for(read(FOLDER / f"{DEMONSTRATION}.csv"), Settings(DEMONSTRATION_ALGORITHM))
        warm_up()
    except Exception:
        logger.exception("The solver's kernels could not be compiled")
        return
    # Numba's many objects live for good; without this, every full collection stalls on them.
    gc.collect()
    gc.freeze()
    logger.info("The solver is ready after %.1f s", time.monotonic() - began)
