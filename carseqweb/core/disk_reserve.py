"""A file that is deleted when SQLite's disk fills up, to leave space for an orderly stop.

With it gone, open runs can still save their best sequence and users can still delete things.
Nothing new is accepted until it is back.
"""

import os
import shutil
from pathlib import Path

from django.conf import settings
from django.db import connection

from carseqweb.core.errors import DISK_FULL, ApiError, is_disk_full

# More than a checkpoint of the write-ahead log needs.
SIZE = 2 * 2**20


class DiskReserve:
    def __init__(self) -> None:
        self.is_released = False

    @property
    def _file(self) -> Path:
        return settings.CARSEQ_DATA_DIR / "spare-room"

    def restore(self) -> None:
        if connection.vendor != "sqlite" or shutil.disk_usage(self._file.parent).free < 1.5 * SIZE:
            return
        try:
            # Random bytes take their space on a compressing file system too.
            self._file.write_bytes(os.urandom(SIZE))
            self.is_released = False
        except OSError:
            self._file.unlink(missing_ok=True)

    def release_if_full(self, error: BaseException) -> None:
        if connection.vendor == "sqlite" and is_disk_full(error):
            self.is_released = True
            self._file.unlink(missing_ok=True)

    def check(self) -> None:
        if self.is_released:
            self.restore()
        if self.is_released:
            raise ApiError(DISK_FULL, 507)


disk_reserve = DiskReserve()
