"""Reads settings from the environment. A bad one stops the start, and says how to mend it."""

import math
import os
import re
import sys
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit
from zoneinfo import ZoneInfo

import environ

_PERIODS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}


def setting(name: str, default: Any, read: Callable[[str], Any], wanted: str) -> Any:
    """A blank counts as unset. The value is never printed, since it may hold a password."""
    if not (text := os.environ.get(name, "").strip()):
        return default
    try:
        return read(text)
    except (ValueError, LookupError, OSError):
        print(f"{name} cannot be used: set it to {wanted}, or unset it.", file=sys.stderr)
        raise SystemExit(2) from None


def _require(condition: Any) -> None:
    if not condition:
        raise ValueError


def seconds(text: str) -> float:
    _require(0 < float(text) < math.inf)
    return float(text)


def count(text: str) -> int:
    _require(int(text) > 0)
    return int(text)


def switch(text: str) -> bool:
    return {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}[text.lower()]


def rate(text: str) -> tuple[int, int]:
    limit, period = text.split("/")
    return count(limit), _PERIODS[period]


def secret(text: str) -> str:
    _require(len(text) >= 32 and len(set(text)) >= 5)
    return text


def time_zone(text: str) -> str:
    return ZoneInfo(text).key


def names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def log_level(text: str) -> str:
    _require(text.upper() in ("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL"))
    return text.upper()


def site_url(text: str) -> str:
    _require(re.fullmatch(r"https?://[^/?#@\s]+/?", text) and urlsplit(text).hostname)
    return text.rstrip("/")


def redis_url(text: str) -> str:
    """Rewrites the address for Celery, which names a socket otherwise and checks no certificate unasked."""
    url = urlsplit(text)
    scheme, options = url.scheme, dict(parse_qsl(url.query))
    _require(scheme in ("redis", "rediss", "redis+socket", "unix"))
    if scheme in ("redis+socket", "unix"):
        _require(url.path.strip("/") and not url.hostname)
        scheme = "redis+socket"
        if "db" in options:
            options["virtual_host"] = options.pop("db")
    elif scheme == "rediss":
        # Celery would take a misspelt value as "none".
        check = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
        _require(check in ("required", "optional", "none"))
        options["ssl_cert_reqs"] = check
        if check != "none":
            options.setdefault("ssl_check_hostname", "true")
    return f"{scheme}://{url.netloc}{url.path}?{urlencode(options)}".removesuffix("?")


def database(text: str) -> dict[str, Any]:
    _require(urlsplit(text).scheme in ("postgres", "postgresql", "psql", "pgsql", "sqlite"))
    return dict(environ.Env.db_url_config(text))


def email(text: str) -> dict[str, Any]:
    _require(urlsplit(text).scheme in environ.Env.EMAIL_SCHEMES)
    return dict(environ.Env.email_url_config(text))
