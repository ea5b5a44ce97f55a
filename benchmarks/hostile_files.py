"""How long it takes, and how much memory, to refuse files made to exhaust a reader.

python -m benchmarks.hostile_files
"""

import io
import json
import struct
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path

from solver.formats.tables.workbook_writing import Sheet, workbook_bytes

MB = 2**20
SECONDS, MEGABYTES = 2, 200
SHEET, STYLES = "xl/worksheets/sheet1.xml", "xl/styles.xml"

# A process of its own for each file. The peak is the kernel's, and adds the workbook reader's.
_READER = """
import json, resource, sys, time
import solver
began = time.perf_counter()
try:
    solver.read(sys.argv[1])
    outcome = "NOT REFUSED"
except solver.InstanceError as error:
    outcome = error.cause
seconds = time.perf_counter() - began
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
kilobytes = int(peak.split()[1]) + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(json.dumps([seconds, kilobytes / 1024, outcome]))
"""


def _zipped(files: Mapping[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method, compresslevel=1) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def _declaring(size: int, data: bytes) -> bytes:
    """The archive with a false size for its last file."""
    at = data.rindex(b"PK\x01\x02") + 24
    return data[:at] + struct.pack("<I", size) + data[at + 4 :]


def _workbook(part: str, before: bytes, extra: bytes, padded: bool = True) -> bytes:
    """A sound workbook with `extra` put in. Padding hides how well the rest packs."""
    sheet = Sheet("Orders", [["Order", "Sunroof"], ["Ratio", "1/2"], ["a", 1], ["b", 0]])
    with zipfile.ZipFile(io.BytesIO(workbook_bytes([sheet]))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert before in parts[part]
    parts[part] = parts[part].replace(before, extra + before, 1)
    return _padded(parts) if padded else _zipped(parts)


def _padded(parts: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO(_zipped(parts))
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.writestr("padding", bytes(MB))
    return buffer.getvalue()


def _rows(extra: bytes, padded: bool = True) -> bytes:
    return _workbook(SHEET, b"</sheetData>", extra, padded)


def _laughs() -> bytes:
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    return _workbook(SHEET, b"<worksheet", f'<!DOCTYPE x [<!ENTITY e0 "ha">{levels}]>'.encode())


# Each file, and words of the refusal that it must get.
HOSTILE: dict[str, tuple[Callable[[], bytes], str]] = {
    "zip bomb": (lambda: _zipped({"a": bytes(19 * MB)}), "times as many"),
    "zip declaring 4 GB": (lambda: _declaring(2**32 - 2, _zipped({"a": b"1"})), "past the limit"),
    "zip hiding its size": (lambda: _declaring(9, _zipped({"a": bytes(30 * MB)})), "damaged"),
    "zip with bzip2": (lambda: _zipped({"a": bytes(MB)}, zipfile.ZIP_BZIP2), "unusual way"),
    "zip of 20,000 files": (lambda: _zipped({str(n): b"" for n in range(20_000)}), "1,000 files"),
    "zips within zips": (lambda: _zipped({"a": _zipped({"b": _zipped({"c": b"1"})})}), "nested"),
    "path above the archive": (lambda: _zipped({"a/../../b": b"1"}), "leaves the archive"),
    "absolute path": (lambda: _zipped({"/tmp/b": b"1"}), "leaves the archive"),
    "workbook bomb": (lambda: _rows(b" " * 30 * MB, padded=False), "times as many"),
    "a million rows": (lambda: _rows(b"<row><c><v>1</v></c></row>" * 10**6), "too many rows"),
    "60,000 wide rows": (
        lambda: _rows(b"<row>%s</row>" % (b"<c><v>1</v></c>" * 30) * 60_000),
        "too many rows",
    ),
    "a row of 3 million cells": (
        lambda: _rows(b"<row>%s</row>" % (b"<c/>" * 3 * 10**6)),
        "far more",
    ),
    "row number 10^12": (lambda: _rows(b'<row r="1000000000000"><c/></row>'), "damaged"),
    "cells in the last column": (
        lambda: _rows(b'<row r="50000"><c r="XFD50000"><v>1</v></c></row>'),
        "too many cells",
    ),
    "a million styles": (lambda: _workbook(STYLES, b"</cellXfs>", b"<xf/>" * 10**6), "far more"),
    "entity expansion": (_laughs, "damaged"),
    "CSPLib declaring 10^15 cars": (lambda: b"1000000000000000 5 5\n", "past the limit"),
    "MiniZinc declaring 10^15 classes": (
        lambda: b"n_cars=1; n_options=1; n_classes=1000000000000000;",
        "past the limit",
    ),
    "Hexaly declaring 10^15 cars": (
        lambda: b"1000000000000000 1 1 1 0 0\n1 2 1\n",
        "past the limit",
    ),
    "a quantity of 10^15": (lambda: b"Qty,ABS (1/2)\n1000000000000000,1\n", "past the limit"),
    "a long cell 50,000 times": (
        lambda: b"Qty,ABS (1/2),Note\n50000,1," + b"n" * 30_000,
        "written out car by car",
    ),
    "10 million lines": (lambda: b"1\n" * 10**7, "500,000 lines"),
    "400,000 orders": (lambda: b"ID,ABS (1/2)\n" + b"a,1\n" * 400_000, "too many rows"),
    "one line of 19 MB": (lambda: b"1 " * (19 * MB // 2), "past the limit"),
    "JSON of 6 million lists": (lambda: b'{"classes":[' + b"[]," * 6 * 10**6 + b"[]]}", "values"),
    "JSON nested deeply": (lambda: b"[" * 100_000, "nested too deeply"),
    "a file of 21 MB": (lambda: b" " * 21 * MB, "past the limit"),
}


def main() -> None:
    print(f"{'file':34}{'s':>6}{'MB':>6}  refusal")
    is_met = True
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hostile")
        for name, (make, expected) in HOSTILE.items():
            path.write_bytes(make())
            output = subprocess.check_output([sys.executable, "-c", _READER, path])
            seconds, megabytes, outcome = json.loads(output)
            is_met &= seconds <= SECONDS and megabytes <= MEGABYTES and expected in outcome
            print(f"{name:34}{seconds:6.2f}{megabytes:6.0f}  {outcome[:70]}", flush=True)
    print(f"All refused within {SECONDS} s and {MEGABYTES} MB: {'yes' if is_met else 'NO'}")
    sys.exit(not is_met)


if __name__ == "__main__":
    main()
