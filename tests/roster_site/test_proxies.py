"""Behind any arrangement of proxies, each visitor keeps an address of their own."""

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpResponse

from roster_site.proxies import TrustedProxies, visitor_behind_proxies


def seen(rf, peer, **headers):
    request = rf.get("/", REMOTE_ADDR=peer, headers=headers)
    visitor_behind_proxies(lambda request: HttpResponse())(request)
    return request


@pytest.mark.parametrize(
    ("trusted", "peer", "forwarded_for", "visitor"),
    [
        ("127.0.0.1", "127.0.0.1", "192.0.2.7", "192.0.2.7"),
        ("localhost", "::1", "192.0.2.7", "192.0.2.7"),
        ("127.0.0.1, 10.0.0.5", "127.0.0.1", "192.0.2.7, 10.0.0.5", "192.0.2.7"),
        ("10.0.0.5 10.0.0.6", "10.0.0.6", "192.0.2.7", "192.0.2.7"),
        ("10.0.0.0/24", "10.0.0.9", "192.0.2.7,10.0.0.5,10.0.0.6", "192.0.2.7"),
        ("2001:db8:1::/48", "2001:db8:1::5", "2001:DB8:2:0::7", "2001:db8:2::7"),
        ("127.0.0.1", "::ffff:127.0.0.1", "::ffff:192.0.2.7", "192.0.2.7"),
        ("::ffff:10.0.0.0/120", "10.0.0.5", "192.0.2.7, ::ffff:10.0.0.6", "192.0.2.7"),
        ("127.0.0.1", "127.0.0.1", "192.0.2.7:50123", "192.0.2.7"),
        ("127.0.0.1", "127.0.0.1", "[2001:db8::7]:50123", "2001:db8::7"),
        ("*,", "172.18.0.1", "192.0.2.7", "192.0.2.7"),
        ("*,10.0.0.5", "172.18.0.1", "192.0.2.7, 10.0.0.5", "192.0.2.7"),
        ("10.0.0.0/8", "10.0.0.5", "10.3.3.3", "10.3.3.3"),
        # What the visitor wrote is not believed.
        ("127.0.0.1", "127.0.0.1", "198.51.100.1, 192.0.2.7", "192.0.2.7"),
        ("*", "172.18.0.1", "198.51.100.1, 192.0.2.7", "192.0.2.7"),
        ("127.0.0.1", "192.0.2.7", "198.51.100.1", "192.0.2.7"),
        ("", "::ffff:192.0.2.7", "198.51.100.1", "192.0.2.7"),
        # The proxy names nobody.
        ("127.0.0.1", "127.0.0.1", "", "127.0.0.1"),
        ("127.0.0.1", "127.0.0.1", "198.51.100.1, unknown", "127.0.0.1"),
    ],
)
def test_the_visitors_address(rf, settings, trusted, peer, forwarded_for, visitor):
    settings.TRUSTED_PROXY = trusted
    assert seen(rf, peer, x_forwarded_for=forwarded_for).META["REMOTE_ADDR"] == visitor


@pytest.mark.parametrize(
    ("peer", "scheme", "secure"),
    [
        ("10.0.0.5", "https", True),
        ("10.0.0.5", "HTTPS, http", True),
        ("10.0.0.5", "http", False),
        ("10.0.0.5", "gopher", False),
        ("192.0.2.7", "https", False),
    ],
)
def test_only_a_trusted_proxy_can_say_that_a_request_came_by_https(rf, settings, peer, scheme, secure):
    settings.TRUSTED_PROXY = "10.0.0.5"
    assert seen(rf, peer, x_forwarded_proto=scheme).is_secure() == secure


def test_the_log_names_a_proxy_that_is_not_trusted(rf, caplog):
    seen(rf, "172.18.0.1", x_forwarded_proto="https")
    assert "172.18.0.1 acts as a proxy" in caplog.text


def test_a_host_name_is_refused():
    with pytest.raises(ImproperlyConfigured, match=r"WARDROTA_TRUSTED_PROXY.*'nginx'"):
        TrustedProxies.parse("127.0.0.1,nginx")
