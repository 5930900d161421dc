from django.urls import reverse
from playwright.sync_api import expect

from tests.factories import make_administrator, make_ward
from tests.support.browser import PHONE, assert_accessible, scrolls_sideways
from tests.support.scripted import scripted_job


def test_the_administrators_pages_are_accessible_on_a_phone(page, log_in):
    make_ward()
    scripted_job()
    page.set_viewport_size(PHONE)
    page.goto(reverse("login"))
    assert_accessible(page)
    log_in(make_administrator())
    for name in ("user_list", "user_create", "personal_data_list", "password_change", "worker_list"):
        assert page.goto(reverse(name)).ok
        assert_accessible(page)
        assert not scrolls_sideways(page)


def test_a_polling_page_goes_to_the_login_when_the_login_ends(page, log_in):
    log_in(make_administrator())
    page.clock.install()
    page.goto(reverse("worker_list"))
    page.context.clear_cookies()
    page.clock.fast_forward(6000)
    expect(page).to_have_url(f"/login/?next={reverse('worker_list')}")
