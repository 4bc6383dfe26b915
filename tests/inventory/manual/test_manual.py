"""The manual, as the site serves it and as the repository and a wheel hold it."""

import posixpath
import re
import tomllib
from html import unescape
from urllib.parse import unquote, urldefrag, urlsplit

import pytest
from django.urls import get_resolver

from inventory.manual.files import CONTENTS, FOLDER, manual_files
from inventory.manual.rendering import manual_page, render_markdown
from inventory.manual.topics import TOPICS
from inventory.models import Role
from tests.support.paths import ROOT

PAGES = [name for name in manual_files() if name.endswith(".md")]
README = render_markdown((ROOT / "README.md").read_text(encoding="utf-8"))


def targets(page, name):
    """Where the page's links and images lead, as paths from `docs/`, with any heading."""
    for address in re.findall(r'<(?:a href|img src)="([^"]*)"', page.html):
        if not urlsplit(address).scheme:
            path, anchor = urldefrag(unquote(unescape(address)))
            whole = ROOT / "docs" / posixpath.dirname(name) / (path or posixpath.basename(name))
            yield posixpath.relpath(whole.as_posix(), FOLDER.as_posix()), anchor


def resolves(name, anchor):
    if name not in manual_files():
        return False
    return not anchor or anchor in [heading.anchor for heading in manual_page(name).headings]


def test_every_link_and_image_of_the_manual_resolves():
    links = [(name, *target) for name in PAGES for target in targets(manual_page(name), name)]
    assert len(links) > 100
    assert [link for link in links if not resolves(*link[1:])] == []


def test_every_link_and_image_of_the_readme_resolves():
    assert [link for link in targets(README, "../README.md") if not resolves(*link)] == [("../LICENSE", "")]
    assert (ROOT / "LICENSE").is_file()


def test_the_readme_and_the_contents_list_every_page():
    top = {name for name in PAGES if "/" not in name}
    assert top - {name for name, _ in targets(README, "../README.md")} == set()
    assert top - {name for name, _ in targets(manual_page(CONTENTS), CONTENTS)} == {CONTENTS}


def test_every_file_is_linked_to():
    linked = {target for name in PAGES for target, _ in targets(manual_page(name), name)}
    linked |= {target for target, _ in targets(README, "../README.md")}
    assert set(manual_files()) - linked == set()


def test_every_topic_joins_a_route_to_a_heading():
    assert [route for route in TOPICS if route not in get_resolver().reverse_dict] == []
    assert [topic for topic in TOPICS.values() if not resolves(*urldefrag(topic))] == []


def test_a_wheel_is_told_to_carry_every_file():
    setuptools = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]
    assert "docs" in setuptools["packages"]["find"]["include"]
    carried = {path for pattern in setuptools["package-data"]["docs"] for path in FOLDER.glob(pattern)}
    assert carried == set(manual_files().values())


def test_headings_get_the_ids_that_github_gives():
    page = render_markdown("# From 0.3.0 to `x_y`: †\n## Moment-curvature\n## Moment-curvature\n## 균열 폭")
    anchors = [heading.anchor for heading in page.headings]
    assert anchors == ["from-030-to-x_y-", "moment-curvature", "moment-curvature-1", "균열-폭"]


def test_a_page_holds_nothing_that_the_security_policy_forbids():
    html = render_markdown("<script>x</script>\n\n| a | b |\n|:-:|--:|\n| 1 | 2 |").html
    assert "<script" not in html
    assert "style=" not in html
    assert '<td class="number">2</td>' in html


@pytest.mark.django_db
def test_every_file_is_served_with_no_login(client):
    assert "The Holdfast manual</h1>" in client.get("/manual/").text
    for name, file in manual_files().items():
        response = client.get(f"/manual/{name}")
        if name in PAGES:
            assert manual_page(name).html in response.text
        else:
            assert response.getvalue() == file.read_bytes()
    assert client.get("/manual/images/section.svg")["Content-Type"] == "image/svg+xml"
    example = client.get("/manual/examples/members.csv")
    assert example["Content-Disposition"] == 'attachment; filename="members.csv"'


@pytest.mark.django_db
@pytest.mark.parametrize("name", ["missing.md", "methods", "__init__.py", "../README.md"])
def test_nothing_else_is_served(client, name):
    assert client.get(f"/manual/{name}").status_code == 404


def test_a_page_links_to_the_manual_and_to_its_own_topic(client, person):
    assert '<a href="/manual/">Help</a>' in client.get("/login/").text
    client.force_login(person(Role.VIEWER).user)
    page = client.get("/flags/").text
    assert '<a href="/manual/">Help</a>' in page
    assert '<a href="/manual/guide.md#flags">Help with this page</a>' in page
