"""An upload whose ids differ from stored ones only in case or spacing."""

import pytest

from tests.support.uploads import preview

pytestmark = pytest.mark.usefixtures("owner")


@pytest.mark.parametrize(
    ("kind", "text", "stored"),
    [
        ("members", "structure,member,bar\nBridge 1,G8,D22\nBridge 1,g 6,D22\nBridge 1,G99,D22", "G6"),
        ("structures", "structure,name\nBridge 99,North\nBRIDGE1,South", "Bridge 1"),
    ],
)
def test_the_preview_warns(client, kind, text, stored):
    warnings = preview(client, text, kind).warnings
    assert [(w["row"], f"{stored!r} on file" in w["cause"]) for w in warnings] == [(3, True)]
