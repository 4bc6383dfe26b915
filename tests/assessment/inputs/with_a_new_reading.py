"""Run by test_new_reading.py, in a process where `pull_off_mpa` has been declared and nothing else edited."""

import io

import openpyxl
import pandas as pd

from assessment.inputs.inspections import INSPECTIONS
from assessment.tables import read_table
from assessment.tables.write.site_workbook import field_workbook
from inventory.models import Member


def read(header, cell):
    text = f"structure,member,date,{header}\nA,1,2020-01-01,{cell}"
    return read_table(io.BytesIO(text.encode()), INSPECTIONS, strict=False)


def test_the_reader_converts_it_bounds_it_and_proposes_it():
    assert read("Pull-off strength (kPa)", "1500-2000").frame["pull_off_mpa"].tolist() == [1.5]
    assert "close to pull_off_mpa" in read("Soffit adhesion (MPa)", 2).problems[0].cause


def test_the_workbook_has_it(tmp_path):
    field_workbook(pd.DataFrame({"structure": "A", "member": ["G1"]}), tmp_path / "site.xlsx")
    headers = [cell.value for cell in openpyxl.load_workbook(tmp_path / "site.xlsx").active[1]]
    assert headers[-1] == "Pull-off strength (MPa)"


def test_the_site_form_stores_it_and_a_correction_keeps_it(client, owner):
    member = Member.objects.get(structure__key="Bridge 1", key="G6")
    page = client.get(f"/members/{member.pk}/inspect/").text
    assert "Coatings" in page
    assert 'name="pull_off_mpa"' in page
    client.post(f"/members/{member.pk}/inspect/", {"date": "2020-01-01", "pull_off_mpa": "1.5"})
    first = member.inspections.get(pull_off_mpa=1.5)
    assert 'name="pull_off_mpa" value="1.5"' in client.get(f"/inspections/{first.pk}/correct/").text
    client.post(f"/inspections/{first.pk}/correct/", {"date": "2020-01-01", "cover_mm": "30"})
    corrected = member.inspections.get(supersedes=first)
    assert (corrected.pull_off_mpa, corrected.cover_mm) == (1.5, 30)
