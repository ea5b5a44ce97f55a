"""Errors that a request is answered with: an HTTP status, and one sentence that says why."""

import errno

from django.db import DatabaseError, InterfaceError, OperationalError

DISK_FULL = "The server's disk is full, so nothing more can be saved. Free some space on it."
DATABASE_DOWN = "The database cannot be reached just now. Try again in a moment."

STORAGE_ERRORS = (DatabaseError, InterfaceError, OSError)


class ApiError(Exception):
    def __init__(self, message: str, status: int = 409) -> None:
        super().__init__(message)
        self.status = status


def is_disk_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    cause = error.__cause__
    # SQLite reports a quota, or no room for its shared index, as a failed write.
    sqlite = ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE")
    postgres = "53100"
    return (
        getattr(cause, "sqlite_errorname", "") in sqlite
        or getattr(cause, "sqlstate", "") == postgres
    )


def api_error_for(error: BaseException) -> ApiError | None:
    """What to tell the user about an error, unless it is a bug."""
    if isinstance(error, ApiError):
        return error
    if is_disk_full(error):
        return ApiError(DISK_FULL, 507)
    if isinstance(error, OperationalError | InterfaceError):
        return ApiError(DATABASE_DOWN, 503)
    return None
