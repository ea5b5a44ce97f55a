"""The product's settings, kept away from the developer's own data and services."""

import atexit
import os
import shutil
import tempfile

for name in ("DATABASE_URL", "REDIS_URL", "CARSEQ_PUBLIC_URL", "CARSEQ_ACCOUNTS"):
    os.environ.pop(name, None)
os.environ["CARSEQ_DATA_DIR"] = tempfile.mkdtemp(prefix="carseq-tests-")
atexit.register(shutil.rmtree, os.environ["CARSEQ_DATA_DIR"], ignore_errors=True)

from carseqweb.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
