"""Zip archives, opened in memory and never beyond the limits."""

import io
import lzma
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from solver.errors import InstanceError
from solver.limits import check_limit, limit
from solver.wording import quoted

# Real instances and workbooks pack 5 to 50 times smaller.
MAX_EXPANSION = 100
HARMLESS_BYTES = 2 * 2**20

DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)


class UnpackingQuota:
    """What one upload may still unpack, across all of its archives and workbooks."""

    def __init__(self) -> None:
        self._files = 0
        self._bytes = 0

    def use(self, files: int, size: int) -> None:
        self._files += files
        self._bytes += size
        check_limit("files", self._files)
        check_limit("unpacked_bytes", self._bytes)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InstanceError:
        raise
    except DAMAGE as error:
        raise InstanceError(f"the zip archive or workbook is damaged ({error})") from None


def entries(data: bytes) -> list[zipfile.ZipInfo]:
    """The archive's files, once its directory has been found harmless."""
    # Listing a directory takes memory by the entry. Folders and macOS's twins are entries too.
    if data.count(b"PK\x01\x02") > 10 * limit("files"):
        raise InstanceError(f"the archive is past the limit of {limit('files'):,} files")
    with _refusing_damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
    for entry in files:
        name = quoted(entry.filename)
        if re.search(r"^[/\\]|^[A-Za-z]:|(^|[/\\])\.\.([/\\]|$)", entry.filename):
            raise InstanceError(f"the path {name} leaves the archive")
        if entry.flag_bits & 1:
            raise InstanceError(f"{name} is protected by a password")
        # Python unpacks the other methods without a bound on the output.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InstanceError(f"{name} is packed in an unusual way: zip it again with Deflate")
    size = sum(entry.file_size for entry in files)
    check_limit("unpacked_bytes", size)
    if size > max(HARMLESS_BYTES, MAX_EXPANSION * len(data)):
        raise InstanceError(
            f"{len(data):,} bytes would unpack to {size:,}, "
            f"which is past the limit of {MAX_EXPANSION} times as many"
        )
    return files


def is_workbook(files: list[zipfile.ZipInfo]) -> bool:
    return any(entry.filename in ("[Content_Types].xml", "mimetype") for entry in files)


def is_system_file(name: str) -> bool:
    """Whether a file is one that a system or an editor leaves beside the user's own."""
    parts = re.split(r"[/\\]", name)
    hidden = any(part.startswith((".", "~$")) and part != "." for part in parts)
    return hidden or "__MACOSX" in parts or parts[-1].lower() in ("thumbs.db", "desktop.ini")


def unpack(data: bytes, files: list[zipfile.ZipInfo]) -> Iterator[tuple[str, bytes]]:
    with _refusing_damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        for entry in files:
            check_limit("upload_bytes", entry.file_size)
            with archive.open(entry) as packed:
                # Reading by size bounds the output even where the directory lies about it.
                yield entry.filename, packed.read(entry.file_size + 1)
