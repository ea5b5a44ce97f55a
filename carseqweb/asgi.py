"""The whole server as one ASGI application: pages, API, websockets, static files and runs."""

import os

from django.core.asgi import get_asgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "carseqweb.settings")
django_app = get_asgi_application()

from channels.routing import ProtocolTypeRouter, URLRouter  # noqa: E402
from django.urls import re_path  # noqa: E402

from carseqweb.http.assets import with_static_files  # noqa: E402
from carseqweb.http.guard import guarded  # noqa: E402
from carseqweb.http.path_prefix import under_path_prefix  # noqa: E402
from carseqweb.live.consumer import Unknown, routes  # noqa: E402
from carseqweb.server.lifespan import lifespan  # noqa: E402

websockets = URLRouter([*routes, re_path("", Unknown.as_asgi())])
application = ProtocolTypeRouter(
    {
        "http": guarded(under_path_prefix(with_static_files(django_app))),
        "websocket": guarded(under_path_prefix(websockets)),
        "lifespan": lifespan,
    }
)
