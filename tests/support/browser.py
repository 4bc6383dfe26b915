"""A served site in Chromium, as its first owner sees it."""

import re
import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support.clock import PATIENCE_SECONDS
from tests.support.processes import needs


@contextmanager
def owners_page(site):
    """Gives a page that is logged in, with the lists of its errors and of the addresses that it asks for."""
    needs(shutil.which("chromium"), "chromium is not installed")
    site.serve()
    password = re.search(
        r"Password: (\S+)", site.run("adduser", "owner", "--org", "Roads", "--role", "owner")
    )[1]
    errors, addresses = [], []
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet).new_page()
        page.set_default_timeout(1000 * PATIENCE_SECONDS)
        expect.set_options(timeout=1000 * PATIENCE_SECONDS)
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("request", lambda sent: addresses.append(sent.url))
        page.goto(site.url)
        page.get_by_label("Username").fill("owner")
        page.get_by_label("Password").fill(password)
        page.get_by_role("button", name="Log in").click()
        yield page, errors, addresses
