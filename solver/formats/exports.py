"""Every form in which an instance or a result can be saved."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from solver.formats.benchmark_sets import csplib, roadef
from solver.formats.order_lists import writing
from solver.formats.result_table import result_table, summary
from solver.formats.tables.cells import csv_bytes, escaped
from solver.formats.tables.workbook_writing import Sheet, workbook_bytes
from solver.instance import Instance

TEXT = "text/plain; charset=utf-8"
CSV = "text/csv; charset=utf-8"
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class Export:
    """`write` takes the instance and, for a sequence, `Result.to_dict()`."""

    title: str
    extension: str
    content_type: str
    write: Callable[..., bytes]
    applies: Callable[[Instance], bool] = lambda instance: True


def _sequence_text(instance: Instance, result: dict[str, Any]) -> bytes:
    entries = result["sequence"]
    return "".join(f"{escaped(entry)}\n" for entry in entries).encode()


def _sequence_csv(instance: Instance, result: dict[str, Any]) -> bytes:
    return csv_bytes(result_table(instance, result).rows)


def _sequence_json(instance: Instance, result: dict[str, Any]) -> bytes:
    return (json.dumps({"instance": instance.name} | result) + "\n").encode()


def _roadef_solution(instance: Instance, result: dict[str, Any]) -> bytes:
    rows = enumerate(result["sequence"], 1)
    return csv_bytes(rows, ";").replace(b"\r\n", b"\n")


def _sequence_workbook(instance: Instance, result: dict[str, Any]) -> bytes:
    cars = result_table(instance, result)
    return workbook_bytes(
        [Sheet("Sequence", cars.rows, cars.marks), Sheet("Summary", summary(instance, result))]
    )


def _has_no_day_before(instance: Instance) -> bool:
    return not (instance.day and instance.day.earlier)


def _is_day(instance: Instance) -> bool:
    return instance.day is not None


INSTANCE_EXPORTS = {
    "txt": Export("CSPLib text", "txt", TEXT, csplib.write, lambda i: not _is_day(i)),
    "xlsx": Export("Workbook", "xlsx", WORKBOOK, writing.write_workbook),
    "csv": Export("CSV", "csv", CSV, writing.write_csv, _has_no_day_before),
    "roadef": Export("ROADEF files", "zip", "application/zip", roadef.write, _is_day),
}

SEQUENCE_EXPORTS = {
    "xlsx": Export("Workbook", "xlsx", WORKBOOK, _sequence_workbook),
    "csv": Export("CSV", "csv", CSV, _sequence_csv),
    "json": Export("JSON", "json", "application/json", _sequence_json),
    "txt": Export("Text", "txt", TEXT, _sequence_text),
    "roadef": Export(
        "ROADEF solution", "txt", TEXT, _roadef_solution, lambda i: bool(i.day and i.identifiers)
    ),
}
