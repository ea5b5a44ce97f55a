"""Runs the web server, for `carseq serve` and `manage.py runserver` alike."""

import secrets
import socket
from ipaddress import ip_address

import psutil
import uvicorn
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from carseqweb.http.credentials import is_loopback
from carseqweb.server.compiling import start_compiling
from carseqweb.server.startup import prepare
from carseqweb.upkeep.database import lock_data_dir


def serve(host: str, port: int, *, classroom: bool = False) -> None:
    listener = _listen(host, port)
    address, port = listener.getsockname()[:2]
    url = f"http://{_allow_hosts(host, address)}:{port}"
    banner = [f"carseq is at {url}/"]
    if settings.CARSEQ_PUBLIC_URL:
        url = settings.CARSEQ_PUBLIC_URL
        banner.append(f"Its public address is {url}/")
    if classroom or not (is_loopback(address) or settings.CARSEQ_ACCOUNTS):
        settings.CARSEQ_SIGN_IN_KEY = secrets.token_urlsafe(24)
        link = f"{url}/sign-in/{settings.CARSEQ_SIGN_IN_KEY}/"
        banner.append(f"Sign in with this link, and keep it to yourself: {link}")
    if not settings.CARSEQ_REDIS_URL:
        lock_data_dir()
        # Other processes compile, while this one sets up the database.
        start_compiling()
    prepare()
    config = uvicorn.Config(
        "carseqweb.asgi:application",
        lifespan="on",
        log_config=None,
        server_header=False,
        timeout_graceful_shutdown=5,
        ws_max_size=1024,
        # Compression would be done again for every viewer.
        ws_per_message_deflate=False,
    )
    _Server(config, "\n".join(banner)).run([listener])


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, banner: str) -> None:
        super().__init__(config)
        self._banner = banner

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        if self.started:
            print(self._banner, flush=True)


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host.strip("[]"), port), family=family)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise ImproperlyConfigured(
            f"Cannot listen on {host} port {port}: {cause}. Choose another --port or --host."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _allow_hosts(host: str, address: str) -> str:
    """Answer to the names by which this listener can be reached, and return the best of them."""
    if ip_address(address).is_unspecified:
        names = [*_network_addresses(":" in address), socket.gethostname()]
        names.append(f"{socket.gethostname()}.local")
    else:
        names = [host.strip("[]")]
    names = [f"[{name}]" if ":" in name else name for name in names]
    settings.ALLOWED_HOSTS += names
    if not is_loopback(address):
        settings.CARSEQ_NETWORK_ADDRESS = names[0]
    return names[0]


def _network_addresses(ipv6: bool) -> list[str]:
    """This machine's addresses, real networks before those of containers and tunnels."""
    virtual = ("docker", "br-", "veth", "virbr", "vbox", "vmnet", "tun", "utun", "tailscale", "wg")
    cards, states = psutil.net_if_addrs(), psutil.net_if_stats()
    found = [
        ip_address(entry.address.partition("%")[0])
        for card in sorted(cards, key=lambda card: card.startswith(virtual))
        for entry in cards[card]
        if card in states and states[card].isup
        if entry.family == (socket.AF_INET6 if ipv6 else socket.AF_INET)
    ]
    return [str(ip) for ip in sorted(found, key=lambda ip: (ip.is_loopback, ip.is_link_local))]
