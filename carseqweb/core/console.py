"""Makes printing safe where the console's encoding lacks some characters, as cp1252 does."""

import codecs
import io
import sys

SPELLINGS = {"τ": "tau", "η": "eta", "α": "alpha", "β": "beta", "ρ": "rho", "×": "x", "…": "..."}


def escape_unprintable() -> None:
    """Print such a character as its code. Question marks would make different names look alike."""
    _on_encoding_errors("backslashreplace")


def spell_out_symbols() -> None:
    """For our own text only: a user's identifier must not turn into another."""
    codecs.register_error("carseq-spell", _spell)
    _on_encoding_errors("carseq-spell")


def _spell(error: UnicodeError) -> tuple[str | bytes, int]:
    if isinstance(error, UnicodeEncodeError) and (word := SPELLINGS.get(error.object[error.start])):
        return word, error.start + 1
    return codecs.backslashreplace_errors(error)


def _on_encoding_errors(handler: str) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=handler)
