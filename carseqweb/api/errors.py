"""Every error as `{"detail": "one sentence"}`, with `errors` by field where there are any."""

import logging
from typing import Any

from django.conf import settings
from django.core.exceptions import (
    PermissionDenied,
    RequestDataTooBig,
    SuspiciousOperation,
    TooManyFilesSent,
)
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.http.multipartparser import MultiPartParserError
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError

from carseqweb.http.middleware import error_response
from solver import InstanceError, SettingError

STATUSES = {
    Http404: 404,
    PermissionDenied: 403,
    InstanceError: 422,
    MultiPartParserError: 400,
    SuspiciousOperation: 400,
}

logger = logging.getLogger(__name__)


def install(api: NinjaAPI) -> None:
    for kind in (Exception, Http404, HttpError, ValidationError):
        api.add_exception_handler(kind, _respond)


def _respond(request: HttpRequest, error: Any) -> HttpResponse:
    if isinstance(error, SettingError):
        return _field_errors({error.field: error.cause})
    if isinstance(error, ValidationError):
        return _field_errors({_field(fault["loc"]): _cause(fault) for fault in error.errors})
    if isinstance(error, HttpError):
        return JsonResponse({"detail": str(error)}, status=error.status_code)
    if isinstance(error, TooManyFilesSent | RequestDataTooBig):
        files, size = settings.DATA_UPLOAD_MAX_NUMBER_FILES, settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        detail = f"The upload is past the limit of {files:,} files and {size / 2**20:.3g} MB."
        return JsonResponse({"detail": detail}, status=413)
    for kind, status in STATUSES.items():
        if isinstance(error, kind):
            return JsonResponse({"detail": str(error)}, status=status)
    if response := error_response(request, error):
        return response
    logger.error("%s %s failed", request.method, request.path, exc_info=error)
    return JsonResponse({"detail": "Something went wrong. The server's log says what."}, status=500)


def _field_errors(errors: dict[str, str]) -> HttpResponse:
    detail = "; ".join(f"{field}: {cause}" for field, cause in errors.items())
    return JsonResponse({"detail": detail, "errors": errors}, status=422)


def _field(location: tuple[Any, ...]) -> str:
    """A body's fields are found under the name of the view's argument."""
    path = location[2:] if location[0] == "body" else location[1:]
    return ".".join(map(str, path)) or "body"


def _cause(fault: dict[str, Any]) -> str:
    known = {"missing": "is required", "extra_forbidden": "is not a field of this request"}
    message = fault["msg"].removeprefix("Value error, ").replace("Input should", "must")
    return known.get(fault["type"], message)
