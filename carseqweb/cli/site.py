"""Sets Django up for the commands that work on the installation."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from carseqweb.cli.errors import CommandError


@contextmanager
def installation() -> Iterator[None]:
    """Inside, our Django modules can be imported, and a bad set-up is refused in one message."""
    import django
    from django.core.exceptions import ImproperlyConfigured

    # Set, not defaulted: the shell may be set up for some other Django project.
    os.environ["DJANGO_SETTINGS_MODULE"] = "carseqweb.settings"
    try:
        django.setup()
        yield
    except ImproperlyConfigured as error:
        raise CommandError(str(error)) from None
