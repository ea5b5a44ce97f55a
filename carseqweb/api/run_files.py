"""What can be fetched of a run: frames, sequence, history and certificate."""

from collections.abc import AsyncIterator

from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from ninja import Router
from pydantic import NonNegativeInt

from carseqweb.access import access_of
from carseqweb.api.base import VIEWERS, Json
from carseqweb.core.errors import ApiError
from carseqweb.http.downloads import attachment, export_named, saved_as
from carseqweb.live.feed import read_database
from carseqweb.runs import frames
from carseqweb.runs.describe import summarise_run
from carseqweb.runs.models import Run
from carseqweb.runs.packing import to_json
from solver.formats.exports import CSV, SEQUENCE_EXPORTS
from solver.formats.tables.cells import csv_bytes

router = Router(tags=["runs"], auth=VIEWERS)


@router.get("/runs/{int:id}/frames")
def get_frames(request: HttpRequest, id: int, after: NonNegativeInt = 0) -> Json:
    """One message of the websocket, for clients that poll."""
    return frames.message(summarise_run(access_of(request).run(id)), after)


@router.get("/runs/{int:id}/sequence/{format}")
def download_sequence(request: HttpRequest, id: int, format: str) -> HttpResponse:
    run = access_of(request).run(id)
    instance = run.instance.load()
    export = export_named(SEQUENCE_EXPORTS, format, instance)
    if run.result is None:
        raise ApiError("This run has no sequence.")
    content = export.write(instance, run.result)
    return attachment(content, _filename(run, f"sequence.{export.extension}"), export.content_type)


@router.get("/runs/{int:id}/history.csv")
def download_history(request: HttpRequest, id: int) -> StreamingHttpResponse:
    """Every cycle's cost."""
    run = access_of(request).run(id)
    headers = saved_as(_filename(run, "history.csv"))
    return StreamingHttpResponse(_history(run), content_type=CSV, headers=headers)


@router.get("/runs/{int:id}/certificate.json")
def download_certificate(request: HttpRequest, id: int) -> HttpResponse:
    """The proof of the lower bound."""
    run = access_of(request).run(id)
    if not (run.result and run.result["certificate"]):
        raise Http404("This run has no certificate: it proved no bound above 0.")
    content = to_json(run.result["certificate"])
    return attachment(content, _filename(run, "certificate.json"), "application/json")


async def _history(run: Run) -> AsyncIterator[bytes]:
    """An hour's run can have millions of cycles, so they are never all in memory."""

    def piece(after: int) -> tuple[int, bytes]:
        last, rows = frames.history_rows(run.pk, after, run.frame_count)
        return last, csv_bytes(rows)

    yield csv_bytes([frames.HISTORY_HEADER])
    after = 0
    while after < run.frame_count:
        after, text = await read_database(piece, after)
        yield text


def _filename(run: Run, ending: str) -> str:
    return f"{run.instance.name}-run-{run.pk}-{ending}"
