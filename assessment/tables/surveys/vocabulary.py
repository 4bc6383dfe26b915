"""The English and Korean words of a damage survey. Each pattern is matched against lower-case text."""

import re
from typing import NamedTuple

_BARS = r"re-?bars?|bars?|reinforcement|reinforcing|steel|rods?|철근"
_SEEN = r"found|observed|noted|seen|visible|present|detected|evident"
_CRACK = r"crack(?:s|ed|ing)?"
_OVER = r"[>≥]=?|over|above|at least|exceed(?:s|ing)|(?:more|wider|greater) than|min\.?"
_UNDER = r"[<≤]=?|under|below|up to|less than"
_OR_OVER = r"이상|초과|↑|\+(?! ?\w)|(?:or|and) (?:more|wider|over|above|greater)"
_OR_UNDER = r"미만|이하|↓|or less"
_NUMBER_WORDS = (
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
)
COUNTS = {word: count for count, word in enumerate(_NUMBER_WORDS, 1)}
DIGITS = r"(?:\d+[ -])?\d+/\d+(?= ?in)|\d+(?:[.,]\d+)?|(?<!\w)\.\d+"
"""The number of a size. Only inches come as fractions."""
AT_LEAST = re.compile(f"{_OVER}|{_OR_OVER}")
AT_MOST = re.compile(f"{_UNDER}|{_OR_UNDER}")

# At any one place the first entry that fits is taken, so a phrase stands above the words in it.
_TERMS = {
    "none": rf"no (?:(?:visible|visual|apparent|obvious) )?(?:defects?|damage|deterioration|distress)"
    rf"|nothing (?:{_SEEN}|to report)|defect[ -]free|(?:in )?good condition"
    r"|(?:이상|손상|결함|특이 ?사항) ?(?:없음|무)|(?:상태 ?)?양호",
    "denial": rf"no (?:other|further) (?:defects?|damage)|(?:{_BARS}) (?:is |are )?not (?:exposed|visible)",
    "absent": rf"not (?:{_SEEN})|absent|(?:흔적 ?)?[은는이가]? ?(?:없음|없다|없고|없으나|없는|없이|미발생)",
    "no": r"(?:no|not|non|without|w/o|free (?:of|from)|neither)(?: (?:any|visible|obvious|apparent))?"
    r"(?: (?:signs?|evidence) of)?",
    "rust-crack": rf"(?:rust|corrosion)(?:[ -]induced)?[ -]{_CRACK}|(?:철근 ?)?부식 ?균열|철근 ?방향 ?균열"
    rf"|{_CRACK} (?:along|over|following|parallel to) (?:the )?(?:main )?(?:{_BARS})"
    rf"|{_CRACK} (?:due to|from|caused by) (?:rust|corrosion)|부식에 ?의한 ?균열",
    "lengthwise": r"longitudinal(?:ly)?|종방향|종(?=균열)",
    "crack": rf"{_CRACK}|crazing|fissures?|균열|크랙",
    "efflorescence": r"efflorescen(?:ce|t)|leach(?:ing|ate)|calcite|stalactites?|백태|백화|유리 ?석회",
    "rust-stain": r"(?:rust|corrosion)[ -]?(?:stain(?:s|ed|ing)?|marks?|spots?|streaks?)|녹물"
    r"|녹 ?(?:발생|오염)",
    "other": r"other|honeycomb(?:s|ed|ing)?|segregation|scaling|leak(?:s|ing|age)?|seepage|damp(?:ness)?"
    r"|(?:water )?stain(?:s|ed|ing)?|ponding|debris|vegetation|moss|graffiti|dirt|silt(?:ed|ing)?|abrasion"
    r"|erosion|scour|wear|worn|weather(?:ed|ing)|discolou?r(?:ed|ation)|block(?:ed|age)|clogged|potholes?"
    r"|rutting|pop-?outs?|cold joints?|exposed aggregate|(?:peeling|flaking) paint|paint (?:peeling|flaking)"
    r"|기타|재료 ?분리|골재 ?노출|(?:표면|도장|도막) ?(?:박리|열화|탈락|박락|들뜸)|누수|퇴적|적치|오염|체수"
    r"|침식|세굴"
    r"|마모|막힘|식생|이끼|낙서|그을음|변색|노후화?|열화|패임|포트홀|소성 ?변형|불량|길이 ?부족|망실"
    r"|콜드 ?조인트|긁힘|배설물|피복 ?(?:두께 ?)?부족|거푸집 ?미제거|곰보|물고임|습윤|동해|스케일링|레이턴스",
    "delamination": r"delam(?:s|inat(?:ed|ions?|ing))?|hollow(?:[ -]sound(?:ing|s)?)?|drummy|debond(?:ed|ing)"
    r"|loose (?:concrete|cover)|들뜸|층 ?분리|박리|공동",
    "spall": r"spall(?:s|ed|ing)?|(?:cover|concrete) (?:loss|lost|missing|damage)|impact damage|chipped"
    r"|(?:loss of|lost|missing) (?:cover|concrete)|박락|탈락|결손|단면 ?손실|깨짐",
    "exposed-bar": rf"section loss|loss of section|pitting|visible (?:{_BARS})"
    rf"|(?:{_BARS}) (?:visible|showing)",
    "broken-bar": r"파단|절단",
    "exposed": r"expos(?:ed|ure|ing)|노출",
    "broken": r"broken|breakage|fractured?|severed|snapped|ruptured?|(?:corroded|rusted) through|파손|끊어짐",
    "corroded": r"corro(?:ded|sion|ding)|rust(?:ed|ing|y)?|부식|발청|녹(?![색지화음])",
    "stirrup": r"stirrups?|links?|(?:띠|전단) ?철근|스터럽",
    "bar": rf"{_BARS}|주철근",
    "concrete": r"concrete|cover|corners?|edges?|콘크리트|모서리|피복",
    "surfacing": r"surfacing|asphalt|pavement|wearing (?:surface|course)|(?:교면 ?)?포장면?|아스콘",
    "joint": r"(?:expansion|movement) joints?|joint seal(?:s|ant)?|신축 ?이음(?:장치)?|후타재|유간|차수판",
    "drain": r"drain(?:s|age|pipes?)?|scuppers?|gull(?:y|ies)|downpipes?|배수(?:구|관|시설)|그레이팅",
    "bearing": r"bearing (?:pads?|plates?)|(?:받침|교좌) ?장치|플레이트",
    "railing": r"railings?|(?:hand|guard) ?rails?|난간|연석|방호 ?울타리",
    "fitting": r"교명주|가로등|표지판|점검 ?시설|(?:볼트 ?)?마감캡",
    "stop": r"[;\n]|\.(?!\d)|but|however",
    "comma": r",(?!\d)",
    "or": r"n?or|또는",
    "and": r"and|with|w/|plus|[&+/·]|및",
    "size": rf"(?:c?w ?=? ?)?(?:{_OVER}|{_UNDER}|=)? ?(?:{DIGITS}) ?(?:mm|cm|m2|m|in|ft)"
    rf"(?: ?(?:{_OR_OVER}|{_OR_UNDER}))?",
    "count": r"\d+(?![\d.,%]| %)(?: ?(?:본|가닥|개소|개|ea|no))?|" + "|".join(COUNTS),
    "plain": rf"{_SEEN}|minor|slight(?:ly)?|light|moderate|severe(?:ly)?|heav(?:y|ily)|extensive"
    r"|local(?:i[sz]ed)?"
    r"|small|large|fine|repair mortar|hairline|wide|width|some|several|multiple|areas?|patch(?:es)?|surface"
    r"|main|is|are|an?|the"
    r"|of|flexural|shear|transverse|diagonal|vertical|horizontal|map|pattern|shrinkage|load|bending|water"
    r"|망상|횡방향|수직|수평|경사|사방향|미세|건조 ?수축|휨|전단|표면|흔적|발생|일부|국부|다수|토사|폭|폐"
    r"|재(?=균열|박락|박리|들뜸)|조류|시공|부유물|보수[재부]",
    "place": r"at|on|in|to|near|under|below|above|beside|around|by|from|along|over|soffit|underside|top"
    r"|bottom"
    r"|sides?|faces?|ends?|mid-?span|supports?|web|flange|deck|slab|beam|girder|column|pier|wall|abutment"
    r"|주변|주위|인근|부근|[상하단]부|[상하측]면|중앙부|지점부|부",
    "unknown": r"[a-z]+|\d[\d.,]* ?%?|[^\W_]",
}
# An English term is a whole word, where Korean ones run together.
_EDGE = r"(?:(?<![a-z])|(?![a-z]))"
_TERM = re.compile("|".join(f"{_EDGE}({pattern}){_EDGE}" for pattern in _TERMS.values()))
_KINDS = ("", *_TERMS)

