"""A web process: `python -m roster_site.processes.web HOST PORT [SOCKET...]`, as started by `serve`."""

import gc
import socket
import sys
from typing import Any

import waitress
from django.conf import settings
from django.urls import get_resolver

from roster_site.processes.supervisor import follow_supervisor

# A page gives up the interpreter at each query. At Python's 5 ms, winning it back would be most of its time.
SWITCH_SECONDS = 0.001


def main(host: str, port: str, *sockets: str) -> None:
    follow_supervisor()
    from roster_site.celery import prepare_to_send
    from roster_site.wsgi import application

    get_resolver().check()  # Imports every view now, so that the first visitor does not wait for it.
    prepare_to_send()
    gc.collect()
    gc.freeze()  # The modules stay for good, and walking them would stall every request at each collection.
    sys.setswitchinterval(SWITCH_SECONDS)
    address: dict[str, Any] = {"host": host, "port": int(port)}
    if sockets:
        address = {"sockets": [socket.socket(fileno=int(number)) for number in sockets]}
    server = waitress.create_server(
        application,
        threads=settings.WEB_THREADS,
        connection_limit=500,
        max_request_body_size=settings.MAX_REQUEST_BYTES,
        clear_untrusted_proxy_headers=False,  # roster_site/proxies.py decides whom to believe.
        ident="Wardrota",
        **address,
    )
    server.run()


if __name__ == "__main__":
    main(*sys.argv[1:])
