"""A class follows one flat-out run through a share link; then some viewers stop reading.

A frame's delay is from the moment the solver recorded it to the moment a viewer has parsed it.
The viewers run in this one process, on the same machine as the server.
"""

import argparse
import asyncio
import tempfile
import time
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from pathlib import Path
from socket import IPPROTO_TCP, SO_RCVBUF, SOL_SOCKET, TCP_MAXSEG
from socket import socket as Socket
from urllib.parse import urlsplit

import numpy as np
import orjson
import psutil
from websockets.asyncio.client import connect

from benchmarks.servers import Server
from solver.generator import generate

MEGABYTE = 2**20


@dataclass
class Seen:
    frames: int = 0
    size: int = 0
    delays: list[float] = field(default_factory=list)


async def follow(url: str, seen: Seen) -> None:
    async with connect(url, proxy=None, open_timeout=60) as socket:
        async for text in socket:
            frames, now = orjson.loads(text)["frames"], time.time()
            seen.size += len(text)
            for frame in frames:
                assert frame["number"] == seen.frames + 1
                seen.frames += 1
                seen.delays.append(now - frame["time"])


def shared_run(server: Server, instance: int) -> tuple[int, str]:
    """A run that waits, paused, for its audience."""
    run = server.start_run(instance, algorithm="aco-t1-t2", max_cycles=10**9, paused=True)["id"]
    server.wait(run, "paused")
    return run, server.socket_url(run, share=server.post("/api/shares", run=run)["token"])


async def order(server: Server, run: int, command: str) -> dict[str, int]:
    return await asyncio.to_thread(server.post, f"/api/runs/{run}/{command}")


async def crowd(server: Server, instance: int, count: int, seconds: float) -> None:
    run, url = shared_run(server, instance)
    viewers = [Seen() for _ in range(count)]
    async with asyncio.TaskGroup() as tasks:
        for seen in viewers:
            tasks.create_task(follow(url, seen))
        while not all(seen.frames for seen in viewers):
            await asyncio.sleep(0.1)
        for seen in viewers:
            seen.delays.clear()
        await order(server, run, "resume")
        await asyncio.sleep(seconds)
        await order(server, run, "stop")
    last = server.wait(run)["frames"]
    delays = 1000 * np.concatenate([seen.delays for seen in viewers])
    print(
        f"{sum(seen.frames == last for seen in viewers)} of {count} viewers got all {last} frames"
    )
    print(
        f"delay: median {np.median(delays):.0f} ms, "
        f"95th percentile {np.percentile(delays, 95):.0f} ms, "
        f"{np.mean(delays <= 250):.1%} within 250 ms"
    )
    print(f"each viewer received {viewers[0].size / seconds / 1000:.0f} kB/s")


def narrow_connection(url: str) -> Socket:
    """Loopback's usual buffers would soak up megabytes before the server felt a stall."""
    narrow = Socket()
    narrow.setsockopt(SOL_SOCKET, SO_RCVBUF, 4096)
    narrow.setsockopt(IPPROTO_TCP, TCP_MAXSEG, 1400)
    narrow.connect(("127.0.0.1", urlsplit(url).port))
    return narrow


async def stalled(server: Server, instance: int, count: int, seconds: float) -> None:
    run, url = shared_run(server, instance)
    process, reader = psutil.Process(server.process.pid), Seen()
    async with AsyncExitStack() as sockets, asyncio.TaskGroup() as tasks:
        tasks.create_task(follow(url, reader))
        for _ in range(count):
            connecting = connect(url, sock=narrow_connection(url), proxy=None, close_timeout=0)
            socket = await sockets.enter_async_context(connecting)
            socket.transport.pause_reading()
        await order(server, run, "resume")
        while reader.size < MEGABYTE / 2:
            await asyncio.sleep(0.1)
        memory, size = process.memory_info().rss, reader.size
        await asyncio.sleep(seconds)
        memory, size = process.memory_info().rss - memory, reader.size - size
        still_open = sum(link.status == "ESTABLISHED" for link in process.net_connections())
        await order(server, run, "stop")
    print(
        f"{count} viewers left {count * size / MEGABYTE:.0f} MB unread, with {still_open} "
        f"connections open: the server's memory changed by {memory / MEGABYTE:+.1f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--viewers", type=int, default=200)
    parser.add_argument("--stalled", type=int, default=50)
    parser.add_argument("--cars", type=int, default=500)
    parser.add_argument("--seconds", type=float, default=15)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder), "--classroom") as server:
        server.await_solver()
        server.client.get(server.sign_in_url)
        instance = server.upload(generate(options.cars, utilisation=1.0).instance)
        asyncio.run(crowd(server, instance, options.viewers, options.seconds))
        asyncio.run(stalled(server, instance, options.stalled, options.seconds))


if __name__ == "__main__":
    main()
