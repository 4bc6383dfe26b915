from math import erfc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessment.commands.calc import main
from assessment.corrosion.carbonation import age_at_depth, fit_depths
from assessment.corrosion.chloride import chloride_at, fit_profile
from assessment.validation.studies.chloride import fit_cores

DEPTHS = np.array([5.0, 11, 18, 25, 35, 50, 80])
PROFILE = np.array([0.2 + 11.8 * erfc(depth / 30) for depth in DEPTHS])  # 22.5 mm²/year for 10 years


@pytest.mark.parametrize("unit", [1, 1 / 2300, 1000])
def test_a_known_profile_is_recovered_whatever_the_skin_or_the_unit(unit):
    fit = fit_profile(np.r_[1, 2.5, 40, DEPTHS], unit * np.r_[2, 40, np.nan, PROFILE], 10)
    assert fit.points == 7
    assert (fit.diffusion, fit.surface / unit, fit.initial / unit) == pytest.approx((22.5, 12, 0.2), rel=1e-3)
    assert chloride_at(DEPTHS, 10, 22.5, 12, 0.2) == pytest.approx(PROFILE)


def test_standard_errors_are_of_the_size_of_the_scatter():
    noisy = PROFILE + np.random.default_rng(1).normal(0, 0.2, (150, 7)) * PROFILE ** (1 / 3)
    fits = [fit_profile(DEPTHS, content, 10) for content in noisy]
    stated = np.mean([(fit.log_diffusion_error, fit.surface_error) for fit in fits], axis=0)
    assert stated == pytest.approx(np.std([(np.log(f.diffusion), f.surface) for f in fits], axis=0), rel=0.35)


@pytest.mark.parametrize(
    ("depth", "content", "age", "reason"),
    [
        ([], [], 10, "too few points"),
        ([1, 10, 10, 20], [9, 5, 6, 1], 10, "too few points"),
        ([10, 20, 30], [5, 2, 1], 0, "no age"),
        ([10, 20, 30], [0, 0, 0], 10, "flat"),
        ([10, 20, 30], [2.05, 2, 1.98], 10, "flat"),
        ([10, 20, 30], [1, 2, 3], 10, "rising"),
        ([10, 30, 50], [5, 0.1, 0.1], 10, "not converged"),
        ([10, 20, 30, 40, 50, 60], [5, 6, 1, 6, 1, 3], 10, "poor fit"),
    ],
)
def test_a_profile_that_cannot_be_fitted_says_why(depth, content, age, reason):
    fit = fit_profile(depth, content, age)
    assert fit.reason.startswith(reason)
    assert np.isnan([fit.diffusion, fit.surface]).all()


@pytest.mark.filterwarnings("error")
@given(st.lists(st.tuples(st.floats(0, 1000), st.floats(0, 100)), min_size=3, max_size=8))
def test_any_samples_give_numbers_or_a_reason(samples):
    fit = fit_profile(*np.array(samples).T, 10)
    assert np.isfinite([fit.diffusion, fit.surface, fit.log_diffusion_error]).all() == fit.fitted


def test_real_cores_agree_with_their_published_fits(public_data):
    cores = fit_cores(public_data)
    assert len(cores) == 63
    assert ((cores.diffusion / cores.published_diffusion_mm2_year - 1).abs() <= 0.25).mean() >= 0.9


def test_carbonation():
    fit = fit_depths([11, 9, np.nan, 4], [25, 25, 25, 0])
    assert (fit.points, fit.coefficient, fit.coefficient_error) == pytest.approx((2, 2, 0.2))
    assert age_at_depth([30, 30, 0], [2, 0, 0]).tolist() == [225, np.inf, 0]
    assert not fit_depths([4], 0).fitted


def calculated(model, cases, folder):
    pd.DataFrame(cases).to_csv(folder / "cases.csv", index=False)
    assert main([model, str(folder / "cases.csv"), "--out", str(folder / "out.csv")]) == 0
    return pd.read_csv(folder / "out.csv", keep_default_na=False)


def test_cores_of_one_name_in_different_members_are_fitted_apart(tmp_path):
    cases = {"member": ["G1"] * 7 + ["G2"] * 7, "core": 1, "age_years": 10}
    cases |= {"depth_mm": np.r_[DEPTHS, 2 * DEPTHS], "chloride_kg_m3": np.r_[PROFILE, PROFILE]}
    fits = calculated("chloride-fit", cases, tmp_path)
    assert fits.diffusion_mm2_year.tolist() == pytest.approx([22.5, 90], rel=1e-3)


def test_a_mean_front_does_not_hide_a_reading_at_the_bars(tmp_path):
    cases = {"member": [*"AAABC"], "age_years": 25, "carbonation_mm": [5, 5, 45, 10, 40], "cover_mm": 40}
    notes = calculated("carbonation-fit", cases, tmp_path).notes
    assert notes.str.startswith("at the bars already").tolist() == [True, False, False]
