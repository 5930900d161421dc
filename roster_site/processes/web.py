"""The web process: `python -m roster_site.processes.web HOST PORT`, as started by `serve`."""

import sys
from typing import Any

import waitress
from django.conf import settings
from django.urls import get_resolver

from roster_site.processes.supervisor import follow_supervisor


def main(host: str, port: str) -> None:
    follow_supervisor()
    from roster_site.wsgi import application

    get_resolver().check()  # Imports every view now, so that the first visitor does not wait for it.
    proxy: dict[str, Any] = {}
    if settings.TRUSTED_PROXY:
        proxy = {
            "trusted_proxy": settings.TRUSTED_PROXY,
            "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
        }
    waitress.serve(
        application,
        host=host,
        port=int(port),
        threads=settings.WEB_THREADS,
        connection_limit=500,
        max_request_body_size=settings.MAX_REQUEST_BYTES,
        ident="Wardrota",
        _quiet=True,
        **proxy,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
