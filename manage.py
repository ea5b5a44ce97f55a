#!/usr/bin/env python
"""Django's commands, for a checkout. An installed carseq has them as `carseq manage`."""

import os
import sys

from django.core.management import execute_from_command_line

from carseqweb.core.console import escape_unprintable

if __name__ == "__main__":
    escape_unprintable()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "carseqweb.settings")
    execute_from_command_line(sys.argv)
