"""Reads the environment. A value that cannot work fails here, at start, with its fix."""

import os
import re
import secrets
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
import platformdirs
from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock

from solver import limits


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def number(name: str, default: int, minimum: int = 1) -> int:
    value = text(name) or str(default)
    if not value.isdecimal() or int(value) < minimum:
        raise ImproperlyConfigured(f"{name} must be a whole number from {minimum}, not {value!r}.")
    return int(value)


def choice(name: str, *choices: str) -> str:
    """One of `choices`, by default the first."""
    value = text(name).lower() or choices[0]
    if value not in choices:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def flag(name: str) -> bool:
    return choice(name, "0", "1", "false", "true") in ("1", "true")


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def check_limits() -> None:
    try:
        for name in limits.DEFAULTS:
            limits.limit(name)
    except ValueError as error:
        raise ImproperlyConfigured(f"{error}.") from None


def data_dir() -> Path:
    folder = Path(text("CARSEQ_DATA_DIR") or platformdirs.user_data_dir("carseq", appauthor=False))
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(folder, error) from None
    return folder


def secret_key(folder: Path) -> str:
    if given := text("CARSEQ_SECRET_KEY"):
        if len(given) < 50:
            raise ImproperlyConfigured(
                "CARSEQ_SECRET_KEY needs 50 characters or more. Make one: openssl rand -hex 32"
            )
        return given
    file = folder / "secret-key"
    try:
        with FileLock(folder / "secret-key.lock"):
            file.touch(mode=0o600)
            if not file.read_text():
                file.write_text(secrets.token_urlsafe(50))
            return file.read_text().strip()
    except OSError as error:
        raise _unwritable(folder, error) from None


def public_url() -> str:
    """With no slash at its end. It may have a path, whose case matters."""
    url = text("CARSEQ_PUBLIC_URL").rstrip("/")
    if not url:
        return ""
    parts = re.fullmatch(r"(https?)://([^/?#@\s]+)((?:/[\w~-][\w.~-]*)*)", url, re.I | re.ASCII)
    if not parts:
        raise ImproperlyConfigured(
            "CARSEQ_PUBLIC_URL must look like https://carseq.example.edu or "
            f"https://example.edu/carseq, not {url!r}."
        )
    scheme, host = parts[1].lower(), parts[2].lower()
    return f"{scheme}://{host.removesuffix(':443' if scheme == 'https' else ':80')}{parts[3]}"


def database(folder: Path) -> dict[str, Any]:
    url = text("DATABASE_URL")
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": folder / "carseq.sqlite3",
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA wal_autocheckpoint=250; "
                "PRAGMA journal_size_limit=2097152",
            },
        }
    if urlsplit(url).scheme not in ("postgres", "postgresql"):
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgresql://user:password@host/name. "
            "Unset it to use SQLite in CARSEQ_DATA_DIR."
        )
    _require("DATABASE_URL", "psycopg")
    config = environ.Env.db_url_config(url)
    return config | {"OPTIONS": {"connect_timeout": 5} | config.get("OPTIONS", {})}


def redis_url() -> str:
    url = text("REDIS_URL")
    if not url:
        return ""
    if urlsplit(url).scheme not in ("redis", "rediss"):
        raise ImproperlyConfigured("REDIS_URL must look like redis://host:6379/0.")
    if not text("DATABASE_URL"):
        raise ImproperlyConfigured(
            "REDIS_URL is set, but workers cannot share SQLite. "
            "Set DATABASE_URL to a PostgreSQL database too, or unset REDIS_URL."
        )
    _require("REDIS_URL", "celery", "channels_redis")
    return url


def _require(variable: str, *modules: str) -> None:
    if missing := [module for module in modules if not find_spec(module)]:
        raise ImproperlyConfigured(
            f'{variable} needs {" and ".join(missing)}. In the checkout: pip install ".[cluster]"'
        )


def _unwritable(folder: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"Cannot write to {folder}: {error.strerror}. Set CARSEQ_DATA_DIR to a writable folder."
    )
