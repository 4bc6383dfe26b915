from django.template.loader import get_template

from tests.support.paths import ROOT

PAGES = ROOT / "inventory" / "templates"
LONGEST_LINE = 120


def test_no_template_line_is_too_long_to_read():
    templates = [*PAGES.rglob("*.html"), *(ROOT / "assessment").rglob("*.typ")]
    too_long = [
        f"{path.relative_to(ROOT)}:{number}"
        for path in templates
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if len(line) > LONGEST_LINE
    ]
    assert templates
    assert too_long == []


def test_no_template_tag_is_broken_across_lines():
    """Django prints such a tag as text, and raises no error."""
    for path in PAGES.rglob("*.html"):
        for line in get_template(path.relative_to(PAGES).as_posix()).template.source.splitlines():
            assert (line.count("{%"), line.count("{{")) == (line.count("%}"), line.count("}}")), path
