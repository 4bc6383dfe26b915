"""Turns a page of the manual from Markdown into HTML."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

from inventory.manual.files import manual_files

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_SCROLLING = {
    "<table>": '<div class="scrolling" tabindex="0"><table>',
    "</table>": "</table></div>",
    "<pre>": '<pre tabindex="0">',
}
"""What is too wide for a phone scrolls by itself, and so must take the keyboard's focus."""


class Heading(NamedTuple):
    level: int
    text: str
    anchor: str


class ManualPage(NamedTuple):
    headings: list[Heading]
    html: SafeString

    @property
    def title(self) -> str:
        return self.headings[0].text

    @property
    def sections(self) -> list[Heading]:
        return [heading for heading in self.headings if heading.level == 2]


def _anchor_headings(tokens: list[Token]) -> list[Heading]:
    """Gives each heading the id that GitHub would, so that one link serves the site and the repository."""
    headings = []
    seen: Counter[str] = Counter()
    for opening, inline in pairwise(tokens):
        if opening.type == "heading_open":
            text = "".join(child.content for child in inline.children or ())
            slug = re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")
            anchor = f"{slug}-{seen[slug]}" if seen[slug] else slug
            seen[slug] += 1
            opening.attrSet("id", anchor)
            headings.append(Heading(int(opening.tag.removeprefix("h")), text, anchor))
    return headings


def render_markdown(source: str) -> ManualPage:
    tokens = _MARKDOWN.parse(source)
    headings = _anchor_headings(tokens)
    for token in tokens:
        # A column's alignment comes as an inline style, which the site's security policy forbids.
        if token.attrs.pop("style", None) == "text-align:right":
            token.attrSet("class", "number")
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    for plain, scrolling in _SCROLLING.items():
        html = html.replace(plain, scrolling)
    return ManualPage(headings, mark_safe(html))


@cache
def manual_page(name: str) -> ManualPage:
    return render_markdown(manual_files()[name].read_text(encoding="utf-8"))
