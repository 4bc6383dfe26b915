"""Damage surveys as inspectors write them."""

import pandas as pd
import pytest

import assessment
from assessment.commands.assess import main
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.member.gathering import gather
from assessment.tables import ReadOptions, check_frame, read_table
from assessment.tables.surveys.member_types import kind_of
from tests.support.surveys import DATED, VISIT, rows, survey

BEAM = {"structure": "A", "member": "B1", "kind": "beam", "width_mm": 300, "height_mm": 600, "bar_count": 4}


def schedule(*names, kind="beam"):
    return check_frame({"structure": "A", "member": list(names), "kind": kind}, MEMBERS)


@pytest.mark.parametrize(
    ("words", "defects"),
    [
        *((name, name) for name in INSPECTIONS["defect"].choices),
        *((word, name) for name, words in INSPECTIONS["defect"].choices.items() for word in words),
        ("Exposed_Bar", "exposed-bar"),
        ("박락 및 철근노출", "spall exposed-bar"),
        ("박락,철근 노출", "spall exposed-bar"),
        ("철근노출 및 부식", "exposed-bar"),
        ("철근노출 및 파손", "exposed-bar spall"),
        ("철근 노출 및 파단", "exposed-bar broken-bar"),
        ("철근부식", "exposed-bar"),
        ("층분리", "delamination"),
        ("박리", "delamination"),
        ("보수재박락", "spall"),
        ("파손", "spall"),
        ("망상균열 및 백태", "crack efflorescence"),
        ("균열(cw0.3㎜미만)", "crack"),
        ("누수흔적 및 오염", "other"),
        ("토사퇴적", "other"),
        ("재료분리", "other"),
        ("박락, 철근노출 없음", "spall"),
        ("철근노출 없는 박락", "spall"),
        ("손상 없음", "none"),
        ("spall, exposed rebar", "spall exposed-bar"),
        ("Spalling with exposed rebar", "spall exposed-bar"),
        ("spall with exposed, corroded reinforcement", "spall exposed-bar"),
        ("spall without exposed rebar", "spall"),
        ("spall, rebar not exposed", "spall"),
        ("spall no rust", "spall"),
        ("crack + efflorescence", "crack efflorescence"),
        ("crack/spall", "crack spall"),
        ("hollow sounding", "delamination"),
        ("rust staining", "rust-stain"),
        ("cracking along the main bars", "rust-crack"),
        ("bars exposed and broken", "exposed-bar broken-bar"),
        ("broken corner with exposed bars", "spall exposed-bar"),
        ("exposed aggregate", "other"),
        ("No visible defects.", "none"),
        ("None", "none"),
        ("crack, no other defects", "crack"),
        ("no cracks but spalling", "spall"),
        ("no change in spall", "spall"),
        ("no further spalling", "spall"),
        ("no cover, bars exposed", "exposed-bar"),
        ("no cover bars exposed", "exposed-bar"),
        ("spall w/o exposed bar", "spall"),
        ("no spalling", ""),
        ("no cracks, spalling or rust staining", ""),
        ("spalling not found", ""),
        ("균열 없음", ""),
        ("n/a", ""),
        ("other: bird's nest", "other"),
        ("other: spalling", "other spall"),
    ],
)
def test_words_give_their_defects(words, defects):
    assert " ".join(rows(defect=words).frame.defect) == defects


@pytest.mark.parametrize(
    "words",
    ["spal", "crack, delamintion", "exposd bar", "banana", "not ok", "no access", "not inspected",
     "철근 휨", "leak, bars gone", "crack, web crushed", "none, spall", "이상없음, 박락",
     "no defects where reachable", "기타(철근 소실)", "7"],
)  # fmt: skip
def test_words_that_may_hide_damage_are_refused(words):
    with pytest.raises(InputError, match="row 1, column defect"):
        rows(defect=words)


