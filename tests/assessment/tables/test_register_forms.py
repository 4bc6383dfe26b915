"""The newer forms of the US inventory, other agencies' tables, and what is refused by name."""

import io
import json

import pytest

from assessment.inputs.members import MEMBERS
from assessment.inputs.structures import STRUCTURES
from assessment.screening.ranking import screen
from assessment.tables.recognition import layout_of

ID = "NBI-39-000000009900001"
SNBI = {
    "BL01": 39, "BID01": "9900001", "BC01": "6", "BC02": "4", "BC04": "N", "BG03": 50, "BLR06": 0.9,
    "SpanSets": [{"BSP01": "A01", "BSP04": "S01"}, {"BSP01": "M01", "BSP04": "C01", "BSP06": "G03"}],
    "Inspections": [{"BIE02": "20240317"}, {"BIE02": "20220301"}],
    "Elements": [{"BE01": 110, "BCS01": 150, "BCS03": 20}],
}  # fmt: skip
INFOBRIDGE = (
    "1 - State Name,8 - Structure Number,43A - Main Span Material,43B - Main Span Design,"
    "48 - Length of Maximum Span (ft.),64 - Operating Rating (US tons),59 - Superstructure Condition Rating\n"
    "Ohio,9900001,Concrete Continuous,Tee Beam,50,32.4,4\n"
)
NBI = (
    "STATE_CODE_001,STRUCTURE_NUMBER_008,STRUCTURE_KIND_043A,STRUCTURE_TYPE_043B,MAX_SPAN_LEN_MT_048,"
    "OPERATING_RATING_064,SUPERSTRUCTURE_COND_059\n39,9900001,2,04,15.24,29.16,4\n"
)
XML = (
    "<FHWAELEMENT><FHWAED><STATE>39</STATE><STRUCNUM>9900001</STRUCNUM><EN>110</EN><TOTALQTY>9</TOTALQTY>"
    "<CS1>5</CS1><CS2>0</CS2><CS3>4</CS3><CS4>0</CS4></FHWAED></FHWAELEMENT>"
)


@pytest.mark.parametrize("text", [NBI, INFOBRIDGE, json.dumps([SNBI]), json.dumps({"Bridges": [SNBI]})])
def test_each_form_gives_the_same_bridge(values, text):
    names = ("structure", "material", "structure_type", "max_span_m", "operating_factor", "condition_grade")
    assert values(text, *names, layout=STRUCTURES) == [(ID, "concrete", "t-beam", 15.24, 0.9, "Poor")]


def test_element_data_joins_the_same_bridge(values):
    assert values(XML, "structure", "element_states", layout=STRUCTURES) == [(ID, "110: 5/0/4/0")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + XML, "DOCTYPE"),
        (XML[:-30], "cut short"),
        (XML.replace("<EN>", "<a>" * 200), "nested"),
        (XML.replace("<CS3>4", "<CS3>many"), "a number"),
        (INFOBRIDGE.replace("Ohio", "Oho"), "state"),
        ('[{"BL01": 39, "BID01": "1"}, 3]', "one bridge"),
        ("[" * 100_000, "JSON"),
    ],
    ids=range(7),
)
def test_damaged_registers_are_refused(read, content, words):
    assert words in read(content, STRUCTURES).problems[0].cause


@pytest.mark.parametrize(
    ("content", "name"),
    [(b"ISO-10303-21;\nHEADER;", "IFC"), (b"AC1032\0\0\xff", "DWG"), (b"%PDF-1.7\xe2", "PDF")],
)
def test_documents_are_refused_by_name(read, content, name):
    (problem,) = read(content, MEMBERS).problems
    assert name in problem.cause
    assert "export" in problem.cause


def test_ids_are_made_only_where_no_column_looks_like_them(read, values):
    table = "Location,County,Material\nMill Run,Lee,Steel continuous\nMill Run,Lee,Cast concrete\n"
    assert values(table, "structure", "material", layout=STRUCTURES) == [
        ("Mill Run / Lee", "steel"),
        ("Mill Run / Lee #2", "concrete"),
    ]
    numbered = "Location,BIN\nMill Run,1001\nElk Run,1002\n"
    assert "structure" in read(numbered, STRUCTURES).problems[0].cause
    assert values(numbered, "structure", layout=STRUCTURES, values={"structure": "{auto}"})[0] == "Mill Run"


def test_an_agencys_later_record_stands(read):
    table = read("structure,condition,date inspected\nA,Poor,2024-05-01\nA,Good,2005-05-01\n", STRUCTURES)
    assert (table.problems, table.frame.condition_grade.tolist(), len(table.editions)) == ([], ["Poor"], 2)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("snbi-example-bridge.json", 1),
        ("nbe-2023-al.xml", 2),
        ("nbi-multi-year-extract.csv", 12),
        ("nysdot-bridges-2016.txt", 300),
    ],
)
def test_offices_registers_load_with_no_answers(read, public_data, name, count):
    path = public_data / "files" / name
    table = read(path.read_bytes(), layout_of(path))
    assert (table.problems, len(table)) == ([], count)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("structure,member,width_mm,height_mm\nA,G1,300,600", "members"),
        ("structure,member,date,mass_loss_pct\nA,G1,2024-01-01,3", "inspections"),
        ("structure,member,date,kind\nA,G1,2024-01-01,replacement", "repairs"),
        ("structure,year_built,exposure\nA,1970,XS1", "structures"),
        (XML, "structures"),
    ],
)
def test_what_a_file_holds_is_recognised(text, kind):
    assert layout_of(io.BytesIO(text.encode())).name == kind


@pytest.mark.parametrize("grade", ["Very poor", "Failed", "Deficient", "Structurally deficient"])
def test_a_concrete_bridge_that_is_worse_than_poor_ranks_high(read, grade):
    table = read(f"structure,material,condition_grade\nA,Steel-reinforced concrete,{grade}\n", STRUCTURES)
    assert screen(table.frame)["priority"].tolist() == ["high"]
