"""Whether a remark says that a defect has been repaired. In any doubt the defect stays open."""

import re

_DONE = (
    r"(?:(?:has been|now|already|fully|patch) )?(?:repaired|patched|made good)"
    r"|repairs? (?:done|complete|completed)"
    r"|(?:단면 ?|주입 ?|표면 ?)?(?:보수|보강|보수 ?보강|조치) ?(?:완료|됨|함)|기 ?보수"
)
_WHEN = re.compile(
    r"\b(?:in|on)\b|\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]* (?=\d{4})"
    r"|\d+ ?[년월일]?|[-–.,:/()\[\]']"
)
_PLAINLY_OPEN = re.compile(r"(?:not(?: yet| been)?|be|never) repaired|unrepaired")
MARK_AT_END = re.compile(rf"\s*[-–,:(\[]?\s*(?<![a-z])(?:{_DONE})[)\].]?$")


def says_repaired(remark: str) -> bool:
    """Only where it says nothing else but when: "repaired, and spalled again" is no such mark."""
    return re.fullmatch(_DONE, " ".join(_WHEN.sub(" ", remark.casefold()).split())) is not None


def may_say_repaired(remark: str) -> bool:
    remark = remark.casefold()
    return bool(re.search(_DONE, remark)) and not says_repaired(remark) and not _PLAINLY_OPEN.search(remark)
