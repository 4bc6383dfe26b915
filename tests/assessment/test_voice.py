"""Figures in US customary units. The factors are those of NIST SP 811."""

import numpy as np
import pytest

from assessment.commands.assess import main
from assessment.inputs.labels import LabelVoice, help_in_words, value_with_unit
from assessment.inputs.members import MEMBERS
from assessment.limit import Limit
from assessment.messages import Column, Figure, Voice, message, render

US = Voice(units="us")


@pytest.mark.parametrize(
    ("figure", "said"),
    [
        (Figure(38.1, "mm"), "1.5 in"),
        (Figure(0.3, "mm"), "0.0118 in"),
        (Figure(30.48, "m"), "100 ft"),
        (Figure(16.09344, "km"), "10 mi"),
        (Figure(1, "1/km"), "25.4 µrad/in"),
        (Figure(18.1, "t", spec=".1f"), "19.9 ton"),  # 19.95, and a limit is rounded down
        (Figure(38.930212, "°", spec="g"), "38.9302 °"),
        (Figure(1, "m²"), "10.8 ft²"),
        (Figure(20.684272, "MPa"), "3,000 psi"),
        (Figure(40, "MPa", more=1), "5,802 psi"),
        (Figure(413.6854, "MPa"), "60 ksi"),
        (Figure(444.8222, "kN"), "100 kip"),
        (Figure(135.5818, "kN·m"), "100 kip·ft"),
        (Figure(135.5818e6, "N·mm"), "100 kip·ft"),
        (Figure(14.5939, "kN/m"), "1 kip/ft"),
        (Figure(23.5631, "kN/m³"), "150 pcf"),
        (Figure(4.788026, "kPa"), "100 psf"),
        (Figure(0.5932764, "kg/m³"), "1 lb/yd³"),
        (Figure(0.0508, "mm/year"), "2 mils/year"),
        (Figure(12.5, "%"), "12.5 %"),
        (Figure(34.925, "mm", spec="g"), "1.375 in"),
        (Figure(50.8, "mm", unit_said=False), "2"),
        (Figure(20.684272, "MPa", unit_said=False), "3,000 psi"),
    ],
)
def test_a_figure_is_said_as_a_us_engineer_writes_it(figure, said):
    assert US.figure(figure) == said


def test_a_strength_that_was_given_in_psi_reads_well_in_both_systems():
    said = [value_with_unit(MEMBERS["fck_mpa"], 20.684271879505, voice) for voice in (US, Voice())]
    assert said == ["3000 psi", "20.7 MPa"]


def test_strong_concrete_is_still_in_psi_and_a_low_steel_stress_in_ksi():
    assert US.figure(Figure(137.89515, "MPa"), "fck_mpa") == "20,000 psi"
    assert US.figure(Figure(68.94757, "MPa"), "steel_stress_mpa") == "10 ksi"


def test_a_narrow_failure_does_not_read_as_a_tie_in_inches():
    limit = Limit("Length", np.array([999.0]), "the {} provided", np.array([998.0]), "mm", "")
    assert render(limit.exceeded(0), US) == "Length is 39.33 in, above the 39.29 in provided"


def test_a_page_calls_a_column_by_its_label_and_keeps_users_text():
    said = message("test", "{column} of {name}", column=Column("cover_mm"), name="beam")
    assert said == "cover_mm of beam"
    assert render(said, LabelVoice()) == f"“{MEMBERS['cover_mm'].label}” of beam"
    assert render(said, LabelVoice("ko")).endswith("피복두께” of beam")


def test_the_command_speaks_korean_and_inches_and_writes_the_same_results(reference, tmp_path, capsys):
    given = [str(reference / "members.csv"), str(reference / "inspections.csv"), "--as-of", "2026-12-01"]
    main([*given, "--out", str(tmp_path / "si.csv")])
    main([*given, "--out", str(tmp_path / "us.csv"), "--language", "ko", "--units", "us"])
    korean = capsys.readouterr().out.partition("2026-12-01 기준 부재")[2]
    assert "정착길이" in korean
    assert " in" in korean
    assert " mm" not in korean
    assert (tmp_path / "us.csv").read_bytes() == (tmp_path / "si.csv").read_bytes()


def test_help_gives_its_lengths_in_the_readers_unit():
    # 300 / 25.4 is 11.81.
    assert help_in_words(MEMBERS["top_bar"], US).startswith("More than 11.8 in of fresh concrete")
    assert help_in_words(MEMBERS["top_bar"], Voice()).startswith("More than 300 mm of fresh concrete")
