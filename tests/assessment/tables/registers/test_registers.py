import pandas as pd
import pytest

from assessment.inputs.structures import STRUCTURES

NBI = (
    "STATE_CODE_001,STRUCTURE_NUMBER_008,RECORD_TYPE_005A,FEATURES_DESC_006A,FACILITY_CARRIED_007,"
    "LOCATION_009,LAT_016,LONG_017,YEAR_BUILT_027,DECK_COND_058,CULVERT_COND_062\n"
    "01,0042   ,1,'O'HARE CREEK ','A &amp; B','1 MI N, 20' E',32300000,086151800,1961,4,N\n"
    "01,0042   ,2,'X','Y','Z',32300000,086151800,1961,,\n"
)
FIELDS = {1: "014", 4: "000000000000042", 19: "110", 38: "O'HARE CREEK", 63: "A & B", 81: "1 MI N, 20' E"}
FIELDS |= {130: "32300000086151800", 157: "1961", 259: "4NNNN", 446: ""}
COLUMNS = ("structure", "name", "place", "latitude", "longitude", "year_built", "condition_grade")


def fixed_width():
    line = ""
    for start, text in FIELDS.items():
        line = line.ljust(start - 1) + text
    return line + "\r\n"


@pytest.mark.parametrize("text", [NBI, NBI.replace("01,0042   ", "1,42"), fixed_width()])
def test_each_form_of_the_nbi_gives_the_same_bridge(values, text):
    assert values(text, *COLUMNS, layout=STRUCTURES) == [
        ("NBI-01-000000000000042", "A & B over O'HARE CREEK", "1 MI N, 20' E", 32.5, -86.255, 1961, "Poor")
    ]


def test_korean_ids_outlast_an_edition(values):
    head = "교량명,시군구명,교량시작점위도,교량시작점경도,교량연장,교량준공연도,최종안전점검결과\n"
    rows = [
        "가교,갑군,35.1,127.1,20,1990,B",
        "가교,갑군,35.2,127.1,20,1990,B",
        "가교,갑군,35.2,127.1,45,1990,B",
    ]
    first = values(head + "\n".join([*rows, rows[0], "합계,,,,85,,"]), "structure", layout=STRUCTURES)
    later = values(head + "가 교,갑군,35.100,127.1,21,1990,C", "structure", layout=STRUCTURES)
    assert len(set(first)) == len(first) == 3
    assert later[0] in first


@pytest.mark.parametrize(
    ("name", "count"), [("nbi-al-2010.txt", 300), ("nbi-dc-2019.txt", 244), ("korea-bridges-cp949.csv", 987)]
)
def test_published_registers(read, public_data, name, count):
    table = read((public_data / name).read_bytes(), STRUCTURES)
    assert (table.problems, table.frame.structure.nunique()) == ([], count)


def test_grades_agree_with_the_fhwas_own(values, public_data):
    path = public_data / "nbi-dc-2019.txt"
    grades = values(path.read_bytes(), "condition_grade", layout=STRUCTURES)
    assert [grade[:1] for grade in grades] == pd.read_csv(path).BRIDGE_CONDITION.tolist()


@pytest.mark.parametrize(
    ("encoding", "given"), [("cp1250", "cp1250"), ("utf-8", ""), ("utf-8-sig", ""), ("utf-16", "cp1252")]
)
def test_the_nbi_is_decoded_as_other_files_are(values, encoding, given):
    content = NBI.replace("O'HARE", "ŁÓDŹ").encode(encoding)
    assert values(content, "name", layout=STRUCTURES, encoding=given) == ["A & B over ŁÓDŹ CREEK"]


def test_odd_bytes_in_the_nbi_give_a_warning(read):
    table = read(NBI.encode().replace(b"O'HARE", b"\x81\xff\xfe\xfd"), STRUCTURES)
    assert (len(table), table.problems) == (1, [])
    assert "garbled" in table.warnings[0].cause
