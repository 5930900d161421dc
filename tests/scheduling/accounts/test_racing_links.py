"""What changed between opening an invitation and sending its form. A refusal saves nothing."""

import pytest
from django.contrib.auth.models import User

from scheduling.accounts.selectors.links import link_with
from scheduling.accounts.services.links import accept_invitation, invite
from scheduling.errors import RefusalError
from scheduling.models.links import AccountLink
from scheduling.models.staff import Staff
from tests.factories import make_staff, make_unit, make_user


@pytest.mark.parametrize(
    ("meanwhile", "message", "links_left"),
    [
        (lambda link: accept_invitation(link, link.staff, User(username="first")), "has been used", 0),
        (lambda link: Staff.objects.update(user=make_user("first")), "an account already", 1),
        (lambda link: make_user("eve"), "has just been taken", 1),
    ],
    ids=["the link was used", "she was given an account", "the username was taken"],
)
def test_an_invitation_makes_no_second_account(db, meanwhile, message, links_left):
    link = link_with(invite(make_staff(make_unit())).token)
    meanwhile(link)
    with pytest.raises(RefusalError, match=message):
        accept_invitation(link, link.staff, User(username="eve"))
    assert (User.objects.count(), AccountLink.objects.count()) == (1, links_left)
