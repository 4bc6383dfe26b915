"""Chromium, and a served site in it."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support.clock import PATIENCE_SECONDS
from tests.support.processes import needs

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@contextmanager
def chromium():
    """Gives a function that starts a browser. One that is given a profile folder keeps its storage there."""
    needs(shutil.which("chromium"), "chromium is not installed")
    expect.set_options(timeout=1000 * PATIENCE_SECONDS)
    program = {"executable_path": shutil.which("chromium"), "args": _QUIET}
    with sync_playwright() as playwright:

        def launch(profile=None, **options):
            if profile:
                browser = playwright.chromium.launch_persistent_context(profile, **program, **options)
            else:
                browser = playwright.chromium.launch(**program).new_context(**options)
            browser.set_default_timeout(1000 * PATIENCE_SECONDS)
            return browser

        yield launch


@contextmanager
def watched_page(**options):
    """Gives a page, which must end with no error in its console."""
    errors = []
    with chromium() as launch:
        page = launch(**options).new_page()
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(error.message))
        yield page
    assert errors == []


def log_in(page, name, password):
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Log in", exact=True).click()
    page.get_by_role("button", name="Log out").wait_for()


@contextmanager
def owners_page(site):
    """Gives a page on which the first owner is logged in, and which must ask no other site for anything."""
    addresses = []
    with watched_page() as page:
        site.serve()
        site.add_user("owner")
        page.on("request", lambda sent: addresses.append(sent.url))
        page.goto(site.url)
        log_in(page, "owner", site.passwords["owner"])
        yield page
    assert [address for address in addresses if not address.startswith((site.url, "data:"))] == []
