import codecs

import pytest

import solver
from solver.examples import FOLDER
from tests.solver.formats.samples import (
    CLASSES,
    CLASSIC,
    CSPLIB,
    ORDERS,
    PYCSP3,
    RATIOS,
    ROADEF,
    essentials,
    parse,
    reading,
    refusal,
    zipped,
)

SAVED = {
    "plain": lambda text: text.encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "dos end mark": lambda text: text.encode() + b"\x1a",
    "zipped": lambda text: zipped({"folder/a": text, "__MACOSX/folder/._a": "x", ".DS_Store": ""}),
}


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("text", CLASSIC, ids=lambda text: text[:12])
def test_every_format_gives_the_same_instance_however_it_was_saved(text, how):
    assert essentials(parse(SAVED[how](text))) == (RATIOS, CLASSES)


def test_the_extension_does_not_decide_the_format():
    assert parse({"a.xlsx": PYCSP3}).notes[0] == "Read as PyCSP3 data."


@pytest.mark.parametrize(
    ("encoding", "dealer"), [("cp1252", "Köln"), ("cp1251", "Москва Северная")]
)
def test_a_guessed_code_page_is_disclosed(encoding, dealer):
    text = ORDERS.replace("Nîmes", dealer).replace("Köln", dealer)
    instance = parse(text.encode(encoding))
    assert instance.rows[0][1] == dealer
    assert encoding in instance.warnings[0]


def test_a_damaged_character_in_utf8_is_not_taken_for_a_code_page():
    assert refusal(ORDERS.encode().replace(b"Leeds", b"Le\xe9ds", 1)).line == 6


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged"),
        (zipped({"mimetype": "application/vnd.oasis", "content.xml": ""}), "damaged"),
        (zipped({}), "no files"),
        (b"Dear colleague,\nthe file follows.\n", "found no instance"),
    ],
)
def test_what_is_no_instance_is_named(data, cause):
    assert cause in refusal(data).cause


def test_one_bad_file_does_not_cost_the_others():
    found = reading({"set.zip": zipped({"a.txt": CSPLIB, "b.txt": CSPLIB[:-4], "c.txt": CSPLIB})})
    assert [instance.name for instance in found.instances] == ["a", "c"]
    assert [(problem.source, problem.line) for problem in found.problems] == [("set.zip/b.txt", 6)]


def test_read_takes_a_name_where_there_are_several(tmp_path):
    path = tmp_path / "set.zip"
    path.write_bytes(zipped({"a.txt": CSPLIB, "b.txt": ORDERS, "c.txt": CSPLIB[:-4]}))
    assert solver.read(path, name="b").identifiers
    for name, cause in [(None, "name one: a, b"), ("c", "expected 4"), ("d", "there are a, b")]:
        with pytest.raises(solver.InstanceError, match=cause):
            solver.read(path, name=name)


def test_a_readme_beside_a_day_is_passed_over():
    assert parse(ROADEF | {"README": "Our plant's data.\n"}).day


def test_a_folder_is_named_after_itself():
    assert solver.read(FOLDER / "production-day").name == "production-day"


def test_a_missing_file_is_an_instance_error(tmp_path):
    with pytest.raises(solver.InstanceError, match=r"absent\.txt: No such file"):
        solver.read(tmp_path / "absent.txt")
