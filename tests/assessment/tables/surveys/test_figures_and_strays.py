"""Numbers in an inspector's words, and damage that is written outside the column of defects."""

import pandas as pd
import pytest

import assessment
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.problems import InputError
from assessment.tables import check_frame
from tests.support.surveys import VISIT, rows, survey

BEAM = {
    "structure": "A", "member": "B1", "kind": "beam", "code": "ec2", "exposure": "XC3", "width_mm": 400,
    "height_mm": 700, "cover_mm": 50, "bar": "Ø25", "bar_count": 4, "fck_mpa": 35, "fy_mpa": 500,
    "anchorage_mm": 1500, "service_moment_knm": 110, "design_moment_knm": 300,
}  # fmt: skip


def status(*readings):
    return assessment.assess([BEAM], [VISIT | r for r in readings], "2026-03-14").results.status.iloc[0]


@pytest.mark.parametrize("words", ["exposed bar, 1 broken bar", "1 broken bar", "철근노출 및 철근 파단 1본"])
@pytest.mark.parametrize("reading", ["residual_diameter_mm", "pit_depth_mm", "mass_loss_pct"])
def test_a_count_of_broken_bars_does_not_limit_a_reading(words, reading):
    frame = rows(defect=words, face="tension", **{reading: 19}).frame
    assert frame.bars_affected[frame[reading].notna()].isna().tolist() == [True]
    assert frame.bars_affected[frame.defect == "broken-bar"].tolist() == [1]
    pd.testing.assert_frame_equal(check_frame(frame, INSPECTIONS).frame, frame)


def test_three_thinned_bars_and_a_broken_one_fail():
    # 3 × 284 mm² × 435 MPa × 0.62 m is 230 kN·m, against 300.
    assert status({"defect": "exposed bar, 1 broken bar", "residual_diameter_mm": 19}) == "fail"


@pytest.mark.parametrize(
    ("words", "count"),
    [("2 bars broken, 1 bar broken", 3), ("3 bars exposed and broken", 3), ("all 4 bars broken", 4),
     ("4 bars exposed, 1 broken", 1)],
)  # fmt: skip
def test_counts_of_broken_bars(words, count):
    assert rows(defect=words).frame.bars_affected.dropna().tolist() == [count]


@pytest.mark.parametrize(
    "words", ["all bars broken", "철근 전체 파단", "several bars severed", "all bars exposed and broken"]
)
def test_many_broken_bars_need_their_number(words):
    with pytest.raises(InputError, match="how many bars"):
        rows(defect=words)
    assert rows(defect=words, bars_affected=4).frame.bars_affected.max() == 4


def test_a_count_of_defects_counts_the_broken_bars_without_a_warning():
    assert not rows(defect="broken-bar", defect_count=2).warnings


@pytest.mark.parametrize(
    ("cells", "widths"),
    [
        ({"defect": "crack 8mm"}, [8]),
        ({"defect": "crack 8mm, crack 0.1mm"}, [8]),
        ({"defect": "crack, 1 cm wide"}, [10]),
        ({"defect": "crack 8mm", "crack_width_mm": 0.1}, [8]),
        ({"defect": "crack 0.2mm, 40mm long"}, [0.2]),
        ({"defect": "crack 0.2mm, spall 30mm"}, [0.2]),
        ({"defect": "crack 0.2mm, rust crack 0.9mm"}, [0.2]),
        ({"defect": "crack 300mm"}, [0]),
        ({"defect": "균열(0.3mm미만)", "crack_width_mm": 0.1}, [0.1]),
        ({"defect": "균열(0.3mm이상)", "crack_width_mm": 0.3}, [0.3]),
        *(
            ({"defect": words}, [0.3, 0])
            for words in ("균열(0.3mm이상)", "crack >0.3mm", "crack over 0.3 mm")
        ),
        ({"defect": "crack 0.3mm or more"}, [0.3, 0]),
    ],
)
def test_widths_in_words(cells, widths):
    assert rows(**cells).frame.query("defect == 'crack'").crack_width_mm.fillna(0).tolist() == widths


def test_a_crack_with_only_a_lower_bound_cannot_pass():
    assert status({"defect": "crack >0.1mm", "mass_loss_pct": 0}) == "incomplete"


@pytest.mark.parametrize("defect", ["none", "efflorescence", "crack"])
@pytest.mark.parametrize(
    "notes", ["spalled, rebar exposed, 2 bars broken", "철근노출", "crack with spalling"]
)
def test_damage_that_only_a_note_names_is_refused(defect, notes):
    with pytest.raises(InputError, match=r"column notes: .* names damage"):
        check_frame([VISIT | {"defect": defect, "notes": notes}, VISIT | {"cover_mm": 40}], INSPECTIONS)


def test_a_note_may_name_damage_that_is_listed_or_repaired():
    crack = VISIT | {"defect": "crack", "notes": "beside the spall"}
    assert not check_frame([crack, VISIT | {"defect": "spall"}], INSPECTIONS).warnings
    assert rows(defect="none", notes="spall (repaired)").frame.defect.tolist() == ["none"]
    assert len(check_frame(rows(defect="crack, spall").frame[:1], INSPECTIONS)) == 1


def test_a_second_column_of_defects_is_read_or_refused():
    text = "structure,member,{},{}\nA,B1,efflorescence,spall\nA,B2,none,-\n"
    expected = ["efflorescence", "spall", "none"]
    for headers in (("Defect", "Defect 2"), ("Defect 1", "Defect 2")):
        assert survey(text.format(*headers)).frame.defect.tolist() == expected
    with pytest.raises(InputError, match='--column "Findings=defect"'):
        survey(text.format("Defect", "Findings"))
    assert (
        survey(text.format("Defect", "Findings"), columns={"Findings": "defect"}).frame.defect.tolist()
        == expected
    )
    assert len(survey("structure,member,Defect,Action\nA,B1,spall,patch the spall\n")) == 1


@pytest.mark.parametrize("size", [{"face": "tension"}, {"defect_depth_mm": 60}, {"defect_length_mm": 900}])
def test_a_size_needs_its_defect(size):
    with pytest.raises(InputError, match="say which defect"):
        rows(mass_loss_pct=0, **size)


def test_bare_rust_in_korean():
    assert rows(defect="백태, 녹").frame.defect.tolist() == ["efflorescence", "rust-stain"]


def test_further_widths_do_not_repeat_the_other_defects():
    text = "structure,member,Defect,Length (mm),Crack 1 (mm),Crack 2 (mm)\nA,B1,spall and crack,500,0.1,0.2\n"
    frame = survey(text).frame
    assert frame.defect.tolist() == ["spall", "crack", "crack"]
    assert set(frame.notes) == {"spall and crack"}


@pytest.mark.parametrize(
    ("size", "mm"),
    [(".5mm", 0.5), (".02 in", 0.508), ("1/16 in", 1.5875), ("1-1/2 in", 38.1), ("0,6 mm", 0.6)],
)
def test_a_width_in_the_words_may_be_a_fraction(size, mm):
    assert rows(defect=f"crack {size}", crack_width_mm=0.1).frame.crack_width_mm.tolist() == [mm]


def test_a_length_with_its_thousands_marked_is_no_width():
    assert rows(defect="crack 1,200mm").frame.crack_width_mm.isna().all()


def test_a_count_may_be_a_word_above_six():
    assert rows(defect="eight bars broken").frame.bars_affected.tolist() == [8]


def test_non_is_no_slip_for_none():
    assert rows(defect="non-structural crack").frame.defect.tolist() == ["crack"]
