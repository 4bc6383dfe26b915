"""Tokens, and how often callers may try."""

import re

import pytest
from django.contrib.auth.models import User
from django.utils import timezone

from inventory.models import Token
from tests.support.callers import Caller


@pytest.mark.parametrize("ending", ["revoked_at", "expires_at", "inactive"])
def test_a_token_stops_working(person, ending):
    api = Caller(person("owner"))
    assert api.get("runs/").status_code == 200
    if ending == "inactive":
        User.objects.update(is_active=False)
    else:
        Token.objects.update(**{ending: timezone.now()})
    assert api.get("runs/").status_code == 401


def test_each_user_has_a_rate(person, settings):
    settings.API_RATE = (2, 3600)
    api = Caller(person("viewer"))
    answers = [api.get("runs/") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 3600
    assert Caller(person("viewer")).get("runs/").status_code == 200


def test_bad_tokens_are_throttled_and_good_ones_go_on(client, person, settings):
    settings.FAILED_TOKEN_RATE = (2, 3600)
    answers = [client.get("/api/v1/runs/", headers={"Authorization": "Bearer old"}) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [401, 401, 429]
    assert Caller(person("viewer")).get("runs/").status_code == 200


def test_ten_wrong_passwords_lock_the_login(client, person):
    name = str(person("viewer"))
    for _ in range(10):
        client.post("/login/", {"username": name, "password": "wrong"})
    assert client.post("/login/", {"username": name, "password": "a test password"}).status_code == 429


def test_password_reset_works_and_is_throttled(client, person, mailoutbox):
    user = person("viewer").user
    answers = [client.post("/password/reset/", {"email": user.email}).status_code for _ in range(6)]
    assert (answers, len(mailoutbox)) == ([302] * 5 + [429], 5)
    form = client.get(re.search(r"/password/reset/\S+", mailoutbox[0].body)[0]).url
    client.post(form, dict.fromkeys(("new_password1", "new_password2"), "quite another phrase"))
    user.refresh_from_db()
    assert user.check_password("quite another phrase")


def test_a_form_with_a_nul_is_refused(client, db):
    assert client.post("/login/", {"username": "a\0", "password": "b"}).status_code == 400
