"""Logging in, and passwords."""

from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth import views
from django.urls import path, reverse_lazy
from django.utils.translation import gettext_lazy as _


class ResetView(views.PasswordResetView):
    email_template_name = "registration/reset_mail.txt"

    def form_valid(self, form: Any) -> Any:
        if settings.SITE_URL:
            site = urlsplit(settings.SITE_URL)
            self.extra_email_context = {"protocol": site.scheme, "domain": site.netloc}
        return super().form_valid(form)


def _form(view: Any, heading: Any, context: dict[str, Any] | None = None, **options: Any) -> Any:
    return view.as_view(
        template_name="registration/form.html",
        extra_context={"heading": heading, **(context or {})},
        **options,
    )


_SENT = {"text": _("If that address belongs to a user, a link is on its way to it.")}

urlpatterns = [
    path("login/", _form(views.LoginView, _("Log in"), {"forgotten": True}), name="login"),
    path("logout/", views.LogoutView.as_view(), name="logout"),
    path(
        "password/",
        _form(views.PasswordChangeView, _("Change password"), success_url=reverse_lazy("portfolio")),
        name="password_change",
    ),
    path(
        "password/reset/",
        _form(ResetView, _("Reset password")),
        name="password_reset",
    ),
    path(
        "password/sent/",
        _form(views.PasswordResetDoneView, _("Check your mail"), _SENT),
        name="password_reset_done",
    ),
    path(
        "password/reset/<uidb64>/<token>/",
        _form(views.PasswordResetConfirmView, _("Set password"), success_url=reverse_lazy("login")),
        name="password_reset_confirm",
    ),
]
