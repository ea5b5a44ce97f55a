"""From files, folders and archives to instances, whatever their format."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from solver.errors import InstanceError
from solver.formats import archive
from solver.formats.choices import Choices
from solver.formats.code_pages import code_page_warning
from solver.formats.guidance import guided, is_guide, rules_in_force
from solver.formats.order_lists import recognition as order_list
from solver.formats.plants import Plant
from solver.formats.preview import Preview
from solver.formats.questions import NeedsRule
from solver.formats.registry import FORMATS
from solver.formats.rule_tables import applying
from solver.formats.source import Guidance, Source, located
from solver.formats.text import UnknownFormat
from solver.instance import Day, Instance
from solver.limits import check_limit, limit
from solver.wording import listed, quoted

_UNSUPPORTED = {
    b"\x1f\x8b": "a gzip archive: unpack it, or use zip",
    b"7z\xbc\xaf": "a 7-Zip archive: unpack it, or use zip",
    b"Rar!": "a RAR archive: unpack it, or use zip",
    b"%PDF": "a PDF, not text, a workbook or a zip archive",
}


@dataclass
class Reading:
    """Every instance that could be read, and a problem for each that could not.

    There is a preview for each order list, whether or not it could be read.
    """

    instances: list[Instance] = field(default_factory=list)
    problems: list[InstanceError] = field(default_factory=list)
    previews: list[Preview] = field(default_factory=list)

    def one(self, name: str | None = None) -> Instance:
        """The instance of that name, or the only one. A stray README or table does not count."""
        names = [instance.name for instance in self.instances]
        faults = [p for p in self.problems if not isinstance(p, UnknownFormat | NeedsRule)]
        if not names:
            raise (faults or sorted(self.problems, key=lambda p: isinstance(p, UnknownFormat)))[0]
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


def read_files(
    files: Sequence[tuple[str, bytes]],
    ratios: Mapping[str, str] | None = None,
    *,
    choices: Choices | None = None,
    plant: Plant | None = None,
    plants: Sequence[Plant] = (),
) -> Reading:
    """Read files that were given together, by name and content. Never raises for a bad file.

    `plant` is used, or the reading fails. Of `plants`, the one that fits a list best is used.
    """
    choices = Choices(ratios=ratios or {}).over(choices or Choices())
    return read_sources([Source(*file, Guidance(choices, plant, plants)) for file in files])


def read_sources(given: Sequence[Source]) -> Reading:
    reading = Reading()
    folders: dict[object, list[Source]] = defaultdict(list)
    quota = archive.UnpackingQuota()
    for file in given:
        try:
            with located(file.name):
                for source in list(_unpacked(file, quota)):
                    source.folder = folders[source.path.parent]
                    folders[source.path.parent].append(source)
        except InstanceError as error:
            reading.problems.append(error)
    sources = [source for folder in folders.values() for source in folder]
    guides = [source for source in sources if is_guide(source)]
    unused = dict.fromkeys(guides)
    for source in (source for source in sources if source not in guides):
        own_guides = _nearest(guides, source)
        unused = {guide: None for guide in unused if guide not in own_guides}
        for found in _contents(source, own_guides):
            if isinstance(found, Instance):
                for preview in source.previews[-1:]:
                    preview.instance = len(reading.instances)
                reading.instances.append(found)
            else:
                found.source = found.source or source.name
                reading.problems.append(found)
        reading.previews += source.previews
        if len(reading.instances) > limit("files"):
            return Reading([], [InstanceError(f"past the limit of {limit('files'):,} instances")])
    reading.problems += [
        InstanceError(
            "this file holds rules or a plant, but no cars: give it beside an order list",
            source=guide.name,
        )
        for guide in unused
    ]
    if not reading.instances and not reading.problems:
        reading.problems.append(InstanceError("there is no file to read"))
    return reading


def _nearest(guides: Sequence[Source], source: Source) -> list[Source]:
    """Those in the file's own folder, or else in the nearest folder above it that has any."""
    for folder in source.path.parents if guides else ():
        if found := [guide for guide in guides if guide.path.parent == folder]:
            return found
    return []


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
    if depth > 1:
        raise InstanceError("archives are nested more than two deep: unpack the outer one")
    entries = [entry for entry in entries if not archive.is_system_file(entry.filename)]
    check_limit("files", len(entries))
    if not entries:
        raise InstanceError("the archive holds no files")
    if depth:
        quota.use(1, len(source.data))
    for name, data in archive.unpack(source.data, entries):
        member = Source(f"{source.name}/{name}", data, source.guidance)
        yield from _unpacked(member, quota, depth + 1)


def _contents(source: Source, guides: Sequence[Source]) -> Iterator[Instance | InstanceError]:
    try:
        for mark, what in _UNSUPPORTED.items():
            if source.data.startswith(mark):
                raise UnknownFormat(f"this is {what}")
        if source.is_text and not source.text.strip():
            raise UnknownFormat("the file is empty")
        if guides:
            source.guidance = guided(source.guidance, guides)
        format = next((format for format in FORMATS if format.recognises(source)), None)
        if format is None and order_list.is_aligned_with_spaces(source):
            raise UnknownFormat(
                "found no instance. If this is a table whose columns are aligned with spaces, "
                "save it with commas, semicolons or tabs between them"
            )
        if format is None:
            raise UnknownFormat(
                "found no instance: expected a line of `cars options classes` (CSPLib), an order "
                "list with a header, a ROADEF day, or MiniZinc, Essence, PyCSP3, CPMpy or "
                "Hexaly data"
            )
        for found in format.read(source):
            if isinstance(found, Instance):
                found = replace(found, notes=(f"Read as {format.title}.", *found.notes))
                if format is not order_list.FORMAT:
                    found = _under_guidance(found, source)
            yield found
    except InstanceError as error:
        yield error


def _under_guidance(instance: Instance, source: Source) -> Instance | InstanceError:
    """Rules and a day's settings apply to any format. The other choices are for order lists."""
    guidance, choices = source.guidance, source.guidance.choices
    rules, warnings = rules_in_force(guidance, [], guidance.plant)
    if source.code_page and not choices.encoding and instance.rows:
        warnings.append(code_page_warning(source.code_page))
    if choices.roles or choices.without or choices.yes_marks or guidance.plant:
        warnings.append("This is not an order list, so the roles given to columns are not used.")
    if day := instance.day:
        batch_limit = day.batch_limit if choices.batch_limit is None else choices.batch_limit
        ranking = tuple(choices.objectives or day.ranking)
        if (ranking, batch_limit) != (day.ranking, day.batch_limit):
            instance = replace(instance, day=Day(ranking, batch_limit or None, day.earlier))
    try:
        return applying(
            rules, replace(instance, warnings=tuple(warnings)) if warnings else instance
        )
    except InstanceError as error:
        return error
