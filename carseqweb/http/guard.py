"""Refuses foreign hosts, other sites' pages and oversized bodies before Django reads a byte."""

import json
import logging
from collections.abc import Awaitable, Callable, Mapping
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.http.request import split_domain_port, validate_host

from carseqweb.core.errors import DISK_FULL, ApiError, is_disk_full
from solver.limits import limit

Receive = Callable[[], Awaitable[Any]]
Send = Callable[[Any], Awaitable[None]]
App = Callable[[Any, Receive, Send], Awaitable[None]]

FORM_OVERHEAD_BYTES = 2**19

logger = logging.getLogger(__name__)


def headers_of(scope: Any) -> dict[str, str]:
    return {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}


def guarded(app: App) -> App:
    async def guard(scope: Any, receive: Receive, send: Send) -> None:
        headers = headers_of(scope)
        try:
            _check_host(headers.get("host", ""))
            _check_site(headers, scope.get("method", "WEBSOCKET"))
            _check_size(int(headers.get("content-length", 0)))
            await app(scope, _counting(receive), send)
        except ApiError as api_error:
            await _refuse(scope, send, api_error)
        except OSError as error:
            # Django spools a large body to disk.
            if not is_disk_full(error):
                raise
            await _refuse(scope, send, ApiError(DISK_FULL, 507))

    return guard


def _check_host(host: str) -> None:
    name, _ = split_domain_port(host)
    if not (name and validate_host(name, settings.ALLOWED_HOSTS)):
        raise ApiError(
            f"This server does not answer to the name {host[:100]!r}. "
            "If it should, add the name to CARSEQ_ALLOWED_HOSTS.",
            400,
        )


def _check_site(headers: Mapping[str, str], method: str) -> None:
    """Browsers say where a request comes from. Scripts say nothing, and pass."""
    if "origin" in headers:
        is_ours = _is_our_page(headers["origin"], headers["host"])
    elif "sec-fetch-site" in headers:
        follows_a_link = method == "GET" and headers.get("sec-fetch-dest") == "document"
        is_ours = follows_a_link or headers["sec-fetch-site"] in ("same-origin", "none")
    else:
        referrer = headers.get("referer")
        is_ours = method == "GET" or not referrer or _is_our_page(referrer, headers["host"])
    if not is_ours:
        raise ApiError("Requests from another site's page are refused.", 403)


def _is_our_page(url: str, host: str) -> bool:
    try:
        page = urlsplit(url.lower())
    except ValueError:
        return False
    public = urlsplit(settings.CARSEQ_PUBLIC_URL)
    if public.hostname and page.hostname == public.hostname:
        return page[:2] == public[:2]
    return page.netloc == host.lower()


def _check_size(size: int) -> None:
    allowed = limit("upload_bytes")
    if size > allowed + FORM_OVERHEAD_BYTES:
        raise ApiError(f"The upload is past the limit of {allowed / 2**20:.3g} MB.", 413)


def _counting(receive: Receive) -> Receive:
    received = 0

    async def counted() -> Any:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        _check_size(received)
        return message

    return counted


async def _refuse(scope: Any, send: Send, api_error: ApiError) -> None:
    logger.warning("Refused %r: %s", scope["path"], api_error)
    if scope["type"] == "websocket":
        return await send({"type": "websocket.close"})
    body = json.dumps({"detail": str(api_error)}).encode()
    headers = [(b"content-type", b"application/json"), (b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": api_error.status, "headers": headers})
    await send({"type": "http.response.body", "body": body})
