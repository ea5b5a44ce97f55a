"""The registry of algorithms."""

from solver.algorithms import ants, auto, hybrid, idwalk, pv
from solver.errors import SettingError
from solver.search import Algorithm

ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        auto.AUTO,
        ants.ACO_T1_T2,
        ants.ACO_T1,
        ants.ACO_T2,
        ants.GREEDY,
        hybrid.ACO_LS,
        pv.PV,
        idwalk.IDWALK,
    )
}


def algorithm_named(name: str) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise SettingError("algorithm", f"must be one of {', '.join(ALGORITHMS)}, not {name!r}")
    return ALGORITHMS[name]
