"""Whatever is done to a file, a reader gives an instance, or a problem that names the file."""

import contextlib
import random
import re

import pytest

import solver
from benchmarks.hostile_files import HOSTILE
from solver.formats.exports import INSTANCE_EXPORTS, SEQUENCE_EXPORTS
from solver.formats.sequences import parse_sequence
from solver.formats.source import Source
from tests.solver.formats.samples import (
    CLASSIC,
    CSPLIB,
    HEXALY,
    ORDERS,
    ROADEF,
    parse,
    reading,
    refusal,
    unzipped,
    zipped,
)
from tests.solver.formats.test_order_lists import PAINTED

WORDS = [b"", b"0", b"1", b"-1", b"9" * 5000, b"1e9", b"1/0", b"x", b"none", b"Ratio", b"Quantity"]
WORDS += [b"Colour", b"Class", b"Priority", b"null", b"\\ud800", "²".encode(), "٣".encode()]
MARKS = [bytes([byte]) for byte in b"\n\r\t ,;|\"'[]{}()=#%$\0\xff"]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        words = list(re.finditer(rb"\w+", data))
        lines = data.splitlines(keepends=True)
        match rng.randrange(7):
            case 0:
                data = data[:start]
            case 1:
                data = data[:start] + rng.randbytes(1) + data[start + 1 :]
            case 2:
                data = data[:start] + rng.choice(MARKS) + data[start:]
            case 3:
                data = data[:start] + data[start + rng.randint(1, 12) :]
            case 4 if lines:
                lines.insert(rng.randrange(len(lines)), rng.choice(lines))
                del lines[rng.randrange(len(lines))]
                data = b"".join(lines)
            case _ if words:
                word = rng.choice(words)
                data = data[: word.start()] + rng.choice(WORDS) + data[word.end() :]
    return data


def assert_survives(cases):
    refused = 0
    for content in cases:
        found = reading(content)
        assert not [p for p in found.problems if not (p.cause and p.source)]
        refused += bool(found.problems)
    assert refused


@pytest.mark.slow
@pytest.mark.parametrize("text", [*CLASSIC, HEXALY, PAINTED], ids=lambda text: text[:12])
def test_damaged_text(text):
    rng = random.Random(0)
    assert_survives(damaged(text.encode(), rng) for _ in range(500))


@pytest.mark.parametrize("part", ROADEF)
def test_a_damaged_day(part):
    rng = random.Random(0)
    assert_survives(ROADEF | {part: damaged(ROADEF[part].encode(), rng)} for _ in range(200))


@pytest.mark.slow
def test_damaged_archives_and_workbooks():
    rng = random.Random(0)
    book = INSTANCE_EXPORTS["xlsx"].write(parse(ROADEF))
    assert_survives(damaged(zipped(ROADEF), rng) for _ in range(500))
    assert_survives(damaged(book, rng) for _ in range(60))
    parts = unzipped(book)
    names = rng.choices(list(parts), k=120)
    assert_survives(zipped(parts | {name: damaged(parts[name], rng)}) for name in names)


@pytest.mark.parametrize("key", ["csv", "json", "txt", "roadef"])
@pytest.mark.parametrize("content", [CSPLIB, ROADEF], ids=["classes", "cars"])
def test_a_damaged_sequence(content, key):
    rng, instance = random.Random(0), parse(content)
    result = solver.solve(instance, "greedy", max_cycles=1).to_dict() | {"seconds": 0}
    saved = SEQUENCE_EXPORTS[key].write(instance, result)
    orders = []
    for _ in range(300):
        with contextlib.suppress(solver.InstanceError):
            orders.append(parse_sequence(instance, Source("s", damaged(saved, rng))).order)
    assert 0 < len(orders) < 300
    assert all(sorted(order) == sorted(result["order"]) for order in orders)


@pytest.mark.slow
@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_refused_for_the_right_reason(name):
    make, cause = HOSTILE[name]
    assert cause in refusal(make()).cause


@pytest.mark.parametrize(
    ("setting", "value", "content"),
    [
        ("CARS", 5, ORDERS),
        ("CLASSES", 2, ORDERS),
        ("OPTIONS", 1, ORDERS),
        ("WINDOW", 4, ORDERS),
        ("CARS", 3, ROADEF),
        ("CARS", 3, HEXALY),
        ("UPLOAD_BYTES", 10, CSPLIB),
        ("UNPACKED_BYTES", 100, zipped(ROADEF)),
        ("FILES", 3, zipped(ROADEF)),
    ],
    ids=lambda value: str(value)[:14],
)
def test_each_limit_is_a_setting(monkeypatch, setting, value, content):
    monkeypatch.setenv(f"CARSEQ_MAX_{setting}", str(value))
    assert f"past the limit of {value}" in refusal(content).cause
