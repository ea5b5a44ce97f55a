"""Keeps the log readable during an outage, and the tokens of links out of it."""

import logging
import re

REPEAT_SECONDS = 10

_TOKEN = re.compile(r"(/(?:watch|join|sign-in)/|[?&]share=)[\w-]+")


class HideSecrets(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = _TOKEN.sub(r"\1***", record.getMessage()), None
        return True


class HideRepeats(logging.Filter):
    """Lets the same warning through once in a while. Whatever retries would repeat it endlessly."""

    def __init__(self) -> None:
        super().__init__()
        self._seen: set[tuple[str, str]] = set()
        self._since = 0.0

    def filter(self, record: logging.LogRecord) -> bool:
        if record.created > self._since + REPEAT_SECONDS:
            self._seen, self._since = set(), record.created
        line = (record.name, record.getMessage())
        is_repeat = line in self._seen
        if record.levelno >= logging.WARNING:
            self._seen.add(line)
        return not is_repeat
