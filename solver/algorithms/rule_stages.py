"""The course of an annealing under rules: one criterion after another, in the order of rank.

The hard rules come first and, in a re-plan, the number of moved cars comes last.
"""

from collections.abc import Sequence

from solver.algorithms.rule_annealer import LEAST_PENALTY, MOST_PENALTY, RuleAnnealer
from solver.kernels.rules.constraints import COLOUR, HARD, HIGH, LOW, MOVED
from solver.paint import least_colour_changes
from solver.search import Task

_CRITERIA = {"high": HIGH, "low": LOW, "colour": COLOUR}
# A first pass takes this share of the budget, so that a run stopped early has a fair answer.
FIRST_PASS = 0.03
# Of the budget that is left: the most that a criterion takes where others follow it.
SHARE = 0.6
# The hard rules' stage also ends after going this share of the budget without a gain.
PATIENCE = 0.1
HOT, COOL, COLD = 0.2, 0.075, 0.05
QUENCH_SHARE = 0.03
HARD_HOT, HARD_COLD = 0.25, 0.07
CARS_PER_ROUND_CYCLE, ROUND_GROWTH = 12, 1.3


class RuleStages:
    """Decides which criterion the annealers work on and how hot. Call it while they rest."""

    def __init__(self, task: Task, annealers: Sequence[RuleAnnealer]) -> None:
        self._task = task
        self._annealers = annealers
        instance = task.instance
        present = set(annealers[0].state.constraints["priority"].tolist())
        present |= {COLOUR} if len(instance.colours) > 1 else set()
        ranking = instance.day.ranking if instance.day else ("high",)
        ranked = [HARD, *(_CRITERIA[name] for name in ranking)]
        self._criteria = [each for each in ranked if each in present] or [HIGH]
        self._criteria += [MOVED] if task.replan else []
        self._floors = {HARD: 0, MOVED: 0, COLOUR: least_colour_changes(instance)}
        self._bound = self._rank = -1
        self._horizon = FIRST_PASS
        self._began = self._ends = self._gained = 0.0
        self._value = 0
        self._round, self._cycles_left = 0, 0.0

    def update(self, spent: float, cycles: int) -> None:
        """`spent` is the share of the budget used; `cycles` are about to be run."""
        self._refresh_floors()
        if self._rank < 0 or self._is_over(spent):
            self._begin(self._following_rank(), spent)
        criterion = self._criteria[self._rank]
        done = (spent - self._began) / max(self._ends - self._began, 1e-9)
        if criterion == HARD:
            temperature, least_penalty = self._hard_temperature(cycles), 1.0
        elif criterion == MOVED or done > 1 - QUENCH_SHARE:
            temperature, least_penalty = COLD, MOST_PENALTY
        else:
            temperature, least_penalty = HOT * (COOL / HOT) ** done, LEAST_PENALTY
        for annealer in self._annealers:
            annealer.temperature, annealer.least_penalty = temperature, least_penalty

    def _hard_temperature(self, cycles: int) -> float:
        """Rounds of growing length take turns: cold with penalties, and cooling without.

        Penalties force through a rule whose repair first breaks others. Only equal weights find
        the fewest violations where not all can be kept.
        """
        self._cycles_left -= cycles
        if self._cycles_left < 0:
            self._round += 1
            self._cycles_left = self._round_length
            for annealer in self._annealers:
                annealer.penalise_hard(self._round % 2 == 1)
        if self._round % 2:
            return HARD_COLD
        return HARD_COLD * (HARD_HOT / HARD_COLD) ** (self._cycles_left / self._round_length)

    @property
    def _round_length(self) -> float:
        cycles = max(self._task.problem.cars / CARS_PER_ROUND_CYCLE, 10)
        return cycles * ROUND_GROWTH ** min(self._round - 1, 30)

    def restore_moved_cars(self) -> None:
        """From now on, only put cars back where that costs nothing."""
        self._begin(len(self._criteria) - 1, 0)
        self._annealers[0].temperature = COLD

    @property
    def _leader(self) -> RuleAnnealer:
        return min(self._annealers, key=RuleAnnealer.standing)

    def _best(self, rank: int) -> int:
        return int(self._leader.state.best[self._criteria[rank]])

    def _is_at_floor(self, rank: int) -> bool:
        return self._best(rank) <= self._floors[self._criteria[rank]]

    def _refresh_floors(self) -> None:
        proof, instance = self._task.proof, self._task.instance
        if proof.lower_bound != self._bound:
            self._bound = proof.lower_bound
            self._floors[HIGH] = proof.within(instance.options_of("high"))
            self._floors[LOW] = proof.within(instance.options_of("low"))

    def _is_over(self, spent: float) -> bool:
        if self._best(self._rank) < self._value:
            self._value, self._gained = self._best(self._rank), spent
        if self._is_at_floor(self._rank) or spent >= self._ends:
            return True
        has_stalled = spent - self._gained > max(PATIENCE, self._gained - self._began)
        return self._criteria[self._rank] == HARD and len(self._criteria) > 1 and has_stalled

    def _following_rank(self) -> int:
        """The next criterion that could still gain; after the last, the first again."""
        count = len(self._criteria)
        ranks = [(self._rank + step) % count for step in range(1, count + 1)]
        return next((rank for rank in ranks if not self._is_at_floor(rank)), ranks[0])

    def _begin(self, rank: int, spent: float) -> None:
        if rank <= self._rank:
            self._horizon = 1
        self._horizon = self._horizon if self._horizon > spent else min(spent + FIRST_PASS, 1)
        self._rank = rank
        criterion, later = self._criteria[rank], self._criteria[rank + 1 :]
        share = SHARE if set(later) - {MOVED} else 0.95 if later else 1
        self._began = self._gained = spent
        self._ends = spent + (self._horizon - spent) * share
        if criterion == HARD:
            self._ends = spent + (1 - spent) * max(share, 0.8)
            self._cycles_left = 0
        self._value = self._best(rank)
        leader = self._leader
        for annealer in self._annealers:
            annealer.focus(self._criteria, rank, leader)
