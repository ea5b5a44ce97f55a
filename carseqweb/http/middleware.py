"""Security headers, the cap on concurrent requests, and access control."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any, cast

from django.contrib.auth.views import redirect_to_login
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.functional import SimpleLazyObject

from carseqweb.access import Access
from carseqweb.core.disk_reserve import disk_reserve
from carseqweb.core.errors import STORAGE_ERRORS, ApiError, api_error_for
from carseqweb.http.credentials import Credentials
from carseqweb.runs.quotas import count_request

# Plotly writes inline styles, and draws its PNG export through a blob.
# Presenting keeps full screen by showing the next page in a frame.
POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'self'"
)
CONCURRENT_REQUESTS = 16

logger = logging.getLogger(__name__)


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)


class ContentSecurityPolicy(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response


class ConcurrencyLimit(Middleware):
    """Django gives every request its own thread and connection. This caps their number."""

    slots = threading.BoundedSemaphore(CONCURRENT_REQUESTS)

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with self.slots:
            try:
                return self.get_response(request)
            finally:
                if not connection.in_atomic_block:
                    connection.close()


class AccessControl(Middleware):
    """Lets nobody in unless the view, or their credentials, say so."""

    def process_view(
        self, request: HttpRequest, view: Any, args: Any, kwargs: dict[str, Any]
    ) -> HttpResponse | None:
        credentials = Credentials.presented(
            request.headers,
            request.COOKIES,
            peer=request.META.get("REMOTE_ADDR", ""),
            share=kwargs.get("share") or request.GET.get("share", ""),
        )
        access = vars(request)["access"] = cast(Access, SimpleLazyObject(credentials.access))
        if getattr(view, "is_public", False):
            return None
        try:
            if access.workspace and (access.share or "share" not in kwargs):
                count_request(access.workspace)
                return None
        except (ApiError, *STORAGE_ERRORS) as error:
            if response := self.process_exception(request, error):
                return response
            raise
        if access.share:
            # Each API route says for itself whether it is open to viewers.
            is_open = getattr(view, "is_shareable", False) or is_api(request)
            if is_open and request.method in ("GET", "HEAD"):
                return None
            return refuse(request, ApiError("This link only lets you watch what was shared.", 403))
        if credentials.share:
            return refuse(request, ApiError("This link has been revoked, or never existed.", 404))
        if is_api(request):
            return refuse(request, ApiError("Sign in, or send a valid API token.", 401))
        return redirect_to_login(request.get_full_path())

    def process_exception(self, request: HttpRequest, error: BaseException) -> HttpResponse | None:
        return error_response(request, error)


def error_response(request: HttpRequest, error: BaseException) -> HttpResponse | None:
    api_error = api_error_for(error)
    if api_error and api_error is not error:
        logger.error("%s %s: %s", request.method, request.path, error)
        disk_reserve.release_if_full(error)
    return refuse(request, api_error) if api_error else None


def is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def refuse(request: HttpRequest, api_error: ApiError) -> HttpResponse:
    response: HttpResponse
    if is_api(request):
        response = JsonResponse({"detail": str(api_error)}, status=api_error.status)
    elif api_error.status >= 500:
        # Rendering with the request would ask the database who is signed in.
        page = render_to_string("accounts/refused.html", {"reason": api_error})
        response = HttpResponse(page, status=api_error.status)
    else:
        context = {"reason": api_error}
        response = render(request, "accounts/refused.html", context, status=api_error.status)
    if api_error.status == 401:
        response["WWW-Authenticate"] = "Bearer"
    if api_error.status == 429:
        response["Retry-After"] = str(60 - int(time.time()) % 60)
    return response
