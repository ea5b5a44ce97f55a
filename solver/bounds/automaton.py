"""The smallest automaton that counts one option's violations, car by car."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import Objective

LONGEST_WINDOW = 13


@dataclass(frozen=True)
class Automaton:
    """`following` and `cost` are by state and by whether the next car needs the option."""

    following: NDArray[np.int64]
    cost: NDArray[np.int64]
    empty: int  # The state after a long run of cars without the option.

    def after(self, needs: list[bool]) -> int:
        state = self.empty
        for need in needs:
            state = int(self.following[state, int(need)])
        return state

    def closing(self, window: int) -> NDArray[np.int64]:
        """By state, the cost of the ever shorter windows at the end of a production day."""
        states, cost = np.arange(len(self.cost)), np.zeros(len(self.cost), np.int64)
        for _ in range(window - 1):
            cost += self.cost[states, 0]
            states = self.following[states, 0]
        return cost


@lru_cache(maxsize=256)
def automaton(capacity: int, window: int, objective: Objective) -> Automaton:
    """A state is the last q - 1 cars; those that no future can tell apart are merged."""
    histories = 1 << (window - 1)
    windows = np.arange(2 * histories).reshape(histories, 2)
    excess = np.maximum(np.bitwise_count(windows).astype(np.int64) - capacity, 0)
    cost = excess if objective == "excess" else np.minimum(excess, 1)
    following = windows % histories
    state = output = cost[:, 0] * (window + 1) + cost[:, 1]
    radix = histories + (window + 1) ** 2
    # After q - 1 cars all histories agree, so that many refinements are enough.
    for _ in range(window):
        signature = (output * radix + state[following[:, 0]]) * radix + state[following[:, 1]]
        _, first, state = np.unique(signature, return_index=True, return_inverse=True)
    return Automaton(state[following[first]], cost[first], int(state[0]))
