"""The addresses at which `serve` can be reached."""

import ipaddress
import socket
import time

import psutil

EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}  # each with its loopback address


def free_port(host: str, port: int) -> int:
    """The port, or any free one for 0. Raises OSError where it cannot be listened on."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    with socket.create_server((host, port), family=family) as probe:
        return probe.getsockname()[1]


def await_listener(host: str, port: int, seconds: float = 10) -> None:
    """Give our own web process a moment to start, so that its address works as soon as it is printed."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            socket.create_connection((EVERY_INTERFACE.get(host, host), port), timeout=1).close()
            return
        except OSError:
            time.sleep(0.1)


def plain_url(host: str, port: int) -> str:
    return f"http://{socket.gethostname() if host in EVERY_INTERFACE else _bracketed(host)}:{port}"


def host_names(host: str) -> list[str]:
    """The host names by which a browser may reach this machine, when it listens on `host`."""
    if host not in EVERY_INTERFACE:
        return [_bracketed(host)]
    name = socket.gethostname()
    numbers = [
        _bracketed(address.address)
        for addresses in psutil.net_if_addrs().values()
        for address in addresses
        if address.family in {socket.AF_INET, socket.AF_INET6}
    ]
    return [name, f"{name}.local", _bracketed(host), *numbers]


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host
