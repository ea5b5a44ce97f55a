"""Instances, and ways to run and watch them, that the web tests share."""

import json
import os
import re
import subprocess
from zipfile import ZipFile

import pytest
from django.test import Client
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from benchmarks.servers import CARSEQ, ROOT
from carseqweb.execution.frame_writer import FrameWriter
from carseqweb.execution.job import Job, OpenRun
from carseqweb.execution.scheduler import CoreScheduler
from carseqweb.http.credentials import bind_session
from carseqweb.runs.models import Run
from carseqweb.runs.submitting import submit
from carseqweb.runs.uploads import store_instances
from solver.evaluation import evaluate
from solver.examples import load_examples
from solver.settings import Settings

EXAMPLES = load_examples()
# No sequence has cost 0, so the ants go on until they are stopped.
IMPOSSIBLE = EXAMPLES["impossible"]
ENDLESS = {"algorithm": "aco-t1-t2", "max_cycles": 10**9}
FOUR_CARS = b"4 1 2\n1\n2\n0 2 1\n1 2 0\n"


def opened(*runs):
    """A job and its writers for these runs, as a pool would set them up."""
    Run.objects.filter(pk__in=[run.pk for run in runs]).update(runner="test")
    rows = [Run.objects.defer(None).get(pk=run.pk) for run in runs]
    open_runs = [OpenRun(row, row.instance.load()) for row in rows]
    return Job(open_runs, CoreScheduler(1)), [
        FrameWriter(open_run.run, open_run.instance, open_run.recorder) for open_run in open_runs
    ]


def executed(*runs):
    """Execute runs to their end on this thread, inside the test's transaction."""
    job, writers = opened(*runs)
    job.execute()
    for writer in writers:
        while writer.is_behind:
            writer.write()
    return [Run.objects.get(pk=run.pk) for run in runs]


def queued(workspace, instance=IMPOSSIBLE, **settings):
    (stored,) = store_instances(workspace, [instance])
    return submit(
        workspace, stored, Settings(**{"algorithm": "aco-t1-t2", "max_cycles": 30} | settings)
    )


def finished(workspace, instance=IMPOSSIBLE, **settings):
    return executed(queued(workspace, instance, **settings))[0]


def client_of(workspace):
    client = Client()
    bind_session(client.session, workspace)
    return client


def post(client, path, **body):
    return client.post(path, body, content_type="application/json")


def assert_valid_best(run, instance=IMPOSSIBLE):
    assert evaluate(instance, instance.order_of(run["sequence"])).cost == run["cost"]


class Viewer:
    """A websocket client that insists on frames and cycles with no gap and no repeat."""

    def __init__(self, api, run_id, headers=None, **query):
        self.run, self.frames, self.costs, self.messages = None, [], [], 0
        self._run_id, self._headers, self._query = run_id, headers, query
        self.reconnect(api)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.socket.close()

    def reconnect(self, api):
        url = api.socket_url(self._run_id, after=len(self.frames), **self._query)
        self.socket = connect(
            url, additional_headers=self._headers, proxy=None, max_queue=None, open_timeout=60
        ).__enter__()

    def receive(self):
        message = json.loads(self.socket.recv(timeout=240))
        self.run, self.messages = message["run"], self.messages + 1
        for frame in message["frames"]:
            self.frames.append(frame)
            self.costs += frame["costs"]
            assert (frame["number"], frame["cycles"]) == (len(self.frames), len(self.costs))

    def until(self, condition):
        while not (self.run and condition(self.run)):
            self.receive()

    def read_more(self, count=3):
        wanted = len(self.frames) + count
        self.until(lambda run: len(self.frames) >= wanted)

    def close_code(self):
        try:
            while True:
                self.receive()
        except ConnectionClosed as closed:
            return closed.rcvd and closed.rcvd.code


def carseq(*args, **variables):
    """Run the command in a process of its own."""
    env = os.environ | {name: str(value) for name, value in variables.items()}
    return subprocess.run(
        [*CARSEQ, *map(str, args)], env=env, cwd=ROOT, capture_output=True, text=True, timeout=240
    )


def tables_in(backup):
    with ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in names}


def needs(condition, what):
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def submit_form(person, page, action=None):
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', person.client.get(page).text)[1]
    return person.client.post(action or page, data={"csrfmiddlewaretoken": token})
