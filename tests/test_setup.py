"""Installing must not need a compiler."""

import os
import shutil
import subprocess
from zipfile import ZipFile

import pytest
from packaging.requirements import Requirement

from tests.public_data import ROOT

BACKEND = """import shutil
def build_editable(folder, config_settings=None, metadata_directory=None):
    shutil.copy("app-1-py3-none-any.whl", folder)
    return "app-1-py3-none-any.whl"
"""


def write_wheel(folder, name, more=""):
    with ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
        info = f"{name}-1.dist-info"
        metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n{more}"
        wheel.writestr(f"{info}/METADATA", metadata)
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "")


@pytest.mark.slow
def test_setup_takes_an_older_wheel_over_a_newer_source_archive(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    write_wheel(tmp_path, "app", "Requires-Dist: library\n")
    write_wheel(tmp_path, "library")
    (tmp_path / "library-2.tar.gz").write_text("This cannot be built.")
    (tmp_path / "backend.py").write_text(BACKEND)
    (tmp_path / "requirements.txt").touch()
    (tmp_path / "pyproject.toml").write_text(
        '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
    )
    offline = os.environ | {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path)}
    subprocess.run([tmp_path / "scripts" / "setup"], env=offline, check=True)
    assert list(tmp_path.glob(".venv/lib/*/site-packages/library-1.dist-info"))


@pytest.mark.parametrize(("machine", "allowed"), [("x86_64", False), ("arm64", True)])
def test_plain_pip_gives_an_intel_mac_no_numba_that_lacks_a_wheel(machine, allowed):
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    numba = [Requirement(line.partition("#")[0]) for line in lines if line.startswith("numba")]
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    bounds = [each.specifier for each in numba if not each.marker or each.marker.evaluate(mac)]
    assert all("0.62.1" in bound for bound in bounds)
    assert all("0.63.0" in bound for bound in bounds) == allowed
