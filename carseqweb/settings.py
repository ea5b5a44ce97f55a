"""Django's settings and ours (`CARSEQ_*`). docs/deployment.md lists the environment variables."""

import re
from datetime import timedelta
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from carseqweb.core import environment as env
from solver.limits import limit

env.check_limits()

CARSEQ_DATA_DIR = env.data_dir()
CARSEQ_REDIS_URL = env.redis_url()
CARSEQ_PUBLIC_URL = env.public_url()
# Such as "/carseq", or empty.
CARSEQ_PATH_PREFIX = urlsplit(CARSEQ_PUBLIC_URL).path
CARSEQ_ACCOUNTS = env.flag("CARSEQ_ACCOUNTS") or bool(CARSEQ_PUBLIC_URL)
CARSEQ_CORES = env.number("CARSEQ_CORES", env.cores())
CARSEQ_MAX_THREADS = env.number("CARSEQ_MAX_THREADS", max(CARSEQ_CORES, 8))
CARSEQ_MAX_RUN_SECONDS = env.number("CARSEQ_MAX_RUN_SECONDS", 3600)
CARSEQ_MAX_WAIT_SECONDS = env.number("CARSEQ_MAX_WAIT_SECONDS", 6 * 3600)
CARSEQ_LOST_AFTER_SECONDS = env.number("CARSEQ_LOST_AFTER_SECONDS", 15, minimum=2)
CARSEQ_KEEP_HISTORY_DAYS = env.number("CARSEQ_KEEP_HISTORY_DAYS", 0, minimum=0)
CARSEQ_QUOTA_MEGABYTES = env.number("CARSEQ_QUOTA_MEGABYTES", 1000)
CARSEQ_QUOTA_RUNS = env.number("CARSEQ_QUOTA_RUNS", 20)
CARSEQ_QUOTA_REQUESTS = env.number("CARSEQ_QUOTA_REQUESTS", 1200)

# `carseq serve` sets these two when it listens beyond loopback, or for a classroom.
CARSEQ_SIGN_IN_KEY = ""
CARSEQ_NETWORK_ADDRESS = ""

if CARSEQ_REDIS_URL and CARSEQ_PUBLIC_URL and not env.text("CARSEQ_SECRET_KEY"):
    raise ImproperlyConfigured(
        "Every machine of a cluster needs the same CARSEQ_SECRET_KEY. "
        "Make one: openssl rand -hex 32"
    )

DEBUG = False
SECRET_KEY = env.secret_key(CARSEQ_DATA_DIR)
CARSEQ_LOOPBACK_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
ALLOWED_HOSTS = [
    *CARSEQ_LOOPBACK_HOSTS,
    *env.text("CARSEQ_ALLOWED_HOSTS").replace(",", " ").split(),
]
if CARSEQ_PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(CARSEQ_PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [CARSEQ_PUBLIC_URL.removesuffix(CARSEQ_PATH_PREFIX)]
if CARSEQ_PUBLIC_URL.startswith("https:"):
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(CARSEQ_PUBLIC_URL).netloc
    SECURE_REDIRECT_EXEMPT = [f"^{re.escape(f'{CARSEQ_PATH_PREFIX}/health'[1:])}$"]
    if CARSEQ_PATH_PREFIX:
        # HSTS binds a whole host name, and under a path that name is someone else's.
        SILENCED_SYSTEM_CHECKS = ["security.W004"]
    else:
        SECURE_HSTS_SECONDS = 365 * 24 * 3600
        SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
FORCE_SCRIPT_NAME = CARSEQ_PATH_PREFIX or None

# Cookies ignore the port, so other local apps would share Django's default names.
SESSION_COOKIE_NAME = "carseq_session"
CSRF_COOKIE_NAME = "carseq_csrf"
SESSION_COOKIE_PATH = CSRF_COOKIE_PATH = f"{CARSEQ_PATH_PREFIX}/"
# The default would set a cookie for the whole host.
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"

INSTALLED_APPS = [
    "carseqweb.accounts",
    "carseqweb.runs",
    "carseqweb.upkeep",
    "carseqweb.server",
    "carseqweb.pages",
    "carseqweb.experiments",
    "carseqweb.plants",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "ninja",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "carseqweb.http.middleware.ContentSecurityPolicy",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "carseqweb.http.middleware.ConcurrencyLimit",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "axes.middleware.AxesMiddleware",
    "carseqweb.http.middleware.AccessControl",
]
ROOT_URLCONF = "carseqweb.urls"
ASGI_APPLICATION = "carseqweb.asgi.application"

# A wheel holds templates/ and static/ inside the package; a checkout holds them beside it.
_package = Path(__file__).resolve().parent
_assets = _package if (_package / "templates").is_dir() else _package.parent
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "carseqweb.access.template_context",
            ]
        },
    }
]
STATIC_URL = f"{CARSEQ_PATH_PREFIX}/static/"
STATICFILES_DIRS = [_assets / "static", ("plotly", str(files("plotly") / "package_data"))]

DATABASES = {"default": env.database(CARSEQ_DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
USE_I18N = False
TIME_ZONE = "UTC"

DATA_UPLOAD_MAX_MEMORY_SIZE = limit("upload_bytes")
DATA_UPLOAD_MAX_NUMBER_FILES = limit("files")
NINJA_PAGINATION_MAX_LIMIT = 1000

CHANNEL_LAYERS: dict[str, Any] = {"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}}
if CARSEQ_REDIS_URL:
    # redis-py's default timeout of 5 s would end a listener that merely idles.
    _redis = {"address": CARSEQ_REDIS_URL, "socket_timeout": None, "socket_connect_timeout": 2}
    CHANNEL_LAYERS["default"] = {
        "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
        "CONFIG": {"hosts": [_redis], "prefix": "carseq"},
    }
    CACHES = {
        "default": {
            "BACKEND": "django.core.cache.backends.redis.RedisCache",
            "LOCATION": CARSEQ_REDIS_URL,
            "KEY_PREFIX": "carseq",
            "OPTIONS": {"socket_timeout": 1, "socket_connect_timeout": 1},
        }
    }

LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "pages:home"
LOGOUT_REDIRECT_URL = LOGIN_URL
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{rule}Validator"}
    for rule in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
# By name and address together: a class shares one address, and nobody can lock out a colleague.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_VERBOSE = False

CARSEQ_LOG_LEVEL = env.choice("CARSEQ_LOG_LEVEL", "info", "debug", "warning", "error").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {
        "repeats": {"()": "carseqweb.core.logs.HideRepeats"},
        "secrets": {"()": "carseqweb.core.logs.HideSecrets"},
    },
    "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {
        "stderr": {
            "class": "logging.StreamHandler",
            "formatter": "line",
            "filters": ["repeats", "secrets"],
        }
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "carseqweb": {"level": CARSEQ_LOG_LEVEL},
        "django": {"handlers": [], "level": "WARNING"},
        "uvicorn.access": {"level": "INFO" if CARSEQ_LOG_LEVEL == "DEBUG" else "WARNING"},
    },
}
