"""Settings, all from the environment. docs/deployment.md lists them."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import tzlocal
from csp.constants import NONE, SELF

from assessment.version import VERSION
from config import environment as read
from config.environment import setting
from config.secret import stored_secret

DATA_DIR = Path(os.environ.get("HOLDFAST_DATA_DIR") or Path.home() / ".holdfast").expanduser().resolve()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
MEDIA_ROOT = DATA_DIR / "files"
SECRET_KEY = setting("HOLDFAST_SECRET_KEY", "", read.secret, "50 random characters") or stored_secret(
    DATA_DIR
)
DEBUG = False
_hosts = setting("HOLDFAST_ALLOWED_HOSTS", [], read.names, "host names with commas between them")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *_hosts]
SITE_URL = setting("HOLDFAST_SITE_URL", "", read.site_url, "an address such as https://holdfast.example.org")

_SQLITE = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "holdfast.sqlite3"}
DATABASES: dict[str, Any] = {
    "default": setting("DATABASE_URL", _SQLITE, read.database, "postgres://USER:PASSWORD@HOST/NAME")
}
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # In the default mode a reader that starts to write fails at once if another writer is active.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
# A server-side cursor outlives its transaction, and a pooler may give the next one to another session.
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True, "DISABLE_SERVER_SIDE_CURSORS": True}
WRITE_WAIT_SECONDS = setting("HOLDFAST_WRITE_WAIT_SECONDS", 10.0, read.seconds, "a positive number")
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = setting(
    "REDIS_URL", "", read.redis_url, "redis://HOST:PORT/0, rediss://HOST:PORT/0 or unix:///PATH"
)
JOB_LEASE_SECONDS = setting("HOLDFAST_JOB_LEASE_SECONDS", 30.0, read.seconds, "a positive number")
TICK_SECONDS = setting("HOLDFAST_TICK_SECONDS", 5.0, read.seconds, "a positive number")
CHUNK_SIZE = setting("HOLDFAST_CHUNK_SIZE", 10_000, read.count, "a positive whole number")
AUTO_FORECAST = setting("HOLDFAST_AUTO_FORECAST", True, read.switch, "1 or 0")

if _email := setting("EMAIL_URL", {}, read.email, "smtp+tls://USER:PASSWORD@HOST:587"):
    vars().update(_email)
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = setting("HOLDFAST_FROM_EMAIL", "holdfast@localhost", str, "a mail address")

INSTALLED_APPS = [
    "config",
    "api",
    "workers",
    "inventory",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "config.middleware.Guards",
    "config.waiting.LimitedWait",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "inventory.languages.speaking.InReadersVoice",
    "inventory.rounds.device_keys.KeyFollowsLogin",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "inventory.system.files.Spooler",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "inventory.templatetags.voice"],
        },
    }
]
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-gb"
_zone = setting("HOLDFAST_TIME_ZONE", "", read.time_zone, "a name such as Asia/Seoul")
TIME_ZONE = _zone or tzlocal.get_localzone_name() or "UTC"

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "portfolio"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = 0.25
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_TEMPLATE = "registration/locked.html"
AXES_RESET_ON_SUCCESS = True
AXES_VERBOSE = False
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 10_000},
    }
}
_RATE = "a number for each second, minute, hour or day, such as 600/minute"
API_RATE = setting("HOLDFAST_API_RATE", (6000, 60), read.rate, _RATE)
FAILED_TOKEN_RATE = setting("HOLDFAST_FAILED_TOKEN_RATE", (30, 60), read.rate, _RATE)
REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["api.authentication.Bearer"],
    "DEFAULT_PERMISSION_CLASSES": ["api.authentication.HasRole"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "api.pagination.Pages",
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["api.throttling.PerCaller"],
    "DEFAULT_PARSER_CLASSES": [
        "api.parsing.Json",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "api.parsing.Lenient",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "api.errors.handle",
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Holdfast",
    "VERSION": VERSION,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "JobState": "inventory.models.base.State",
        "FlagEventKind": "inventory.models.flags.FlagEvent.Kind",
        "ImportKind": "inventory.models.imports.KINDS",
        "MailState": "inventory.models.reports.Mail.State",
        "FlagState": "inventory.models.flags.Flag.State",
    },
    "POSTPROCESSING_HOOKS": ["drf_spectacular.hooks.postprocess_schema_enums", "api.schema.add_refusals"],
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None},
}

if SITE_URL:
    ALLOWED_HOSTS.append(urlsplit(SITE_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
_https = setting("HOLDFAST_HTTPS", SITE_URL.startswith("https:"), read.switch, "1 or 0")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _https
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _https else None
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
SECURE_HSTS_SECONDS = 31_536_000 if SECURE_SSL_REDIRECT else 0
SECURE_REDIRECT_EXEMPT = ["^healthz$"]

_level = setting("HOLDFAST_LOG_LEVEL", "", read.log_level, "DEBUG, INFO, WARNING or ERROR")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "workers.logs.JsonFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"workers": {"level": _level or ("INFO" if REDIS_URL else "WARNING")}},
}
