"""How many cycles a run may do now, given what its owner wants."""

import math
from dataclasses import dataclass

# A paced run makes up for short delays, but never races to make up for a long one.
CATCH_UP_SECONDS = 0.1


@dataclass(frozen=True)
class Wishes:
    pace: float | None = None
    pause: bool = False
    steps: int = 0

    @property
    def flat_out(self) -> bool:
        return self.pace is None and not self.pause


class Pacer:
    def __init__(self, wishes: Wishes) -> None:
        self.wishes = wishes
        self._owed = max(wishes.steps, int(wishes.pause))
        self._last_cycle = -math.inf

    def obey(self, wishes: Wishes) -> None:
        self._owed = self._owed + wishes.steps - self.wishes.steps if wishes.pause else 0
        self.wishes = wishes

    def allowance(self, now: float) -> int | None:
        """`None` is as many as fit in a slice."""
        if self.wishes.pause:
            return min(self._owed, 1)
        pace = self.wishes.pace
        return None if pace is None else math.floor((now - self._clock(now, pace)) * pace + 1e-6)

    def spend(self, cycles: int, now: float) -> None:
        self._owed = max(self._owed - cycles, 0)
        pace = self.wishes.pace
        if pace is None or self.wishes.pause:
            self._last_cycle = now
        elif cycles:
            self._last_cycle = self._clock(now, pace) + cycles / pace

    def delay(self, now: float) -> float:
        """Seconds until the next cycle is allowed."""
        if self.wishes.pause or self.wishes.pace is None:
            return math.inf
        return self._last_cycle + 1 / self.wishes.pace - now

    def _clock(self, now: float, pace: float) -> float:
        is_late = now - self._last_cycle > 1 / pace + CATCH_UP_SECONDS
        return now - 1 / pace if is_late else self._last_cycle