def test_a_clean_look_has_no_crack():
    with pytest.raises(InputError, match="nothing was found, but"):
        rows(defect="none", crack_width_mm=0.3)
    assert len(rows(defect="none", crack_width_mm=0, mass_loss_pct=2)) == 1


def test_words_beside_a_defect_that_are_not_understood_draw_a_warning():
    assert "'pigeons' is not understood" in rows(defect="crack and pigeons").warnings[0].cause


def test_each_reading_goes_to_one_row_and_the_place_to_all():
    table = rows(
        defect="spall, crack, exposed rebar", crack_width_mm=0.4, pit_depth_mm=3, bars_affected=2,
        defect_area_m2=0.5, defect_length_mm=700, face="tension", notes="north end",
    )  # fmt: skip
    frame = table.frame.set_index("defect")
    assert table.rows.tolist() == [1, 1, 1]
    assert frame.crack_width_mm.dropna().to_dict() == {"crack": 0.4}
    once = frame[["pit_depth_mm", "bars_affected", "defect_area_m2"]].dropna(how="all")
    assert once.T.to_dict("list") == {"exposed-bar": [3, 2, 0.5]}
    assert {*frame.defect_length_mm, *frame.face} == {700, "tension"}
    assert set(frame.notes) == {"spall, crack, exposed rebar; north end"}
    pd.testing.assert_frame_equal(check_frame(table.frame, INSPECTIONS).frame, table.frame)


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ({"defect": "rust-crack", "crack_width_mm": 0.25}, "corrosion_crack_mm"),
        ({"defect": "crack", "corrosion_crack_mm": 0.25}, "crack_width_mm"),
        ({"defect": "crack", "corrosion_crack_mm": 0.25, "crack_width_mm": None}, "corrosion_crack_mm"),
        ({"Crack type": "longitudinal rust crack", "Crack width (mm)": 0.25}, "corrosion_crack_mm"),
        ({"Type": "longitudinal", "Crack width (mm)": 0.25}, "corrosion_crack_mm"),
        ({"Type": "routine", "Crack width (mm)": 0.25}, "crack_width_mm"),
        ({"Crack type": "non-corrosion", "Crack width (mm)": 0.25}, "crack_width_mm"),
        ({"Crack type": "flexural", "Crack width (mm)": 0.25}, "crack_width_mm"),
        ({"defect": "crack", "Crack direction": "along bar", "crack_width_mm": 0.25}, "corrosion_crack_mm"),
        ({"defect": "crack 0.25 mm wide, 900 mm long"}, "crack_width_mm"),
    ],
)
def test_a_width_goes_with_its_kind_of_crack(cells, column):
    widths = rows(**cells).frame[["crack_width_mm", "corrosion_crack_mm"]]
    assert widths.dropna(axis=1).to_dict("list") == {column: [0.25]}


@pytest.mark.parametrize("words", ["2 broken bars", "two bars severed", "철근 파단 2본"])
def test_broken_bars_are_counted_from_the_words(words):
    assert rows(defect=words).frame.bars_affected.tolist() == [2]


@pytest.mark.parametrize(
    "remark",
    [
        "보수완료",
        "보수 완료(2024.05)",
        "Repaired",
        "repaired in May 2024",
        "repaired on 14/03/2024",
        "repaired 2024-03-14",
        "repaired 3 May 2024",
        "2024년 5월 보수완료",
        "보수완료('24.05)",
        "repaired 05/2024",
    ],
)
def test_a_row_marked_repaired_is_history(remark):
    assert rows(defect="박락 및 철근노출", notes=remark).frame.repaired.tolist() == ["yes", "yes"]
    assert rows(defect="spall", notes=remark, repaired="no").frame.repaired.tolist() == ["no"]


