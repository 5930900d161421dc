"""Shares one port among several web processes, as each can use only one core."""

import os
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from roster_site.processes.supervisor import Program


@contextmanager
def web_programs(host: str, port: int, count: int) -> Iterator[list[Program]]:
    """A lone process opens the port itself. Windows has only one, as a child there inherits no socket."""
    if count <= 1 or os.name != "posix":
        yield [Program("web", "web", [host, str(port)])]
        return
    with ExitStack() as stack:
        sockets = []
        for family, *_, address in dict.fromkeys(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)):
            # Only bound: the first process to be ready starts listening.
            shared = stack.enter_context(socket.socket(family))
            shared.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            if family == socket.AF_INET6:
                shared.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
            shared.bind(address)
            sockets.append(shared.fileno())
        arguments = [host, str(port), *map(str, sockets)]
        yield [Program(f"web-{number + 1}", "web", arguments, sockets=sockets) for number in range(count)]
