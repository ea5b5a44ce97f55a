"""The one place where bytes become text, and text becomes numbers."""

import codecs
import re
import unicodedata

from solver.errors import InstanceError
from solver.formats.code_pages import guess_code_page
from solver.wording import quoted

MAX_LINES = 500_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_WIDE_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_WHOLE = re.compile(r"[+-]?[0-9]{1,18}")


class UnknownFormat(InstanceError):
    """A file that is no instance at all, as opposed to an instance with a fault."""


def decode(data: bytes, code_page: str | None = None) -> tuple[str, str]:
    """The text, with plain line ends, and its code page, given or guessed, if it is not Unicode."""
    used = ""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise UnknownFormat(f"this is not text: it is not valid {encoding.upper()}") from None
        if not code_page:
            _refuse_stray_bytes(data, error)
        used = code_page or guess_code_page(data)
        text = data.decode(used, "replace")
    text = text.rstrip("\x00\x1a")
    if _CONTROL.search(text):
        raise UnknownFormat("this is not text, a workbook or a zip archive")
    text = _INVISIBLE.sub("", text).replace("\r\r\n", "\n").replace("\r\n", "\n")
    text = text.replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise InstanceError(f"the file is past the limit of {MAX_LINES:,} lines")
    return unicodedata.normalize("NFC", text), used


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_stray_bytes(data: bytes, error: UnicodeDecodeError) -> None:
    """Text that is mostly UTF-8 would be garbled throughout by any code page."""
    text = data[:1_000_000].decode("utf-8", "replace")
    bad = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - bad > 2 * bad and "\0" not in text:
        line = data.count(b"\n", 0, error.start) + 1
        raise InstanceError("the file is UTF-8, but a character here is damaged", line=line)


def is_whole(text: str) -> bool:
    return _WHOLE.fullmatch(text) is not None


def whole(text: str, what: str, line: int | None = None) -> int:
    """A count. A spreadsheet may have written 12 as 12.0; 1.000 is ambiguous and refused."""
    digits = re.sub(r"[.,]00?$|(?<=\d)\s(?=\d{3}\b)", "", text.translate(_WIDE_DIGITS))
    if not is_whole(digits) or int(digits) < 0:
        raise InstanceError(
            f"{what} must be a whole number of 0 or more, in digits alone, not {quoted(text)}",
            line=line,
        )
    return int(digits)


def plain(name: str) -> str:
    """A heading or keyword without its case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", name[:200].casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


def vocabulary(terms: str) -> tuple[str, ...]:
    """Terms that commas part, each as `plain` writes it."""
    return tuple(plain(term) for term in terms.split(","))
