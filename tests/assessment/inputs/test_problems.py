"""A problem's cause is data, which each reader hears in their own words."""

import io
import json

import pytest

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import options_in, without_advice
from assessment.inputs.quantity import Layout, Rule, number
from assessment.messages import Figure, Message, Option, Voice, from_data, render, to_data
from assessment.tables import check_frame, read_table
from assessment.tables.legacy import parse_advice
from assessment.tables.voices import PARAMETERS

HEAD = "structure,member,date,"
FAULTY = [
    HEAD + "Cover,Crak width (mm),Mu (kNm)\nA,1,03/04/2020,4,0.2,5",
    HEAD + "cover_mm,mass_loss_pct\nA,1,2999-01-01,400,<3\n,1,x,#REF!,n/a\nTotal,,,1,1",
    HEAD + 'Chloride (%),cover (kg),defect\nA,1,2020-01-01,1,"1,234",crakc\nA,1,2020-01-01,1,2,zzz',
    HEAD + "half_cell_mv,chloride_kg_m3\nA,G1,2020-01-01,300,1\nA,g 1,2020-01-01,250",
    "member,Cover (mm),cover_mm\n1,2,3",
    "%PDF-1.4",
]


def found_in(text):
    table = read_table(io.BytesIO(text.encode()), INSPECTIONS, strict=False)
    return table.problems + table.warnings


class Inches(Voice):
    def figure(self, given):
        return f"{given.value / 25.4:g} in" if given.unit == "mm" else super().figure(given)


@pytest.mark.parametrize("text", FAULTY)
def test_every_cause_is_a_message_that_can_be_stored(text):
    causes = [problem.cause for problem in found_in(text)]
    assert causes
    for cause in causes:
        assert isinstance(cause, Message)
        assert cause.id != "text"
        assert from_data(json.loads(json.dumps(to_data(cause)))) == cause
        assert "--" not in render(cause, PARAMETERS) + without_advice(cause)
        assert render(parse_advice(str(cause)), PARAMETERS) == render(cause, PARAMETERS)


def test_an_option_names_its_column():
    (problem,) = found_in(HEAD + "Cover\nA,1,2020-01-01,4")
    assert options_in(problem.cause) == [Option("units", "Cover", "UNIT", leads=True)]


def test_a_cell_that_looks_like_an_option_stays_as_it_was_typed():
    (problem,) = found_in(HEAD + "cover_mm\nA,1,2020-01-01,x --add-members {y}")
    assert render(problem.cause, PARAMETERS) == "'x --add-members {y}' is not a number"


def test_a_rule_says_its_figures_in_the_units_of_its_reader():
    row = {"structure": "A", "member": "1", "width_mm": 254, "flange_width_mm": 127}
    (problem,) = check_frame(row, MEMBERS, strict=False).problems
    assert problem.cause == "a flange of 127 mm is narrower than its web of 254 mm"
    assert problem.cause.values["width_mm"] == Figure(254, "mm", spec="g")
    assert render(problem.cause, Inches()) == "a flange of 5 in is narrower than its web of 10 in"


def test_a_rule_with_no_id_keeps_its_own_format():
    rule = Rule("gap_mm", lambda rows: rows.gap_mm > 1, "{gap_mm:.1f} mm is too wide")
    layout = Layout("gaps", (number("gap_mm", "Gap", "mm", 0, 9),), rules=(rule,))
    (problem,) = check_frame({"gap_mm": 2}, layout, strict=False).problems
    assert problem.cause == "2.0 mm is too wide"
