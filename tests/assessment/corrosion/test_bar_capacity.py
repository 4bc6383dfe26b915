import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from assessment.calc.models.bar_capacity import MODELS
from assessment.corrosion import bar_capacity as bars
from assessment.validation.studies import bar_capacity as fitting


def test_du_yield_and_rupture_strain():
    assert bars.corroded_yield(400, np.array([0, 10, 100])) == pytest.approx([400, 380, 200])
    strain = bars.corroded_rupture_strain(0.05, np.array([0, 10, 18, 100]))
    assert strain == pytest.approx([0.05, 0.025, 0.005, 0.005])


@pytest.mark.parametrize("diameter", [2, 8, 20, 32, 80])
def test_retention_falls_to_nothing_with_the_fractile_under_the_mean(diameter):
    loss = np.linspace(0, 100, 201)
    mean, lower = bars.force_retention(diameter, loss), bars.force_retention_lower(diameter, loss)
    assert (mean[0], mean[-1], lower[-1]) == (1, 0, 0)
    assert (np.diff(mean) < 0).all() and (np.diff(lower) < 0).all()
    assert (lower[:-1] < mean[:-1]).all()


def test_samples_scatter_about_the_mean_and_a_sound_bar_has_none():
    deviates = norm.ppf(np.linspace(0.0005, 0.9995, 1000))
    samples = bars.sampled_force_retention(10, deviates)
    assert samples.mean() == pytest.approx(bars.force_retention(16, 10), abs=0.005)
    assert (np.diff(samples) > 0).all()
    assert (bars.sampled_force_retention(0, deviates) == 1).all()


def test_constants_are_those_of_a_fresh_fit(public_data):
    tests = fitting.read_tests(public_data)
    lower = [bars.LOWER_FACTOR, bars.LOWER_EXPONENT, bars.LOWER_SIZE_EXPONENT]
    assert fitting.fit_mean(tests) == pytest.approx([bars.MEAN_EXPONENT], abs=0.002)
    assert fitting.fit_lower(tests) == pytest.approx(lower, rel=0.01)
    assert fitting.fit_scatter(tests) == pytest.approx(bars.EXPONENT_SCATTER, abs=0.002)


def test_fractile_holds_on_studies_left_out(public_data):
    tests = fitting.left_out(fitting.read_tests(public_data))
    assert 0.02 < (tests.tested < tests.lower).mean() <= 0.05
    assert (tests.tested / tests.expected).median() == pytest.approx(1, abs=0.03)


def test_model_notes_cases_outside_the_tests():
    cases = pd.DataFrame({"bar_diameter_mm": [16.0, 40, 16], "mass_loss_pct": [10.0, 10, 60]})
    assert list(MODELS[0].compute(cases)["notes"]) == [
        "",
        "The tested bars are 6 to 32 mm.",
        "Few tested bars lost more than 40 %.",
    ]
