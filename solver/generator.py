"""Random instances with a given size and utilisation.

Here a car is a bit mask, whose bit `o` says that it needs option `o`.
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
    for line in _planted_sequences(request) if planted else _free_sequences(request):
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


def _instance(name: str, cars: list[int], request: _Request, planted: bool) -> Generated:
    demand = Counter(cars)
    masks = sorted(demand)
    # Neither the classes' order nor their numbers may give the planted sequence away.
    request.rng.shuffle(masks)
    bits = range(len(request.options))
    classes = tuple(
        CarClass(c, demand[mask], tuple(bool(mask >> o & 1) for o in bits))
        for c, mask in enumerate(masks)
    )
    index = {mask: c for c, mask in enumerate(masks)}
    order = tuple(index[car] for car in cars) if planted else None
    return Generated(Instance(name, request.options, classes), order)


def _free_sequences(request: _Request) -> Iterator[list[int]]:
    """Cut the cars into lots, and give each option to lots that add up to its demand."""
    rng, lots = request.rng, request.classes
    for attempt in range(ATTEMPTS):
        cuts = [0, *sorted(rng.sample(range(1, request.cars), lots - 1)), request.cars]
        sizes = np.diff(cuts).tolist()
        masks = _lots_with_options(sizes, request)
        if masks is None:
            lots += lots < min(request.cars, request.classes + 3)
            continue
        # Lots that came out alike are one class, so it takes more lots than classes.
        missing = request.classes - len(set(masks))
        if missing >= 0 and (missing <= 2 or attempt * lots > 2_000):
            cars = [mask for mask, size in zip(masks, sizes, strict=True) for _ in range(size)]
            rng.shuffle(cars)
            yield cars
        lots = min(max(lots + missing, request.classes), request.cars, 2 * limit("classes"))


def _lots_with_options(sizes: list[int], request: _Request) -> list[int] | None:
    sums = [1]  # Bit s of sums[i] says that some of the first i lots add up to s.
    for size in sizes:
        sums.append(sums[-1] | sums[-1] << size)
    masks = [0] * len(sizes)
    for o, (least, most) in enumerate(zip(request.least, request.most, strict=True)):
        wanted = next((s for s in range(least, most + 1) if sums[-1] >> s & 1), None)
        if wanted is None:
            return None
        left = request.cars
        for lot in reversed(range(len(sizes))):
            can_take = wanted >= sizes[lot] and sums[lot] >> (wanted - sizes[lot]) & 1
            if can_take and (request.rng.random() * left < wanted or not sums[lot] >> wanted & 1):
                masks[lot] |= 1 << o
                wanted -= sizes[lot]
            left -= sizes[lot]
    return masks


def _planted_sequences(request: _Request) -> Iterator[list[int]]:
    """Perfect sequences with few enough classes. The fewer are allowed, the more each repeats."""
    period = request.cars
    while period:
        for _ in range(3 if period > 100 else 12):
            if cars := _planted_sequence(period, request):
                yield cars
        period = period * 2 // 3 if period > 100 else period - 1


def _planted_sequence(period: int, request: _Request) -> list[int] | None:
    block = np.zeros(period, np.uint64)
    extra_share = request.rng.choice([0, 0.3, 0.7])
    for o, option in enumerate(request.options):
        needed = math.ceil(request.least[o] * period / request.cars)
        room = period * option.capacity // option.window
        if period == request.cars:
            room = max(room, needed)
        if needed > room:
            return None
        count = needed + round(extra_share * (room - needed))
        block[_spread(count, period, option, request.rng)] |= np.uint64(1 << o)
        if len(np.unique(block)) > min(3 * request.classes, request.classes + 60):
            return None
    cars = np.tile(block, request.cars // period + 1)[: request.cars]
    spare = [
        int(np.count_nonzero(cars & np.uint64(1 << o))) - n for o, n in enumerate(request.least)
    ]
    listed = cars.tolist()
    return listed if min(spare) >= 0 and _remove_spare_options(listed, spare, request) else None


def _spread(count: int, period: int, option: Option, rng: random.Random) -> list[int]:
    """Positions on a ring, at least q/p apart, so that no window holds more than p."""
    p, q = option.capacity, option.window
    slack = period * p - count * q
    if slack < 0:  # One car more than a ring can hold, which the open ends of a line allow.
        return [car * q // p for car in range(count)]
    shifts = sorted(rng.randint(0, slack) for _ in range(count))
    turn = rng.randrange(period)
    return [((car * q + shift) // p + turn) % period for car, shift in enumerate(shifts)]


def _remove_spare_options(cars: list[int], spare: list[int], request: _Request) -> bool:
    """Take the spare options off cars, which adds no violation, leaving few enough classes."""
    rng, demand = request.rng, Counter(cars)
    places = defaultdict(list)
    for position, mask in enumerate(cars):
        places[mask].append(position)

    def downgrade(mask: int, plainer: int, count: int) -> None:
        for _ in range(count):
            position = places[mask].pop(rng.randrange(len(places[mask])))
            places[plainer].append(position)
            cars[position] = plainer
        demand[plainer] += count
        demand[mask] -= count
        if not demand[mask]:
            del demand[mask]
        for o in _options_in(mask ^ plainer):
            spare[o] -= count

    for mask in sorted(demand, key=demand.__getitem__):
        if len(demand) <= request.classes:
            break
        fixed = mask & ~sum(1 << o for o in _options_in(mask) if spare[o] >= demand[mask])
        plainer = [k for k in demand if k != mask and k | mask == mask and k & fixed == fixed]
        if plainer:
            downgrade(mask, max(plainer, key=int.bit_count), demand[mask])
    if len(demand) > request.classes:
        return False
    for o in rng.sample(range(len(spare)), len(spare)):
        for is_thorough in (False, True):
            masks = [mask for mask in demand if mask >> o & 1]
            for mask in rng.sample(masks, len(masks)):
                count = min(spare[o], demand[mask] if is_thorough else demand[mask] // 4)
                if count and (mask ^ 1 << o in demand or len(demand) < request.classes):
                    downgrade(mask, mask ^ 1 << o, count)
    return all(n <= m - k for n, m, k in zip(spare, request.most, request.least, strict=True))


def _options_in(mask: int) -> list[int]:
    return [o for o in range(mask.bit_length()) if mask >> o & 1]


def _add_classes(cars: list[int], request: _Request, planted: bool) -> bool:
    """Pass options between neighbours until there are as many classes as were asked for."""
    rng, demand = request.rng, Counter(cars)
    for _ in range(30_000 + 100 * request.classes):
        if len(demand) == request.classes:
            return True
        o, giver = rng.randrange(len(request.options)), rng.randrange(len(cars))
        option, taker = request.options[o], (giver + rng.randint(-3, 3)) % len(cars)
        if not cars[giver] >> o & 1 or cars[taker] >> o & 1:
            continue
        before = len(demand)
        _pass_option(cars, demand, o, giver, taker)
        if not before <= len(demand) <= request.classes or (
            planted and _is_overloaded(cars, taker, o, option)
        ):
            _pass_option(cars, demand, o, taker, giver)
    return False


def _pass_option(cars: list[int], demand: Counter[int], o: int, giver: int, taker: int) -> None:
    for position in (giver, taker):
        demand[cars[position]] -= 1
        if not demand[cars[position]]:
            del demand[cars[position]]
        cars[position] ^= 1 << o
        demand[cars[position]] += 1


def _is_overloaded(cars: list[int], position: int, o: int, option: Option) -> bool:
    near = cars[max(0, position - option.window + 1) : position + option.window]
    places = [place for place, car in enumerate(near) if car >> o & 1]
    return any(
        b - a < option.window for a, b in zip(places, places[option.capacity :], strict=False)
    )
