"""Keeps the tokens of links out of the log."""

import logging
import re

_TOKEN = re.compile(r"(/(?:watch|join|sign-in)/|[?&]share=)[\w-]+")


class HideSecrets(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = _TOKEN.sub(r"\1***", record.getMessage()), None
        return True
