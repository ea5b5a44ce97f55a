"""Every connection is an open file, and macOS starts a process with a limit of only 256."""

import logging
import sys
from contextlib import suppress

# macOS calls its hard limit infinite, yet refuses more than a number that varies by version.
LIMITS_TO_TRY = (65_536, 10_240, 4_096, 1_024)

logger = logging.getLogger(__name__)


def raise_open_file_limit() -> None:
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    for wanted in LIMITS_TO_TRY:
        limit = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        if soft != resource.RLIM_INFINITY and soft < limit:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (limit, hard))
                soft = limit
    if soft != resource.RLIM_INFINITY and soft < LIMITS_TO_TRY[-1]:
        logger.warning("Only %d files may be open, too few for a class. Raise `ulimit -Hn`.", soft)
