"""The game's levels. tests/carseqweb/pages/test_levels.py proves each optimum with the solver."""

from dataclasses import dataclass
from functools import cached_property

from solver.instance import CarClass, Instance, Option

OPTIONS = {
    "A": Option("Air conditioning", 1, 2),
    "S": Option("Sunroof", 1, 3),
    "W": Option("Alloy wheels", 2, 3),
    "N": Option("Navigation", 2, 5),
    "T": Option("Tow bar", 1, 4),
}


@dataclass(frozen=True)
class Level:
    """`cars` is the starting order: a word for each car, with a letter for each of its options."""

    title: str
    hint: str
    cars: str
    optimum: int

    @cached_property
    def _classes(self) -> list[str]:
        return sorted(set(self.cars.split()), key=lambda word: (-len(word), word))

    @cached_property
    def instance(self) -> Instance:
        letters = [letter for letter in OPTIONS if letter in self.cars]
        classes = tuple(
            CarClass(label, self.cars.split().count(word), tuple(each in word for each in letters))
            for label, word in enumerate(self._classes, 1)
        )
        options = tuple(OPTIONS[letter] for letter in letters)
        return Instance(f"{self.title} (game level)", options, classes)

    @property
    def start(self) -> list[int]:
        return [self._classes.index(word) for word in self.cars.split()]


LEVELS = (
    Level(
        "Two stations",
        "Space out the sunroofs first.",
        "A - - AS - A A S AS A - S",
        optimum=0,
    ),
    Level(
        "A third station",
        "A plain car gives every crew a rest: do not waste one.",
        "W ASW A AW A W A W ASW - SW ASW - SW",
        optimum=0,
    ),
    Level(
        "No slack",
        "Look for a short pattern that can repeat.",
        "SW AW ASW SW W - AW A SW W A - AW A - ASW",
        optimum=0,
    ),
    Level(
        "Not quite perfect",
        "No order of these cars is free of violations.",
        "A AW W - SW - A SW AW - - AW AW AW SW SW ASW ASW",
        optimum=1,
    ),
    Level(
        "Longer windows",
        "Place the cars with the most options first.",
        "SW - A A A W W A ASWN WN ASWN AWN AWN - - SW AWN N SW SW",
        optimum=0,
    ),
    Level(
        "A crowded line",
        "Fewer windows hold the first and the last car, so put difficult ones there.",
        "SN AWN WN A S S AW W AWN AW W A S S AWN WN SW SW AWN AW AW N S AWN",
        optimum=2,
    ),
    Level(
        "Five stations",
        "When no swap helps, try one that does no harm.",
        "SW AT WN ASWN SW AS SW - AWN ASWNT WN - - T AT WN AWN SW AWN AT AWN AT WN W AS - W",
        optimum=0,
    ),
    Level(
        "A full shift",
        "You may have to make it worse before it gets better.",
        "W A WN WN AST WN ST AW AW ST W SN AW AW WN N ASWN WN AW AST WN AW N AW WN SWNT AS AST "
        "ST AW",
        optimum=2,
    ),
)
