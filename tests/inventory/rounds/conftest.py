"""A phone with real Chromium, on a weak signal, and a served site with the reference members."""

import contextlib
import io
import random

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import chromium, log_in
from tests.support.clock import START
from tests.support.owner import Owner
from tests.support.processes import Site
from tests.support.weak_signal import WeakSignal


class Office(Owner):
    """The server, as its owner sees it through the API."""

    def __init__(self, site):
        site.serve()
        super().__init__(site)
        self.site = site
        site.add_user("inspector", "inspector")
        self.upload_reference("members")


class Phone:
    def __init__(self, launch, folder, office, signal):
        self.launch, self.folder, self.office, self.signal = launch, folder, office, signal
        self.errors = []
        self.start()

    def start(self):
        self.browser = self.launch(
            self.folder / "profile", viewport={"width": 375, "height": 720}, has_touch=True
        )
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
        log_in(self.page, name, self.office.site.passwords[name])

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
def office(tmp_path_factory):
    with contextlib.closing(Site(tmp_path_factory.mktemp("office"))) as site:
        yield Office(site)


@pytest.fixture
def phone(office, tmp_path):
    """The inspector is logged in on it."""
    with chromium() as launch, contextlib.closing(WeakSignal(office.site.port)) as signal:
        made = Phone(launch, tmp_path, office, signal)
        made.open("/")
        made.log_in("inspector")
        yield made
        made.browser.close()
    assert made.errors == []
