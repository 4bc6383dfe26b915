import datetime
import io
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

from assessment import assess
from assessment.commands.assess import main
from assessment.formatting import ratio
from assessment.inputs.structures import STRUCTURES
from assessment.member.results import Assessment
from assessment.report.findings import Findings
from assessment.report.occasion import Occasion
from assessment.report.portfolio import portfolio_report, write_report
from assessment.report.screening import Screened, ranked_table
from assessment.screening.ranking import screen
from assessment.tables import check_frame
from tests.support.documents import pages_of

DAY = datetime.date(2026, 12, 1)


@pytest.fixture(scope="module")
def results(reference):
    return assess(reference / "members.csv", reference / "inspections.csv", DAY).results


def failing(results, count):
    rows = results[results["status"] == "fail"].iloc[np.zeros(count, int)].reset_index(drop=True)
    used = 2 + np.arange(count) / 10
    return rows.assign(member=[f"M{n}" for n in range(count)], utilisation=used, anchorage_utilisation=used)


def report_of(rows, **more):
    return pages_of(portfolio_report(Assessment(rows, pd.DataFrame()), DAY, **more))


def test_the_command_writes_a_summary_page_then_members_with_charts(reference, tmp_path):
    files = [str(reference / f"{name}.csv") for name in ("members", "inspections")]
    assert main([*files, "--as-of", str(DAY), "--report", str(tmp_path / "r.pdf"), "--title", "Roads"]) == 0
    pdf = (tmp_path / "r.pdf").read_bytes()
    summary, actions, *rest = pages = pages_of(pdf)
    expected = pd.read_csv(reference / "expected-results.csv")
    below = expected[["anchorage_status", "crack_status"]].eq("fail").any(axis=1).sum()
    assert f"Of 40 members in 4 structures, {below} are below code." in summary
    assert "Made from members.csv, inspections.csv" in summary
    assert actions.startswith("Actions, the most urgent first")
    for words in (
        "Required and provided length",
        "Watch list",
        "Shear is checked where a design shear is given",
    ):
        assert words in " ".join(rest)
    assert all("DRAFT" in page for page in pages)
    assert b"pdfaid:part>2<" in PdfReader(io.BytesIO(pdf)).xmp_metadata.stream.get_data()


def test_a_failing_member_with_any_one_blank_is_still_reported_with_charts(reference, tmp_path):
    member = pd.read_csv(reference / "members.csv", dtype=str).iloc[0]
    blanks = ("bar", "bar_count", "cover_mm", "width_mm", "fck_mpa", "anchorage_mm", "code", "exposure")
    members = pd.DataFrame([{**member, "member": f"no {name}", name: None} for name in blanks])
    members.to_csv(tmp_path / "m.csv", index=False)
    members[["structure", "member"]].assign(date="2026-01-01", crack_width_mm=2).to_csv(
        tmp_path / "i.csv", index=False
    )
    assert main([str(tmp_path / "m.csv"), str(tmp_path / "i.csv"), "--report", str(tmp_path / "r.pdf")]) == 0
    text = " ".join(pages_of((tmp_path / "r.pdf").read_bytes()))
    assert [name for name in blanks if f"no {name}" not in text] == []
    assert "Measured 2 mm" in text


def test_two_outputs_cannot_share_a_name(reference, tmp_path, capsys):
    both = str(tmp_path / "same.xlsx")
    assert main([str(reference / "members.csv"), "--out", both, "--report", both]) == 2
    assert "two outputs have this name" in capsys.readouterr().err


def test_names_stay_text(results):
    names = {
        "한강교": "한강교",
        "αβφ": "αβφ",
        "#panic()": "#panic()",
        "$x$ *b*": "$x$ *b*",
        "🌉": "[U+1F309]",
    }
    text = " ".join(report_of(failing(results, len(names)).assign(structure=list(names)), subject="] #서울"))
    assert [printed for printed in (*names.values(), "] #서울") if printed not in text] == []


def test_only_the_worst_are_listed_and_the_summary_keeps_to_its_page(results):
    rows = failing(results, 1000).assign(structure=[f"{n}" + "W" * 190 for n in range(1000)])
    summary, *rest = report_of(rows)
    assert "not about to collapse" in summary
    assert "50 of 1,000" in rest[0]
    assert "M950" in " ".join(rest)
    assert "M949" not in " ".join(rest)


def test_the_summary_names_each_finding_of_its_first_members(results):
    rows = failing(results, 3).assign(defects="broken-bar, spall")
    for check in ("anchorage", "flexure", "crack", "restraint"):
        rows[[f"{check}_status", f"{check}_utilisation"]] = "fail", 2.0
    summary = report_of(rows)[0]
    assert summary.count("Also: Flexure; A bar is broken; Crack width;") == 3
    assert "not about to collapse" in summary


def test_a_screening_report_warns_of_what_it_does_not_rank():
    register = [
        {"structure": "Steel 1", "material": "steel", "condition_grade": "Poor"},
        {"structure": "Concrete 1", "material": "concrete", "condition_grade": "Good"},
    ]
    frame = check_frame(register, STRUCTURES).frame
    frame = frame.join(screen(frame))
    findings = Findings(screened=Screened(Counter(frame["priority"]), ranked_table(frame)))
    (page,) = pages_of(write_report(findings, Occasion("Roads", DAY)))
    assert "Structures that are not of concrete: 1. They come last even if they are poor" in page
    assert "Concrete 1 Low priority" in page
    assert "below code" not in page


def test_an_incomplete_member_is_named_with_its_reason_and_not_called_sound(reference):
    summary, *details = report_of(
        assess(reference / "members.csv", as_of=DAY).results.query("status != 'fail'")
    )
    assert "none could be fully checked" in summary
    assert "Members not fully assessed Main reason Members" in " ".join(details)


def test_an_empty_portfolio_has_a_report(results):
    assert "There are no members to assess." in report_of(results.iloc[:0])[0]


def test_findings_do_not_depend_on_how_the_results_are_parted(results):
    rows, whole, parted = failing(results, 120).sample(frac=1, random_state=1), Findings(), Findings()
    whole.add(rows)
    for start in range(0, 120, 7):
        parted.add(rows.iloc[start : start + 7])
    assert parted.failing["member"].tolist() == [f"M{n}" for n in range(119, 69, -1)]
    assert (parted.verdicts, parted.by_structure) == (whole.verdicts, whole.by_structure)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(0.996, "1.00"), (1.0, "1.00"), (1.004, "1.004"), (1.00004, "1.00004"), (2.345678, "2.35")],
)
def test_a_narrow_failure_does_not_read_as_one(value, shown):
    assert ratio(value) == shown
