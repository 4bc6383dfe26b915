"""The codes' formulas against reference tables, published examples and structuralcodes."""

import numpy as np
import pandas as pd
import pytest
from structuralcodes.codes import ec2_2004 as peer

from assessment.commands import calc, columns
from tests.support.paths import ROOT

D22 = {"bar_diameter_mm": 22.2, "fck_mpa": 27, "fy_mpa": 400, "cover_mm": 28.9, "bar_spacing_mm": 200}
MCCORMAC = {
    "code": "aci",
    "bar_diameter_in": 1,
    "fck_psi": 3000,
    "fy_ksi": 60,
    "cover_in": 1,
    "bar_spacing_in": 6,
}
EC2 = {
    "code": "ec2",
    "bar_diameter_mm": 12,
    "fck_mpa": 25,
    "fy_mpa": 500,
    "cover_mm": 35,
    "bar_spacing_mm": 200,
}


@pytest.fixture
def run(tmp_path):
    def run(model, cases):
        if isinstance(cases, list):
            pd.DataFrame(cases).to_csv(tmp_path / "cases.csv", index=False)
            cases = tmp_path / "cases.csv"
        assert calc.main([model, str(cases), "--out", str(tmp_path / "out.csv")]) == 0
        return pd.read_csv(tmp_path / "out.csv")

    return run


@pytest.mark.parametrize("model", ["development-length", "restraint", "softening"])
def test_reference_tables(run, reference, model):
    found = run(model, reference / f"{model}.csv")
    for name in found.filter(like="expected_"):
        np.testing.assert_allclose(found[name.removeprefix("expected_")], found[name], rtol=0.002)


@pytest.mark.parametrize(
    ("case", "length", "tolerance"),
    [
        (D22 | {"code": "kds", "ktr_mm": 15}, 620.8, 0.1),
        (D22 | {"code": "kds", "anchorage_type": "hook"}, 410.1, 0.1),
        (D22 | {"code": "kds", "ktr_mm": 15, "anchorage_type": "lap"}, 1.3 * 620.8, 0.2),
        (D22 | {"code": "kds", "ktr_mm": 15, "coating": "epoxy", "top_bar": "yes"}, 1.7 * 620.8, 0.2),
        (
            D22 | {"code": "aci", "anchorage_type": "hook"},
            400 * 1.25 * (27 / 105 + 0.6) * 22.2**1.5 / 23 / 27**0.5,
            0.1,
        ),
        (MCCORMAC, 55 * 25.4, 12.7),
        (MCCORMAC | {"ktr_in": 0.367}, 44 * 25.4, 12.7),
        (MCCORMAC | {"code": "aashto"}, 2.4 * 60 / 3**0.5 / 1.5 * 25.4, 0.1),
        (MCCORMAC | {"code": "aashto-2024"}, 0.17 * (60 / 1.97 / 3**0.25) ** 2 / 1.5 * 25.4, 0.1),
        (EC2 | {"anchorage_type": "lap"}, 1.5 * 345.07, 0.1),
        (EC2 | {"code": "ec2-2023", "cover_mm": 18}, 42 * 12, 6),
        (EC2 | {"code": "ec2-2023", "bar_diameter_mm": 32, "fck_mpa": 50, "cover_mm": 48}, 41 * 32, 16),
    ],
)
def test_lengths(run, case, length, tolerance):
    assert run("development-length", [case]).ld_code_mm[0] == pytest.approx(length, abs=tolerance)


PLATFORM = {
    "width_mm": 400,
    "height_mm": 600,
    "effective_depth_mm": 548,
    "steel_area_mm2": 2712,
    "bar_diameter_mm": 24,
    "cover_mm": 40,
    "neutral_axis_mm": 237.8,
    "steel_stress_mpa": 234,
    "modular_ratio": 15,
    "tensile_strength_mpa": 2.9,
    "kt": 0.6,
}


def test_european_concrete_platform_example_7_3(run):
    assert run("ec2-crack", [PLATFORM]).crack_mm[0] == pytest.approx(0.184, abs=0.001)


def test_ec2_crack_widths_agree_with_structuralcodes(run):
    random = np.random.default_rng(1)
    ranges = {"steel_area_mm2": (400, 4000), "neutral_axis_mm": (60, 300), "steel_stress_mpa": (20, 450)}
    cases = [PLATFORM | {name: random.uniform(*span) for name, span in ranges.items()} for _ in range(100)]
    for c in run("ec2-crack", cases).itertuples():
        rho = c.steel_area_mm2 / (400 * peer.hc_eff(600, 548, c.neutral_axis_mm))
        strain = peer.eps_sm_eps_cm(c.steel_stress_mpa, 15, rho, 0.6, 2.9, 200_000)
        assert c.crack_mm == pytest.approx(peer.wk(peer.sr_max_close(40, 24, rho, 0.8, 0.5), strain))


def test_flexure_on_the_corroded_beams(run, public_data):
    beams = run("flexure", public_data / "corroded-beams.csv").query("mass_loss_pct > 0")
    ratio = beams.tested_moment_knm / beams.moment_knm
    assert len(ratio) == 362
    assert 1.0 <= ratio.median() <= 1.2
    assert (ratio < 0.85).mean() <= 0.19


def test_the_column_reference_is_current():
    assert (ROOT / "docs" / "columns.md").read_text(encoding="utf-8") == columns.reference()
