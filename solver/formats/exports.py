"""Every form in which an instance or a result can be saved."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solver.errors import SettingError
from solver.formats.benchmark_sets import csplib, roadef
from solver.formats.order_lists import writing
from solver.formats.result_table import result_table, result_workbook
from solver.formats.tables.cells import csv_bytes, escaped
from solver.instance import Instance
from solver.rules.applying import without_rules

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


def _fits_one_table(instance: Instance) -> bool:
    return not (instance.rules or (instance.day and instance.day.earlier))


def _is_classic(instance: Instance) -> bool:
    return not (instance.day or instance.side_constraints)


def _is_challenge_day(instance: Instance) -> bool:
    return without_rules(instance).day is not None and not instance.side_constraints


INSTANCE_EXPORTS = {
    "txt": Export("CSPLib text", "txt", TEXT, csplib.write, _is_classic),
    "xlsx": Export("Workbook", "xlsx", WORKBOOK, writing.write_workbook),
    "csv": Export("CSV", "csv", CSV, writing.write_csv, _fits_one_table),
    "roadef": Export("ROADEF files", "zip", "application/zip", roadef.write, _is_challenge_day),
}

SEQUENCE_EXPORTS = {
    "xlsx": Export("Workbook", "xlsx", WORKBOOK, result_workbook),
    "csv": Export("CSV", "csv", CSV, _sequence_csv),
    "json": Export("JSON", "json", "application/json", _sequence_json),
    "txt": Export("Text", "txt", TEXT, _sequence_text),
    "roadef": Export(
        "ROADEF solution", "txt", TEXT, _roadef_solution, lambda i: bool(i.day and i.identifiers)
    ),
}


def export_for(
    exports: dict[str, Export], instance: Instance, path: Path | None, format: str | None
) -> Export:
    """The export of that name, else the one for the extension. A day's text is the challenge's."""
    offered = {name: export for name, export in exports.items() if export.applies(instance)}
    if format is None:
        extension = path.suffix[1:].lower() if path else ""
        if extension in ("xls", "ods"):
            raise SettingError("format", f"carseq does not write .{extension} files: use .xlsx")
        if extension in ("txt", "sol", "") and "roadef" in offered:
            return offered["roadef"]
        format = extension if extension in exports else "txt"
    if format not in offered:
        raise SettingError(
            "format", f"for this instance it is one of {', '.join(offered)}, not {format!r}"
        )
    return offered[format]
