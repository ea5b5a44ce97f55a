"""Hard rules that plain counting shows to be impossible, before any search."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from solver.rules.applied import Match
from solver.rules.rule import Rule
from solver.wording import counted


def impossibilities(matches: Sequence[Match], demand: Sequence[int]) -> list[str]:
    """A sentence for each set of rules that needs more cars, or fewer, than the list has."""
    cars = sum(demand)
    hard = {n: match for n, match in enumerate(matches, 1) if match.rule.priority == "hard"}
    alike: dict[tuple[int, ...], dict[int, Rule]] = defaultdict(dict)
    for number, match in hard.items():
        if not match.rule.before:
            alike[tuple(c for c in match.cars if demand[c])][number] = match.rule
    sentences = []
    for classes, rules in alike.items():
        having = sum(demand[c] for c in classes)
        for of_others, stock in ((False, having), (True, cars - having)):
            needed, numbers = _most_needed(rules, cars, of_others, stock)
            if needed > stock:
                one = len(numbers) == 1
                verb = ("leaves" if one else "leave") if of_others else "needs" if one else "need"
                amount = f"room for {counted(cars - needed, 'car')}" if of_others else None
                sentences.append(
                    f"{_named(numbers)} cannot be kept: {'it' if one else 'together they'} {verb} "
                    f"{amount or counted(needed, 'car')} with {rules[numbers[0]].cars}, "
                    f"and the list has {having:,}."
                )
    for (one_number, one_match), (number, match) in combinations(hard.items(), 2):
        if set(one_match.cars) & set(match.before) and set(match.cars) & set(one_match.before):
            sentences.append(
                f"{_named([one_number, number])} cannot both be kept: "
                "each puts cars first that the other puts last."
            )
    return sentences


def _most_needed(
    rules: dict[int, Rule], cars: int, of_others: bool, stock: int
) -> tuple[int, list[int]]:
    """The most cars that rules with separate ranges need together, and those rules.

    A rule that is impossible by itself is named alone.
    """
    best: list[tuple[int, int, list[int]]] = [(0, 0, [])]  # Cars, the range's end, rules.
    for number, rule in sorted(rules.items(), key=lambda item: item[1].range_in(cars).stop):
        positions, needed = rule.range_in(cars), _needed(rule, cars, of_others)
        if needed > stock:
            return needed, [number]
        if needed:
            total, _, numbers = max(entry for entry in best if entry[1] <= positions.start)
            best.append((total + needed, positions.stop, [*numbers, number]))
    total, _, numbers = max(best)
    return total, sorted(numbers)


def _needed(rule: Rule, cars: int, of_others: bool) -> int:
    """The fewest matching cars, or other cars, that keep a rule within its range."""
    length = rule.spans(cars).length
    most = length if rule.at_most is None else min(rule.at_most, length)
    each = length - most if of_others else rule.at_least or 0
    whole, rest = divmod(len(rule.range_in(cars)), length)
    # The last window covers the rest, and can meet only so much of its need before that.
    return whole * each + (max(each - (length - rest), 0) if rule.in_any and whole else 0)


def _named(numbers: list[int]) -> str:
    *others, last = numbers
    return f"Rules {', '.join(map(str, others))} and {last}" if others else f"Rule {last}"
