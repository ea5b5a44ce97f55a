"""Random instances with a given size and utilisation.

Here a car is an integer whose bit `o` says that it needs option `o`.
"""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solver.errors import InstanceError, SettingError
from solver.instance import CarClass, Instance, Option
from solver.limits import limit
from solver.parameters import checked_number

# The first five are those of CSPLib's instances.
RATIOS = ((1, 2), (2, 3), (1, 3), (2, 5), (1, 5), (3, 5), (1, 4), (3, 4), (2, 4), (1, 6))
TOLERANCE = 0.01
ATTEMPTS = 400


@dataclass(frozen=True)
class Generated:
    """`planted` is an order of cost 0, where one was asked for."""

    instance: Instance
    planted: tuple[int, ...] | None


@dataclass(frozen=True)
class _Request:
    """Option `o` must go on `least[o]` to `most[o]` cars."""

    cars: int
    classes: int
    options: tuple[Option, ...]
    least: list[int]
    most: list[int]
    rng: random.Random


def generate(
    cars: int = 100,
    options: int = 5,
    classes: int | None = None,
    utilisation: float = 0.9,
    *,
    planted: bool = False,
    seed: int = 0,
    ratios: Sequence[tuple[int, int]] = (),
) -> Generated:
    """An instance with exactly these sizes, whose classes all differ.

    Every option reaches `utilisation`, and passes it by at most one car or one percentage point.
    Raises `SettingError` where no such instance is found.
    """
    cars = checked_number("cars", cars, int, 1, limit("cars"))
    options = checked_number("options", options, int, 1, limit("options"))
    most_classes = min(cars, 2**options, limit("classes"))
    if classes is None:
        classes = max(1, min(4 * options, cars // 2, 2**options * 3 // 4 + 1))
    classes = checked_number("classes", classes, int, 1, most_classes)
    utilisation = checked_number("utilisation", utilisation, float, 0.01, 1 if planted else 2)
    seed = checked_number("seed", seed, int, 0, 2**53 - 1)
    stations = _stations(options, ratios)
    full = [cars * o.capacity / o.window for o in stations]
    least = [math.ceil(utilisation * fit - 1e-9) for fit in full]
    if max(least) > cars:
        raise SettingError("utilisation", "would take more cars with an option than there are cars")
    most = [max(n, int((utilisation + TOLERANCE) * f)) for n, f in zip(least, full, strict=True)]
    request = _Request(cars, classes, stations, least, most, random.Random(seed))

    effort = 0
    for line in _planted_lines(request) if planted else _free_lines(request):
        if _add_classes(line, request, planted):
            name = f"generated-{cars}-{options}-{classes}-{utilisation:.0%}-{seed}".replace("%", "")
            return _instance(name, line, request, planted)
        effort += 1
        if effort > 8:
            break
    perfect = " and a perfect sequence" if planted else ""
    raise SettingError(
        "classes",
        f"found no instance with {classes:,} different classes, a utilisation of {utilisation:.0%} "
        f"on every option{perfect}. Try {'fewer' if effort else 'more'} classes",
    )


def _stations(count: int, ratios: Sequence[tuple[int, int]]) -> tuple[Option, ...]:
    if ratios and len(ratios) != count:
        raise SettingError("ratio", f"give one for each of the {count} options, not {len(ratios)}")
    pool = ratios or RATIOS
    try:
        return tuple(Option(f"Option {o + 1}", *pool[o % len(pool)]) for o in range(count))
    except InstanceError as error:
        raise SettingError("ratio", error.cause) from None


def _instance(name: str, line: list[int], request: _Request, planted: bool) -> Generated:
    demand = Counter(line)
    kinds = sorted(demand)
    # Neither the classes' order nor their numbers may give the planted sequence away.
    request.rng.shuffle(kinds)
    bits = range(len(request.options))
    classes = tuple(
        CarClass(c, demand[kind], tuple(bool(kind >> o & 1) for o in bits))
        for c, kind in enumerate(kinds)
    )
    index = {kind: c for c, kind in enumerate(kinds)}
    order = tuple(index[car] for car in line) if planted else None
    return Generated(Instance(name, request.options, classes), order)


def _free_lines(request: _Request) -> Iterator[list[int]]:
    """Cut the cars into lots, and give each option to lots that add up to its demand."""
    rng, lots = request.rng, request.classes
    for attempt in range(ATTEMPTS):
        cuts = [0, *sorted(rng.sample(range(1, request.cars), lots - 1)), request.cars]
        sizes = np.diff(cuts).tolist()
        kinds = _lots_with_options(sizes, request)
        if kinds is None:
            lots += lots < min(request.cars, request.classes + 3)
            continue
        # Lots that came out alike are one class, so it takes more lots than classes.
        missing = request.classes - len(set(kinds))
        if missing >= 0 and (missing <= 2 or attempt * lots > 2_000):
            line = [kind for kind, size in zip(kinds, sizes, strict=True) for _ in range(size)]
            rng.shuffle(line)
            yield line
        lots = min(max(lots + missing, request.classes), request.cars, 2 * limit("classes"))


def _lots_with_options(sizes: list[int], request: _Request) -> list[int] | None:
    sums = [1]  # Bit s of sums[i] says that some of the first i lots add up to s.
    for size in sizes:
        sums.append(sums[-1] | sums[-1] << size)
    kinds = [0] * len(sizes)
    for o, (least, most) in enumerate(zip(request.least, request.most, strict=True)):
        wanted = next((s for s in range(least, most + 1) if sums[-1] >> s & 1), None)
        if wanted is None:
            return None
        left = request.cars
        for lot in reversed(range(len(sizes))):
            can_take = wanted >= sizes[lot] and sums[lot] >> (wanted - sizes[lot]) & 1
            if can_take and (request.rng.random() * left < wanted or not sums[lot] >> wanted & 1):
                kinds[lot] |= 1 << o
                wanted -= sizes[lot]
            left -= sizes[lot]
    return kinds


def _planted_lines(request: _Request) -> Iterator[list[int]]:
    """Perfect lines with few enough classes. The fewer are allowed, the more the line repeats."""
    period = request.cars
    while period:
        for _ in range(3 if period > 100 else 12):
            if line := _planted_line(period, request):
                yield line
        period = period * 2 // 3 if period > 100 else period - 1


def _planted_line(period: int, request: _Request) -> list[int] | None:
    block = np.zeros(period, np.uint64)
    generosity = request.rng.choice([0, 0.3, 0.7])
    for o, option in enumerate(request.options):
        needed = math.ceil(request.least[o] * period / request.cars)
        room = period * option.capacity // option.window
        if period == request.cars:
            room = max(room, needed)
        if needed > room:
            return None
        count = needed + round(generosity * (room - needed))
        block[_spread(count, period, option, request.rng)] |= np.uint64(1 << o)
        if len(np.unique(block)) > min(3 * request.classes, request.classes + 60):
            return None
    line = np.tile(block, request.cars // period + 1)[: request.cars]
    spare = [
        int(np.count_nonzero(line & np.uint64(1 << o))) - n for o, n in enumerate(request.least)
    ]
    cars = line.tolist()
    return cars if min(spare) >= 0 and _strip(cars, spare, request) else None


def _spread(count: int, period: int, option: Option, rng: random.Random) -> list[int]:
    """Positions on a ring, at least q/p apart, so that no window holds more than p."""
    p, q = option.capacity, option.window
    slack = period * p - count * q
    if slack < 0:  # One car more than a ring can hold, which the open ends of a line allow.
        return [car * q // p for car in range(count)]
    shifts = sorted(rng.randint(0, slack) for _ in range(count))
    turn = rng.randrange(period)
    return [((car * q + shift) // p + turn) % period for car, shift in enumerate(shifts)]


def _strip(line: list[int], spare: list[int], request: _Request) -> bool:
    """Take the spare options off cars, which keeps a line perfect, leaving few enough classes."""
    rng, demand = request.rng, Counter(line)
    places = defaultdict(list)
    for position, kind in enumerate(line):
        places[kind].append(position)

    def downgrade(kind: int, plainer: int, count: int) -> None:
        for _ in range(count):
            position = places[kind].pop(rng.randrange(len(places[kind])))
            places[plainer].append(position)
            line[position] = plainer
        demand[plainer] += count
        demand[kind] -= count
        if not demand[kind]:
            del demand[kind]
        for o in _options_in(kind ^ plainer):
            spare[o] -= count

    for kind in sorted(demand, key=demand.__getitem__):
        if len(demand) <= request.classes:
            break
        fixed = kind & ~sum(1 << o for o in _options_in(kind) if spare[o] >= demand[kind])
        plainer = [k for k in demand if k != kind and k | kind == kind and k & fixed == fixed]
        if plainer:
            downgrade(kind, max(plainer, key=int.bit_count), demand[kind])
    if len(demand) > request.classes:
        return False
    for o in rng.sample(range(len(spare)), len(spare)):
        for is_thorough in (False, True):
            kinds = [kind for kind in demand if kind >> o & 1]
            for kind in rng.sample(kinds, len(kinds)):
                count = min(spare[o], demand[kind] if is_thorough else demand[kind] // 4)
                if count and (kind ^ 1 << o in demand or len(demand) < request.classes):
                    downgrade(kind, kind ^ 1 << o, count)
    return all(n <= m - k for n, m, k in zip(spare, request.most, request.least, strict=True))


def _options_in(kind: int) -> list[int]:
    return [o for o in range(kind.bit_length()) if kind >> o & 1]


def _add_classes(line: list[int], request: _Request, planted: bool) -> bool:
    """Pass options between neighbours until there are as many classes as were asked for."""
    rng, demand = request.rng, Counter(line)
    for _ in range(30_000 + 100 * request.classes):
        if len(demand) == request.classes:
            return True
        o, giver = rng.randrange(len(request.options)), rng.randrange(len(line))
        option, taker = request.options[o], (giver + rng.randint(-3, 3)) % len(line)
        if not line[giver] >> o & 1 or line[taker] >> o & 1:
            continue
        before = len(demand)
        _pass_option(line, demand, o, giver, taker)
        if not before <= len(demand) <= request.classes or (
            planted and _is_overloaded(line, taker, o, option)
        ):
            _pass_option(line, demand, o, taker, giver)
    return False


def _pass_option(line: list[int], demand: Counter[int], o: int, giver: int, taker: int) -> None:
    for position in (giver, taker):
        demand[line[position]] -= 1
        if not demand[line[position]]:
            del demand[line[position]]
        line[position] ^= 1 << o
        demand[line[position]] += 1


def _is_overloaded(line: list[int], position: int, o: int, option: Option) -> bool:
    near = line[max(0, position - option.window + 1) : position + option.window]
    places = [place for place, car in enumerate(near) if car >> o & 1]
    return any(
        b - a < option.window for a, b in zip(places, places[option.capacity :], strict=False)
    )