@pytest.mark.parametrize(
    "remark",
    ["to be repaired", "not repaired", "unrepaired", "partly repaired", "repaired?", "보수필요", "미보수",
     "보수완료 후 재손상", "보수완료 예정", "일부 보수완료", "repaired, spalled again", "2 repaired",
     "1/3 repaired", "repaired 2", "보수완료 1/3"],
)  # fmt: skip
def test_any_other_remark_leaves_it_open(remark):
    assert rows(defect="spall", notes=remark).frame.repaired.tolist() == [""]
    assert "yes" not in rows(defect=f"spall ({remark})").frame.repaired.tolist()


def test_the_defect_itself_may_carry_the_mark():
    assert rows(defect="crack, spall (repaired)").frame.repaired.tolist() == ["", "yes"]
    assert rows(defect="spall at crack (repaired)").frame.repaired.tolist() == ["", ""]
    assert rows(defect="spall in repaired area").frame.repaired.tolist() == [""]


@pytest.mark.parametrize(
    ("words", "component"),
    [("포장면 균열", "surfacing"), ("blocked drain", "drain"), ("후타재 파손", "joint"),
     ("spall near drain", ""), ("배수구 주변 박락", ""), ("spall under expansion joint", ""),
     ("half joint spall", ""), ("bearing seat spall", ""), ("배수구 누수 박락", "")],
)  # fmt: skip
def test_a_part_must_be_the_subject(words, component):
    assert set(rows(defect=words).frame.component) == {component}


def test_a_reading_beside_a_blocked_drain_stays_the_members():
    frame = rows(defect="blocked drain", mass_loss_pct=20).frame
    assert frame.set_index("component").mass_loss_pct.dropna().to_dict() == {"": 20}


@pytest.mark.parametrize(("kind", "component"), [("wall", ""), ("ancillary", "railing"), ("", "railing")])
def test_a_member_that_is_checked_keeps_its_defects_whatever_its_name(kind, component):
    records = gather(schedule("Railing 1", kind=kind), rows(member="Railing 1", defect="spall"))
    assert records.inspections.component.tolist() == [component]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"defect": "broken-bar", "bars_affected": 5}, "column bars_affected: 5 bars are more than the 4"),
        ({"defect": "spall", "defect_depth_mm": 601}, "column defect_depth_mm: .* member of 600 mm"),
        ({"defect": "spall", "defect_depth_mm": 301, "face": "side"}, "member of 300 mm"),
    ],
)
def test_a_defect_must_fit_its_member(cells, cause):
    with pytest.raises(InputError, match=cause):
        assessment.assess([BEAM], [VISIT | cells])


def test_damage_outside_the_column_of_defects_is_not_passed_over():
    text = "structure,member,mass_loss_pct,Seen\nA,B1,0,spalling with exposed rebar\n"
    with pytest.raises(InputError, match='--column "Seen=defect"'):
        survey(text)
    assert len(survey(text, columns={"Seen": "defect"})) == 2
    assert "a note names damage" in rows(notes="bars exposed").warnings[0].cause
    assert not rows(notes="no spalling").warnings


def test_sizes_under_a_spanning_header_give_the_area():
    table = survey("교량명,부재명,손상내용,손상규모,,\n,,,길이(m),너비(m),개소\nA,B1,박락,1.5,0.4,2\n")
    assert table.frame.loc[0, ["defect_length_mm", "defect_count", "defect_area_m2"]].tolist() == [
        1500,
        2,
        1.2,
    ]


def test_any_two_columns_can_form_an_id():
    table = survey(
        "structure,Part,Bay,defect\nA,Girder,2,spall\n", columns={"Part": "member", "Bay": "member"}
    )
    assert table.frame.member.tolist() == ["Girder 2"]
    assert [column.quantity for column in table.columns] == ["structure", "member", "member", "defect"]


@pytest.mark.parametrize("second", [",S2", "거더,", "〃,S2"])
def test_half_an_id_is_refused(second):
    with pytest.raises(InputError, match="row 3, column 부재명"):
        survey(f"교량명,부재명,부재위치,손상내용\nA,거더,S1,박락\nA,{second},박락\n")


