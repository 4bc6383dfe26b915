"""A phone with real Chromium, on a weak signal, and a served site with the reference members."""

import contextlib
import io
import random
import re
import shutil

import pytest
import requests
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.support.clock import PATIENCE_SECONDS, START
from tests.support.processes import Site, needs, wait_for
from tests.support.weak_signal import WeakSignal

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


class Office:
    """The server, as its owner sees it through the API."""

    def __init__(self, site, reference):
        site.serve()
        self.site, self.passwords, self.session = site, {}, requests.Session()
        self.session.headers["Authorization"] = f"Bearer {self.add_user('owner', 'owner')}"
        self.add_user("inspector", "inspector")
        members = {"file": ("members.csv", (reference / "members.csv").read_bytes())}
        self.post("imports/", data={"kind": "members"}, files=members)
        wait_for(lambda: self.rows("members/"))

    def add_user(self, name, role):
        printed = self.site.run("adduser", name, "--org", "Roads", "--role", role)
        self.passwords[name] = re.search(r"Password: (\S+)", printed)[1]
        return printed.split()[-1]

    def post(self, route, **body):
        answer = self.session.post(f"{self.site.url}/api/v1/{route}", **body)
        assert answer.ok, answer.text
        return answer.json()

    def rows(self, route):
        return self.session.get(f"{self.site.url}/api/v1/{route}").json()["results"]


class Phone:
    def __init__(self, playwright, folder, office, signal):
        self.playwright, self.folder, self.office, self.signal = playwright, folder, office, signal
        self.errors = []
        self.start()

    def start(self):
        self.browser = self.playwright.chromium.launch_persistent_context(
            self.folder / "profile",
            executable_path=shutil.which("chromium"),
            args=_QUIET,
            viewport={"width": 375, "height": 720},
            has_touch=True,
        )
        self.browser.set_default_timeout(1000 * PATIENCE_SECONDS)
        self.browser.on("weberror", lambda error: self.errors.append(error.error.message))
        self.browser.on(
            "console", lambda line: "Security Policy" in line.text and self.errors.append(line.text)
        )
        self.browser.on("dialog", lambda dialog: dialog.accept())
        self.set_clock(START)
        self.page = self.browser.pages[0]

    def set_clock(self, moment):
        self.browser.clock.set_system_time(moment)

    def restart(self):
        self.browser.close()
        self.start()

    def open(self, path):
        self.page.goto(self.signal.url + path)

    def tap(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).first.click()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def log_in(self, name):
        self.page.get_by_label("Username").fill(name)
        self.page.get_by_label("Password").fill(self.office.passwords[name])
        self.tap("Log in")
        self.page.get_by_role("button", name="Log out").wait_for()

    @staticmethod
    def photo(seed):
        """Noise, so that it is large enough to be cut off part-way."""
        noise = Image.frombytes("RGB", (400, 300), random.Random(seed).randbytes(360_000))
        noise.save(jpeg := io.BytesIO(), "JPEG")
        return {"name": f"{seed}.jpg", "mimeType": "image/jpeg", "buffer": jpeg.getvalue()}

    def add_photo(self, seed):
        self.page.get_by_label("Take a photo" if seed % 2 else "Choose photos").set_input_files(
            self.photo(seed)
        )

    def check_page(self, name):
        """Leaves a screenshot, and checks that the page fits the screen and that axe-core finds nothing."""
        expect(self.page.locator(".busy, [inert]")).to_have_count(0)
        self.page.screenshot(path=self.folder / f"{name}.png")
        assert self.page.evaluate("document.documentElement.scrollWidth") <= 375
        found = Axe().run(self.page)
        assert found.violations_count == 0, found.generate_report()


@pytest.fixture(scope="module")
def office(tmp_path_factory, reference):
    needs(shutil.which("chromium"), "chromium is not installed")
    with contextlib.closing(Site(tmp_path_factory.mktemp("office"))) as site:
        yield Office(site, reference)


@pytest.fixture
def phone(office, tmp_path):
    """The inspector is logged in on it."""
    expect.set_options(timeout=1000 * PATIENCE_SECONDS)
    with sync_playwright() as playwright, contextlib.closing(WeakSignal(office.site.port)) as signal:
        made = Phone(playwright, tmp_path, office, signal)
        made.open("/")
        made.log_in("inspector")
        yield made
        made.browser.close()
    assert made.errors == []
