"""Printing never fails on a console's encoding, and never costs a result."""

import io
import json
import os
import subprocess
import sys

import pytest
import typer

from carseqweb.cli import main
from carseqweb.cli.group import MODULES
from tests.carseqweb.cli.running import MAIN, TINY, carseq

BRIEF = ("--algorithm", "aco-t1", "--max-cycles", 1)
TUNE = ("--trials", 1, "--seeds", 1, "--test-seeds", 1)


@pytest.fixture
def orders(tmp_path):
    path = tmp_path / "Łódź.csv"
    path.write_text("Order,Dach ż (1/2)\nŁ1,1\nŃ1,1\nτ1,0\n", encoding="utf-8")
    return path


@pytest.fixture(params=["cp1252", "cp437"])
def printed(request, monkeypatch):
    def run(*arguments, status=0):
        console = io.TextIOWrapper(io.BytesIO(), request.param, write_through=True)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "argv", ["carseq", *map(str, arguments)])
            patch.setattr(sys, "stdout", console)
            patch.setattr(sys, "stderr", console)
            with pytest.raises(SystemExit) as ending:
                main()
        text = console.buffer.getvalue().decode(request.param)
        assert ending.value.code == status, text
        return text

    return run


def test_commands_escape_what_the_console_lacks_and_save_it_whole(printed, orders, tmp_path):
    saved, name = tmp_path / "Łódź.txt", r"\u0141ód\u017a"
    assert r"\u01411" in printed("solve", orders, *BRIEF, "-o", saved)
    assert sorted(saved.read_text(encoding="utf-8-sig").split()) == ["Ł1", "Ń1", "τ1"]
    assert "Ł1" in json.loads(printed("solve", orders, *BRIEF, "--json"))["sequence"]
    assert name in printed("check", orders, saved)
    assert name in printed("info", orders)
    assert name in printed("experiment", orders, *BRIEF, "--seeds", 1)
    assert name in printed("tune", orders, *TUNE, "-o", tmp_path / "tuned.json")
    assert name in printed("info", tmp_path / "Łódź.absent", status=2)


def test_every_help_prints_with_its_symbols_spelled_out(printed):
    commands = [[], *([name] for name in MODULES if name != "manage")]
    helps = "".join(printed(*command, "--help") for command in commands)
    assert "eta" in helps.replace(",", " ").replace(".", " ").split()
    assert "\\u" not in helps
    assert "\\x" not in helps


@pytest.mark.slow
def test_the_installation_s_commands_and_log_print_any_name(tmp_path):
    env = os.environ | {"PYTHONIOENCODING": "cp1252", "CARSEQ_DATA_DIR": str(tmp_path)}
    script = "import logging; print('Ł1'); logging.getLogger('carseqweb').warning('Ń1')"
    command = [sys.executable, "-c", MAIN, "manage", "shell", "--no-imports", "-c", script]
    done = subprocess.run(command, env=env, capture_output=True, check=True)
    assert (done.stdout.strip(), done.stderr.split()[-1]) == (rb"\u01411", rb"\u01431")


@pytest.mark.parametrize(
    "arguments",
    [
        ("solve", TINY, *BRIEF, "-o"),
        ("experiment", TINY, *BRIEF, "--seeds", 1, "-o"),
        ("tune", TINY, *TUNE, "-o"),
        ("generate", "--planted", "--solution"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_file_is_saved_even_if_nothing_can_be_printed(arguments, tmp_path, monkeypatch):
    def fail(*text, **options):
        raise OSError("the console is gone")

    monkeypatch.setattr(typer, "echo", fail)
    with pytest.raises(OSError, match="is gone"):
        carseq(*arguments, tmp_path / "saved.csv")
    assert (tmp_path / "saved.csv").read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_the_sequence_is_printed_even_if_it_cannot_be_saved():
    assert (
        len(json.loads(carseq("solve", TINY, "--json", "-o", "/dev/full", status=2))["order"]) == 12
    )
