"""Finds the public benchmark data, which is not part of the repository."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def public_data(*parts):
    folder = Path(os.environ.get("CARSEQ_BENCHMARK_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        reason = f"no benchmark data in {folder}: set CARSEQ_BENCHMARK_DATA (docs/benchmarks.md)"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return folder.joinpath(*parts)
