"""How many cycles a run may do now, given its owner's controls."""

import math
from dataclasses import dataclass

# A paced run makes up for short delays, but not for a long one.
CATCH_UP_SECONDS = 0.1
# Ant by ant, ant n stays on show for as long as this many cycles, divided by n + 1. Most of the
# learning is done by the first few, and the later ones lead smoothly into the cycles.
FIRST_ANTS_CYCLES = 16


@dataclass(frozen=True)
class RunControls:
    pace: float | None = None
    pause: bool = False
    steps: int = 0
    ant_by_ant: bool = False

    @property
    def flat_out(self) -> bool:
        return self.pace is None and not self.pause


class Pacer:
    def __init__(self, controls: RunControls) -> None:
        self.controls = controls
        self._steps_left = max(controls.steps, int(controls.pause))
        self._last_cycle = -math.inf
        self._ant_cycles: float | None = None

    def apply_controls(self, controls: RunControls) -> None:
        self._steps_left = (
            self._steps_left + controls.steps - self.controls.steps if controls.pause else 0
        )
        self.controls = controls

    def cycles_allowed(self, now: float) -> int | None:
        """`None` is as many as fit in a slice."""
        if self.controls.pause:
            return min(self._steps_left, 1)
        pace = self.controls.pace
        if pace and self._ant_cycles and self.controls.ant_by_ant:
            return int(self.delay(now) <= 0)
        return None if pace is None else math.floor((now - self._clock(now, pace)) * pace + 1e-6)

    def count_ant(self, number: int, now: float) -> None:
        """In place of `count_cycles`, while the run goes ant by ant."""
        self._steps_left = max(self._steps_left - 1, 0)
        self._last_cycle, self._ant_cycles = now, FIRST_ANTS_CYCLES / (number + 1)

    def count_cycles(self, cycles: int, now: float) -> None:
        self._ant_cycles = None
        self._steps_left = max(self._steps_left - cycles, 0)
        pace = self.controls.pace
        if pace is None or self.controls.pause:
            self._last_cycle = now
        elif cycles:
            self._last_cycle = self._clock(now, pace) + cycles / pace

    def delay(self, now: float) -> float:
        """Seconds until the next cycle is allowed."""
        if self.controls.pause or self.controls.pace is None:
            return math.inf
        return self._last_cycle + (self._ant_cycles or 1) / self.controls.pace - now

    def _clock(self, now: float, pace: float) -> float:
        is_late = now - self._last_cycle > 1 / pace + CATCH_UP_SECONDS
        return now - 1 / pace if is_late else self._last_cycle
