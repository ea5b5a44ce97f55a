"""The words that tell one run from another: whatever it does not leave at the default."""

from collections.abc import Mapping
from typing import Any

from solver.algorithms import ALGORITHMS

# What a race gives its runs in place of no cycle budget.
_UNLIMITED_CYCLES = 10**12


def default_title(algorithm: str, parameters: Mapping[str, Any], instance: str) -> str:
    """Such as "aco-t2 (alpha2 = 4) on Monday"."""
    changes = changed_parameters(algorithm, parameters)
    return f"{algorithm} ({changes}) on {instance}" if changes else f"{algorithm} on {instance}"


def changed_parameters(algorithm: str, given: Mapping[str, Any]) -> str:
    """Such as "alpha1 = 4, ants = 10"."""
    if not given or algorithm not in ALGORITHMS:
        return ""
    return ", ".join(
        f"{info.name} = {info.kind(float(given[info.name])):.10g}"
        for info in ALGORITHMS[algorithm].parameters.describe()
        if float(given.get(info.name, info.default)) != info.default
    )


def changed_settings(settings: Mapping[str, Any]) -> str:
    """Such as "at most 2 s, 4 threads". The seed and the parameters are not among them."""
    seconds, cycles, target, threads, keep = (
        settings[name] for name in ("time_limit", "max_cycles", "target", "threads", "keep")
    )
    parts = [
        seconds and f"at most {seconds:,.10g} s",
        cycles and cycles < _UNLIMITED_CYCLES and f"at most {cycles:,} cycle{'s' * (cycles > 1)}",
        target is not None and f"target {target:,}",
        threads > 1 and f"{threads} threads",
        keep and f"first {keep:,} kept",
        settings.get("max_moved") is not None and f"at most {settings['max_moved']:,} moved",
    ]
    return ", ".join(str(part) for part in parts if part)
