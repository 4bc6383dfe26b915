"""Whether a remark says that a defect has been repaired. In any doubt the defect stays open."""

import re

_DONE = (
    r"(?:(?:has been|now|already|fully|patch) )?(?:repaired|patched|made good)"
    r"|repairs? (?:done|complete|completed)"
    r"|(?:단면 ?|주입 ?|표면 ?)?(?:보수|보강|보수 ?보강|조치) ?(?:완료|됨|함)|기 ?보수"
)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_YEAR = r"(?:19|20)\d\d"
_DATE = (
    rf"\d{{2,4}} ?년(?: ?\d\d? ?월(?: ?\d\d? ?일)?)?|\d\d?[-./]\d\d?[-./]\d\d(?:\d\d)?|'\d\d(?:\.\d\d?)?"
    rf"|{_YEAR}(?:\d{{4}}|(?:[-./] ?\d\d?){{0,2}})|(?:\d\d?[-./ ])?(?:{_MONTH} )?{_YEAR}"
)
"""A number with no year, as in "2 repaired" or "1/3 repaired", may count the defects that were."""
_WHEN = re.compile(rf"\b(?:in|on)\b|(?<!\d)(?:{_DATE})(?!\d)|[-–.,:/()\[\]']")
_PLAINLY_OPEN = re.compile(r"(?:not(?: yet| been)?|be|never) repaired|unrepaired")
MARK_AT_END = re.compile(rf"\s*[-–,:(\[]?\s*(?<![a-z])(?:{_DONE})[)\].]?$")


def says_repaired(remark: str) -> bool:
    """Only where it says nothing else but when: "repaired, and spalled again" is no such mark."""
    return re.fullmatch(_DONE, " ".join(_WHEN.sub(" ", remark.casefold()).split())) is not None


def may_say_repaired(remark: str) -> bool:
    remark = remark.casefold()
    return bool(re.search(_DONE, remark)) and not says_repaired(remark) and not _PLAINLY_OPEN.search(remark)