def placed(*pairs):
    return survey("교량명,부재명,부재위치,손상내용\n" + "".join(f"A,{pair},박락\n" for pair in pairs))


@pytest.mark.parametrize(
    ("pairs", "listed", "found"),
    [
        (["교각,P1", "교각,P2"], ["P1", "P2"], ["P1", "P2"]),
        (["거더,S1", "가로보,S1"], ["S1-거더", "가로보_s1"], ["S1-거더", "가로보_s1"]),
        (["거더,S1", "가로보,S1"], ["S1"], ["거더 S1", "가로보 S1"]),
        (["거더,S1", "거더,S2"], ["거더"], ["거더 S1", "거더 S2"]),
        (["교각,P1", "받침장치,P1"], ["P1"], ["P1", "받침장치 P1"]),
        (["바닥판하면,S1"], ["S1"], ["바닥판하면 S1"]),
        (["G1,중앙부", "G1,단부"], ["G1"], ["G1", "G1"]),
        (["G1,S1", "G1,S2"], ["G1"], ["G1 S1", "G1 S2"]),
    ],
)
def test_a_joined_id_finds_its_member_and_no_two_are_merged(pairs, listed, found):
    records = gather(schedule(*listed), placed(*pairs), add_members=True)
    assert records.inspections.member.tolist() == found


@pytest.mark.parametrize(
    ("name", "kind"),
    [("거더 S2", "beam"), ("바닥판하면 S1", "slab"), ("교각 P1", ""), ("난간 및 연석 S1", "ancillary"),
     ("Bearing 3", "ancillary"), ("Bearing wall 2", ""), ("Joint J1", ""),
     ("Approach span 1", ""), ("G1", "")],
)  # fmt: skip
def test_a_kind_is_given_only_where_it_is_certain(name, kind):
    assert kind_of(name) == kind


def test_the_library_adds_members_only_when_asked():
    found = [VISIT | {"member": "B2", "defect": "spall"}]
    with pytest.raises(InputError, match=r"unknown member 'B2'.*add_members=True"):
        assessment.assess([BEAM], found)
    assert assessment.assess([BEAM], found, add_members=True).results.member.tolist() == ["B1", "B2"]
    assert assessment.assess(found).results.member.tolist() == ["B2"]


def test_the_command_adds_members_only_when_asked(tmp_path, capsys):
    paths = [str(tmp_path / name) for name in ("members.csv", "survey.csv")]
    pd.DataFrame([BEAM]).to_csv(paths[0], index=False)
    pd.DataFrame([VISIT | {"member": "B2", "defect": "spall"}]).to_csv(paths[1], index=False)
    assert main(paths) == 2
    assert "--add-members" in capsys.readouterr().err
    assert main([*paths, "--add-members"]) == 0
    assert "2 members" in capsys.readouterr().out


def test_a_real_survey_loads_as_it_is(public_data, tmp_path):
    path = public_data / "files" / "korea-damage-quantities.csv"
    table = read_table(path, INSPECTIONS, ReadOptions(values=DATED))
    frame, source = table.frame, pd.read_csv(path)
    assert len(set(table.rows)) == 388
    assert (frame.defect == "exposed-bar").sum() == 27
    assert len(set(table.rows[frame.repaired == "yes"])) == 216
    assert frame.defect_area_m2.sum() == pytest.approx(source["손상물량"][source["단위"] == "㎡"].sum())
    assert frame.crack_width_mm.count() >= source["균열폭\n(㎜)"].count()

    out = tmp_path / "results.csv"
    assert main([str(path), "--value", "date=2026-03-14", "--out", str(out)]) == 0
    status = pd.read_csv(out, keep_default_na=False).set_index("member").status
    assert set(status.index) == set(source["부재명"] + " " + source["부재위치"])
    assert set(status[["거더 S2", "거더 S4", "거더 S5"]]) == {"incomplete"}
