"""From files, folders and archives to instances, whatever their format."""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from solver.errors import InstanceError
from solver.formats import archive
from solver.formats.registry import FORMATS
from solver.formats.source import Source, located
from solver.formats.text import UnknownFormat, listed, quoted
from solver.instance import Instance
from solver.limits import check_limit, limit

_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook: save it as .xlsx or CSV",
    b"\x1f\x8b": "a gzip archive: unpack it, or use zip",
    b"7z\xbc\xaf": "a 7-Zip archive: unpack it, or use zip",
    b"Rar!": "a RAR archive: unpack it, or use zip",
    b"%PDF": "a PDF, not text, a workbook or a zip archive",
}


@dataclass
class Reading:
    """Every instance that could be read, and a problem for each that could not."""

    instances: list[Instance] = field(default_factory=list)
    problems: list[InstanceError] = field(default_factory=list)

    def one(self, name: str | None = None) -> Instance:
        """The instance of that name, or the only one. A stray README does not count."""
        names = [instance.name for instance in self.instances]
        faults = [p for p in self.problems if not isinstance(p, UnknownFormat)]
        if not names:
            raise (faults or self.problems)[0]
        if name is None:
            if len(names) > 1:
                raise InstanceError(f"there are {len(names)} instances; name one: {listed(names)}")
            if faults:
                raise faults[0]
            return self.instances[0]
        if names.count(name) > 1:
            raise InstanceError(f"{names.count(name)} instances are named {quoted(name)}")
        if name not in names:
            for fault in faults:
                if fault.cause.startswith(f"problem {name}:") or Path(fault.source).stem == name:
                    raise fault
            raise InstanceError(f"no instance is named {quoted(name)}; there are {listed(names)}")
        return self.instances[names.index(name)]


def read(
    path: str | os.PathLike[str],
    *,
    name: str | None = None,
    ratios: Mapping[str, str] | None = None,
) -> Instance:
    """Read an instance from a file, a folder or a zip archive, in any format.

    `name` picks one of several instances. `ratios`, such as `{"Sunroof": "2/5"}`, gives or
    overrides the ratios of an order list. Raises `InstanceError`, which says where and why.
    """
    with located(Path(path).name):
        return read_files(files_at(Path(path)), ratios).one(name)


def read_files(
    files: Sequence[tuple[str, bytes]], ratios: Mapping[str, str] | None = None
) -> Reading:
    """Read files that were given together, by name and content. Never raises for bad input."""
    reading = Reading()
    folders: dict[object, list[Source]] = defaultdict(list)
    quota = archive.UnpackingQuota()
    for name, data in files:
        try:
            with located(name):
                for source in list(_unpacked(Source(name, data, ratios or {}), quota)):
                    source.folder = folders[source.path.parent]
                    folders[source.path.parent].append(source)
        except InstanceError as error:
            reading.problems.append(error)
    for source in (source for folder in folders.values() for source in folder):
        for found in _contents(source):
            if isinstance(found, Instance):
                reading.instances.append(found)
            else:
                found.source = found.source or source.name
                reading.problems.append(found)
        if len(reading.instances) > limit("files"):
            return Reading([], [InstanceError(f"past the limit of {limit('files'):,} instances")])
    if not reading.instances and not reading.problems:
        reading.problems.append(InstanceError("there is no file to read"))
    return reading


def files_at(path: Path) -> list[tuple[str, bytes]]:
    """A file, or every file under a folder, each named from there."""
    try:
        if not path.is_dir():
            return [(path.name, file_bytes(path))]
        quota, files = archive.UnpackingQuota(), []
        for file in path.rglob("*"):
            name = file.relative_to(path).as_posix()
            if file.is_file() and not archive.is_system_file(name):
                quota.use(1, file.stat().st_size)
                files.append((f"{path.resolve().name}/{name}", file_bytes(file)))
        return sorted(files)
    except OSError as error:
        raise InstanceError(error.strerror or str(error), source=str(path)) from None


def file_bytes(path: Path) -> bytes:
    try:
        with located(path.name), path.open("rb") as file:
            check_limit("upload_bytes", path.stat().st_size)
            data = file.read(limit("upload_bytes") + 1)
            check_limit("upload_bytes", len(data))
            return data
    except OSError as error:
        raise InstanceError(error.strerror or str(error), source=str(path)) from None


def _unpacked(source: Source, quota: archive.UnpackingQuota, depth: int = 0) -> Iterator[Source]:
    check_limit("upload_bytes", len(source.data))
    if not source.is_zip:
        quota.use(1, len(source.data))
        yield source
        return
    entries = archive.entries(source.data)
    if archive.is_workbook(entries):
        quota.use(1, sum(entry.file_size for entry in entries))
        yield source
        return
    if any(entry.filename == "mimetype" for entry in entries):
        raise InstanceError("this is an OpenDocument file: save it as .xlsx or CSV")
    if depth > 1:
        raise InstanceError("archives are nested more than two deep: unpack the outer one")
    entries = [entry for entry in entries if not archive.is_system_file(entry.filename)]
    check_limit("files", len(entries))
    if not entries:
        raise InstanceError("the archive holds no files")
    if depth:
        quota.use(1, len(source.data))
    for name, data in archive.unpack(source.data, entries):
        member = Source(f"{source.name}/{name}", data, source.ratios)
        yield from _unpacked(member, quota, depth + 1)


def _contents(source: Source) -> Iterator[Instance | InstanceError]:
    try:
        for mark, what in _UNSUPPORTED.items():
            if source.data.startswith(mark):
                raise UnknownFormat(f"this is {what}")
        if not source.is_zip and not source.text.strip():
            raise UnknownFormat("the file is empty")
        format = next((format for format in FORMATS if format.recognises(source)), None)
        if format is None:
            raise UnknownFormat(
                "found no instance: expected a line of `cars options classes` (CSPLib), an order "
                "list with a header, a ROADEF day, or MiniZinc, Essence, PyCSP3, CPMpy or "
                "Hexaly data"
            )
        notes = [f"Read as {format.title}."]
        if source.guessed_encoding:
            notes.append(
                f"The file is not UTF-8, so its encoding was taken to be {source.guessed_encoding}."
                " If a name looks wrong, save the file as UTF-8."
            )
        for found in format.read(source):
            if isinstance(found, Instance):
                found = replace(found, notes=(*notes, *found.notes))
            yield found
    except InstanceError as error:
        yield error
