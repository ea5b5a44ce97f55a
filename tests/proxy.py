"""A reverse proxy on loopback that serves one path, as a university's would."""

import socket
import threading
from contextlib import suppress
from socketserver import StreamRequestHandler, ThreadingTCPServer


class Proxy(ThreadingTCPServer):
    """Set `upstream` to the server's port. `strays` lists the requests outside the prefix."""

    daemon_threads = True
    request_queue_size = 100

    def __init__(self, prefix, *, strips_prefix=False):
        super().__init__(("127.0.0.1", 0), Relay)
        self.prefix, self.strips_prefix = prefix, strips_prefix
        self.url = f"http://127.0.0.1:{self.server_address[1]}{prefix}"
        self.upstream, self.strays = None, []
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def server_close(self):
        self.shutdown()
        super().server_close()


class Relay(StreamRequestHandler):
    """One request, or one websocket, for each connection."""

    def handle(self):
        proxy, head = self.server, []
        while line := self.rfile.readline().decode("latin-1").strip():
            head.append(line)
        if not head:
            return
        (method, path, version), headers = head[0].split(), head[1:]
        if not f"{path}/".startswith(f"{proxy.prefix}/"):
            proxy.strays.append(path)
            self.wfile.write(b"HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n")
            return
        if proxy.strips_prefix:
            path = path.removeprefix(proxy.prefix) or "/"
        if "upgrade: websocket" not in map(str.lower, headers):
            headers = [h for h in headers if not h.lower().startswith("connection:")]
            headers.append("Connection: close")
        lines = [f"{method} {path} {version}", *headers, "X-Forwarded-For: 192.0.2.9", "", ""]
        with socket.create_connection(("127.0.0.1", proxy.upstream)) as upstream:
            upstream.sendall("\r\n".join(lines).encode("latin-1"))
            sending = threading.Thread(target=copy, args=[self.rfile.read1, upstream], daemon=True)
            sending.start()
            copy(upstream.recv, self.connection)
            sending.join()


def copy(read, destination):
    with suppress(OSError):
        while data := read(65_536):
            destination.sendall(data)
    with suppress(OSError):
        destination.shutdown(socket.SHUT_RDWR)
