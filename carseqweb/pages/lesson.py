"""The guided lesson. Each step's text is a template under templates/pages/lesson/.

static/js/lesson/findings.js works out from a step's run which answer to its question is right.
tests/browser/test_lesson.py holds that, and every figure in the text, to the solver.
"""

from dataclasses import dataclass
from typing import Any

# The example that the home page's one click shows the ants on.
DEMONSTRATION = "critical-cars"
CYCLES = 150

# Sequences of the example "tiny".
CARELESS = (2, 3, 5, 6, 4, 6, 3, 1, 4, 2, 1, 5)
PERFECT = (1, 3, 4, 6, 2, 5, 2, 6, 4, 3, 1, 5)


@dataclass(frozen=True)
class Trial:
    """A run or race, whose outcome the student predicts by choosing one of the `answers`."""

    example: str
    button: str
    request: dict[str, Any]
    question: str
    answers: dict[str, str]
    look_for: str

    @property
    def algorithms(self) -> list[str]:
        return [racer["algorithm"] for racer in self.request.get("racers", [self.request])]


@dataclass(frozen=True)
class Step:
    slug: str
    title: str
    trial: Trial | None = None


# A step's index is its number. The opening, which has none, is at /lesson/.
STEPS = (
    Step("ants", "Real ants"),
    Step(
        "problem",
        "The problem",
        Trial(
            "tiny",
            "Let the computer reorder them",
            {"algorithm": "pv", "start": CARELESS},
            "When all twelve cars have passed, this order has 6 violations. How few can they have "
            "in another order?",
            {"none": "None at all", "few": "One or two", "many": "Three or more"},
            "The upper chart is the old order, and the lower one the new. A column is a car. Count "
            "the ✕: each ends one shaded window with too many.",
        ),
    ),
    Step(
        "greedy",
        "Greedy",
        Trial(
            "critical-cars",
            "Run greedy",
            {"algorithm": "greedy", "max_cycles": CYCLES, "pace": 10},
            f"Greedy gets {CYCLES} cycles on a line of 150 cars. How will its late cycles compare "
            "with its early ones?",
            {"better": "Clearly better", "same": "About the same", "worse": "Clearly worse"},
            "The grey line is the best of each cycle. If greedy learned from practice, it would "
            "sink from left to right.",
        ),
    ),
    Step(
        "critical-cars",
        "τ2 learns the critical cars",
        Trial(
            "critical-cars",
            "Run the ants with τ2",
            {"algorithm": "aco-t2", "max_cycles": CYCLES, "pace": 4, "ant_by_ant": True},
            "These ants get greedy's 150 cars, but not its η: the first one chooses blindly. "
            "How many ants will it take to beat greedy's average?",
            {"ten": "Ten or fewer", "dozens": "Dozens", "never": "They never will"},
            "Each ant's violations, against greedy's average. As the τ2 of the critical classes "
            "grows, fewer of their cars are left to the end of the line.",
        ),
    ),
    Step(
        "order",
        "τ1 learns the order",
        Trial(
            "learned-order",
            "Run the ants with τ1",
            {"algorithm": "aco-t1", "max_cycles": 2 * CYCLES, "pace": 10},
            "These ants go by τ1 as well as by greedy's η, on 200 other cars. What will the best "
            "of each cycle do?",
            {
                "level": "Stay level, like greedy's",
                "at-once": "Drop at once, as with τ2",
                "slowly": "Sink over many cycles",
            },
            "The τ1 table, with a cell for each pair of classes, starts even. As a few pairs "
            "come to stand out, the grey line of each cycle's best sinks.",
        ),
    ),
    Step(
        "both",
        "Both together",
        Trial(
            "critical-cars",
            "Race all four",
            {
                "racers": [
                    {"algorithm": "greedy", "name": "Greedy"},
                    {"algorithm": "aco-t1", "name": "τ1 with η"},
                    {"algorithm": "aco-t2", "name": "τ2 alone"},
                    {"algorithm": "aco-t1-t2", "name": "τ1 and τ2"},
                ],
                "max_cycles": CYCLES,
                "time_limit": 60,
                "pace": 10,
            },
            "All four race on the 150 cars of steps 2 and 3. Which reaches 0 violations with "
            "the fewest sequences?",
            {
                "greedy": "Greedy",
                "aco-t1": "τ1 with η",
                "aco-t2": "τ2 alone",
                "aco-t1-t2": "τ1 and τ2",
            },
            "Each curve is one method's best so far. The first to touch 0 wins, even if another "
            "led before. With other luck, a race may end otherwise.",
        ),
    ),
    Step(
        "local-search",
        "Local search",
        Trial(
            "critical-cars",
            "Run local search",
            {"algorithm": "pv", "max_cycles": 2 * CYCLES, "pace": 4},
            "Local search starts from one greedy sequence of the 150 cars. How many of its "
            "violations can small moves mend?",
            {"few": "Hardly any", "some": "Some, but not all", "all": "All of them"},
            "The ✕ in the line before and after. The cost steps down as moves are kept, and "
            "never goes up.",
        ),
    ),
    Step(
        "bound",
        "The bound",
        Trial(
            "impossible",
            "Search, and prove",
            {"algorithm": "auto", "time_limit": 60, "pace": 25},
            "On 100 new cars the search soon gets down to 2 violations, and then finds nothing "
            "better. What will the lower bound do?",
            {"below": "Stay below 2", "meets": "Rise to 2 and stop", "above": "Rise past 2"},
            "Blue is the best cost of a local search that may keep a bad move (grey). The dotted "
            "lower bound steps up with each proof. If it meets the blue, the run ends.",
        ),
    ),
    Step("summary", "Summing up"),
)
