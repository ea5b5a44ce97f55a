"""Finds the public benchmark data, which is not part of the repository."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def public_data(*parts):
    folder = Path(os.environ.get("CARSEQ_BENCHMARK_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"no data in {folder}: set CARSEQ_BENCHMARK_DATA (docs/benchmarks.md)")
    path = folder.joinpath(*parts)
    if not path.exists():
        pytest.fail(f"the benchmark data lacks {path}")
    return path
