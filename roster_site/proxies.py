"""Finds the visitor's own address and scheme behind the proxies that WARDROTA_TRUSTED_PROXY names.

Lockouts are counted by address, so a proxy's address must never be taken for the visitor's. Waitress trusts
only one address, and cuts ::ffff:192.0.2.7 down to ::ffff, so it leaves the headers to this middleware.
"""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network
from typing import Self

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse

logger = logging.getLogger(__name__)
WITH_PORT = re.compile(r"\[(.+)\](?::\d+)?|([\d.]+):\d+")
LOOPBACK = ("127.0.0.1", "::1")

Address = IPv4Address | IPv6Address
Network = IPv4Network | IPv6Network
Handler = Callable[[HttpRequest], HttpResponse]


@dataclass(frozen=True)
class TrustedProxies:
    networks: tuple[Network, ...]
    any_peer: bool  # `*` trusts whatever connects to the port as a proxy, but not the hops before it.

    @classmethod
    def parse(cls, setting: str) -> Self:
        names = setting.replace(",", " ").split()
        spelled_out = [each for name in names for each in (LOOPBACK if name == "localhost" else [name])]
        return cls(tuple(_network(name) for name in spelled_out if name != "*"), "*" in names)

    def __contains__(self, address: Address | None) -> bool:
        return address is not None and any(address in network for network in self.networks)

    def visitor(self, peer: Address | None, forwarded_for: str) -> Address | None:
        """The visitor's address: the last one in X-Forwarded-For that is not a trusted proxy.

        Each proxy adds the address that it heard from. Anything earlier was written by the visitor, and is
        ignored.
        """
        found = peer
        for hop in map(_address, reversed(forwarded_for.split(","))):
            found = hop or found
            if hop not in self:
                break
        return found


def visitor_behind_proxies(get_response: Handler) -> Handler:
    """Puts the visitor's address in REMOTE_ADDR, where the login lockout and the throttles read it."""
    proxies = TrustedProxies.parse(settings.TRUSTED_PROXY)
    warned = False

    def middleware(request: HttpRequest) -> HttpResponse:
        nonlocal warned
        forwarded_for = request.META.pop("HTTP_X_FORWARDED_FOR", "")
        scheme = request.META.pop("HTTP_X_FORWARDED_PROTO", "").split(",")[0].strip().lower()
        address = _address(request.META.get("REMOTE_ADDR", ""))
        if proxies.any_peer or address in proxies:
            address = proxies.visitor(address, forwarded_for)
            if scheme in {"http", "https"}:
                request.META["wsgi.url_scheme"] = scheme
        elif (forwarded_for or scheme) and not warned:
            warned = True
            logger.warning("%s acts as a proxy. If it is yours, add it to WARDROTA_TRUSTED_PROXY.", address)
        if address:
            request.META["REMOTE_ADDR"] = str(address)
        return get_response(request)

    return middleware


def _address(text: str) -> Address | None:
    """Parses an address without its port or zone, and mapped IPv4 as IPv4. None if it is not an address."""
    text = text.strip().strip('"')
    if match := WITH_PORT.fullmatch(text):
        text = match[1] or match[2]
    try:
        address = ip_address(text.partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _network(name: str) -> Network:
    try:
        network = ip_network(name.replace("[", "").replace("]", ""), strict=False)
    except ValueError:
        raise ImproperlyConfigured(
            f"WARDROTA_TRUSTED_PROXY must list addresses or networks, like 10.1.0.0/24, not {name!r}."
        ) from None
    if isinstance(network, IPv6Network) and (mapped := network.network_address.ipv4_mapped):
        return IPv4Network((mapped, network.prefixlen - 96))
    return network
