import os
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.core.management.commands import runserver
from django.utils import autoreload

from carseqweb.server.serving import serve


class Command(runserver.Command):
    help = "Starts the same server as `carseq serve`, and restarts it when the code changes."
    addr: str
    port: str

    def inner_run(self, *args: Any, **options: Any) -> None:
        autoreload.raise_last_exception()
        try:
            serve(self.addr, int(self.port))
        except ImproperlyConfigured as error:
            self.stderr.write(str(error))
            # Under the reloader this is not the main thread, where `sys.exit` would end nothing.
            os._exit(1)
        except KeyboardInterrupt:
            pass
