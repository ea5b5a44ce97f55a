"""The guided lesson. Each step's text is a template under templates/pages/lesson/.

`claims` are what the page promises of the run that its button starts.
tests/browser/test_lesson.py presses the button and checks each of them, by its key.
"""

from dataclasses import dataclass
from typing import Any, Literal

# The example that the home page's one click shows the ants on.
DEMONSTRATION = "critical-cars"
CYCLES = 150


@dataclass(frozen=True)
class Step:
    slug: str
    title: str
    example: str
    button: str
    request: dict[str, Any]
    claims: dict[str, str]
    kind: Literal["run", "race"] = "run"

    @property
    def fields(self) -> dict[str, Any]:
        """The body that the button posts to the API, but for the instance."""
        return self.request | {"name": f"Lesson: {self.title}"}


STEPS = (
    Step(
        "problem",
        "The problem",
        "tiny",
        "Solve twelve cars",
        {"algorithm": "greedy"},
        {
            "full": "Twelve cars and three stations, each asked for all that its ratio allows.",
            "perfect": "An order with no violation exists, and it is found in the first cycle.",
        },
    ),
    Step(
        "greedy",
        "Greedy",
        "critical-cars",
        "Run greedy",
        {"algorithm": "greedy", "max_cycles": CYCLES, "pace": 10},
        {
            "fails": f"After {CYCLES} cycles of 30 sequences, the best still has five violations "
            "or more.",
            "flat": "The grey line jumps about but does not sink: both halves of the run average "
            "about 13.",
        },
    ),
    Step(
        "critical-cars",
        "τ2 learns the critical cars",
        "critical-cars",
        "Run the ants with τ2",
        {"algorithm": "aco-t2", "max_cycles": CYCLES, "pace": 4},
        {
            "finds_critical": "The tallest τ2 bar ends up on the class that η ranks hardest, "
            "although these ants never see η.",
            "lower": "On the same cars as before, a cycle's best averages about 7, not 13.",
            "perfect": f"The ants reach 0 violations within the {CYCLES} cycles that greedy had.",
        },
    ),
    Step(
        "order",
        "τ1 learns the order",
        "learned-order",
        "Run the ants with τ1",
        {"algorithm": "aco-t1", "max_cycles": 2 * CYCLES, "pace": 10},
        {
            "sinks": "The grey line sinks: the last ten cycles cost less than half as much as the "
            "first ten.",
            "contrast": "The τ1 matrix starts almost even. At the end its strongest trail is more "
            "than twice its weakest.",
            "perfect": "The ants reach 0 violations.",
        },
    ),
    Step(
        "both",
        "Both together",
        "critical-cars",
        "Race all four",
        {
            "racers": [{"algorithm": name} for name in ("greedy", "aco-t1", "aco-t2", "aco-t1-t2")],
            "max_cycles": CYCLES,
            "time_limit": 60,
            "pace": 10,
        },
        {
            "needs_critical": f"In {CYCLES} cycles, only the two colonies that have τ2 reach 0 "
            "violations.",
            "both_first": "The colony with both pheromones gets there with the fewest sequences.",
            "greedy_last": "Greedy ends no better than any of the colonies.",
        },
        kind="race",
    ),
    Step(
        "proof",
        "Local search and the proof",
        "impossible",
        "Solve it, with proof",
        {"algorithm": "auto", "time_limit": 60, "pace": 25},
        {
            "imperfect": "The best order of these cars still has violations.",
            "proved": "The lower bound meets the best cost, and the run ends “proved optimal”.",
            "explained": "The page names the options that cannot be satisfied together.",
        },
    ),
)
