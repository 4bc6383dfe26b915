"""Every string has its Korean, and every template marks its words."""

import re
from html.parser import HTMLParser

import pytest

from inventory.languages.extraction import Source, merged_catalogue, sources, templates, untranslated

_PLACEHOLDER = re.compile(r"\{[^{}]*\}|%\(\w+\)[sd]|</?\w+")
_MARKED = re.compile(r"\{% (blocktranslate|comment)\b.*?\{% end\1 %\}|\{%.*?%\}|\{\{.*?\}\}|\{#.*?#\}", re.S)
_READ_ALOUD = ("alt", "aria-label", "data-confirm", "placeholder", "title")
_SAME_IN_EVERY_LANGUAGE = re.compile(r"Holdfast|\b[A-Z]{2,}\b|\bmV\b")


class _VisibleText(HTMLParser):
    def __init__(self, template):
        super().__init__()
        self.texts = []
        self.feed(_MARKED.sub(" ", template))
        self.close()

    def handle_starttag(self, tag, attrs):
        self.texts += [value for name, value in attrs if name in _READ_ALOUD and value]

    def handle_data(self, data):
        if self.lasttag not in ("script", "style"):
            self.texts.append(data)


def unmarked(template):
    texts = (" ".join(text.split()) for text in _VisibleText(template).texts)
    return [text for text in texts if re.search("[A-Za-z]{2}", _SAME_IN_EVERY_LANGUAGE.sub("", text))]


@pytest.fixture(scope="module")
def korean():
    return merged_catalogue("ko")


def test_every_string_is_translated(korean):
    assert [entry.id for entry in untranslated(korean)] == []


def test_a_translation_has_the_placeholders_of_its_source(korean):
    pairs = [(e.id[1], e.string[0]) if e.pluralizable else (e.id, e.string) for e in korean if e.id]
    differing = [
        (source, said)
        for source, said in pairs
        if said and set(_PLACEHOLDER.findall(source)) != set(_PLACEHOLDER.findall(said))
    ]
    assert differing == []


def test_templates_mark_all_their_text():
    found = [(path.name, text) for path in templates() for text in unmarked(path.read_text("utf-8"))]
    assert found == []


def test_unmarked_text_is_told_from_marked_text():
    template = '<a title="Open it" href="x">{% translate "Yes" %} {{ name }}</a><p>Holdfast</p><b>Save</b>'
    assert unmarked(template) == ["Open it", "Save"]


def test_each_kind_of_string_is_found():
    kinds = ("Language and units", "{name} is {demand}, above {against}", "the {capacity} provided", "beam")
    assert set(map(Source, kinds)) <= set(sources())