CLEAN = re.compile(rf"(?:none|nil|nothing)(?: (?:{_SEEN}))?|ok|sound|good|없음|정상")
"""These mean `none` only as a whole clause."""
SPELLINGS = (
    "none", "crack", "cracking", "efflorescence", "delamination", "delaminated", "spall", "spalling",
    "spalled", "exposed", "broken", "corrosion", "corroded", "rebar", "hollow", "rust",
)  # fmt: skip
"""A word that is nearly one of these is a slip of the pen."""
GRAVE = re.compile(
    r"collaps|buckl|crush|fail|tendon|strand|sagg|deflect|fall(?:en|ing)"
    r"|붕괴|좌굴|압괴|압쇄|처짐|강선|강연선|텐던|긴장재"
)
"""Damage that no `defect` stands for, and that must not pass for a harmless one."""
MAY_BE_SERIOUS = re.compile(
    "|".join(
        _TERMS[kind]
        for kind in (
            "rust-crack", "lengthwise", "delamination", "spall", "exposed-bar", "broken-bar", "exposed",
            "broken", "corroded",
        )
    ),
    re.IGNORECASE,
)  # fmt: skip
"""A quick test, which spares most text the reading of its words."""


class Word(NamedTuple):
    kind: str
    text: str


def words_in(text: str) -> list[Word]:
    unknown_until = -1
    found: list[Word] = []
    for match in _TERM.finditer(text):
        word = Word(_KINDS[match.lastindex or 0], match[0].strip())
        if word.kind == "unknown":
            if match.start() == unknown_until:
                word = Word(word.kind, found.pop().text + word.text)
            unknown_until = match.end()
        found.append(word)
    return found
