"""How large an input may be. `CARSEQ_MAX_<NAME>` in the environment overrides a default."""

import os

from solver.errors import InstanceError

DEFAULTS = {
    "cars": 50_000,
    "classes": 5_000,
    "options": 64,
    "window": 1_000,
    "rules": 200,
    "condition_length": 500,
    "upload_bytes": 20 * 2**20,
    "unpacked_bytes": 100 * 2**20,
    "files": 1_000,
}

# The kernels hold a car's options in one 64-bit word, and a window's load in 16 bits.
CEILINGS = {"options": 64, "window": 4_000}
_SIZES = {"window": "a window of {:,}", "condition_length": "a text of {:,} characters"}


def limit(name: str) -> int:
    variable = f"CARSEQ_MAX_{name.upper()}"
    text = os.environ.get(variable, str(DEFAULTS[name]))
    if not text.isdecimal() or int(text) < 1:
        raise ValueError(f"{variable} must be a whole number above 0, not {text!r}")
    if name in CEILINGS and int(text) > CEILINGS[name]:
        raise ValueError(f"{variable} can be at most {CEILINGS[name]:,}")
    return int(text)


def check_limit(name: str, size: int, *, line: int | None = None) -> None:
    """Refuse a size past its limit. Call it before allocating anything of that size."""
    if size > limit(name):
        what = _SIZES.get(name, "{:,} " + name.replace("_", " ")).format(size)
        raise InstanceError(f"{what} is past the limit of {limit(name):,}", line=line)
