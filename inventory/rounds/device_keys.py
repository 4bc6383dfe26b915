"""Lends a person's key to their browser, from login to logout.

The key is in a cookie of its own, which outlives the session. So an expired login stops only the sending,
while a logout or another person's login leaves the device with nothing that it can read.
"""

from django.conf import settings
from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from inventory.models import Membership, Role
from inventory.models.rounds import DeviceKey

COOKIE = "holdfast_device"
LOGGED_OUT = "logged-out"
"""A script puts this in the key's place to log out with no signal."""
_COOKIE_SECONDS = 400 * 86_400  # Browsers keep none for longer.


def key_of(membership: Membership) -> DeviceKey:
    defaults = {"organisation_id": membership.organisation_id}
    key: DeviceKey = DeviceKey.objects.get_or_create(membership=membership, defaults=defaults)[0]
    return key


def lend_key(response: HttpResponse, membership: Membership) -> HttpResponse:
    key = key_of(membership)
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(COOKIE, f"{key.name}.{key.secret}", _COOKIE_SECONDS, secure=secure, samesite="Lax")
    return response


class KeyFollowsLogin(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        if request.COOKIES.get(COOKIE) == LOGGED_OUT:
            logout(request)

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        route = request.resolver_match and request.resolver_match.url_name
        changed_user = route in ("login", "logout") and response.status_code == 302
        if not changed_user and request.COOKIES.get(COOKIE) != LOGGED_OUT:
            return response
        membership = getattr(request.user, "membership", None)
        if membership and membership.at_least(Role.INSPECTOR):
            return lend_key(response, membership)
        response.delete_cookie(COOKIE, samesite="Lax")
        return response
