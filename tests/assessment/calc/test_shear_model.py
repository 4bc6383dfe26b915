import numpy as np
import pytest

from assessment.calc.models.shear import SHEAR
from assessment.calc.running import cases_of, outputs_of
from assessment.codes.shear import SHEAR_METHODS
from assessment.inputs.problems import InputError
from assessment.tables.reading import check_frame

SECTION = {"code": "aci", "width_mm": 400, "height_mm": 660, "cover_mm": 47.3, "fy_mpa": 400}
MEMBER = SECTION | {
    "fck_mpa": 24,
    "bar": "D25",
    "bar_count": 4,
    "stirrup_bar": "D10",
    "stirrup_spacing_mm": 200,
}
TEST = SECTION | {
    "fc_mpa": 24,
    "effective_depth_mm": 600,
    "rho_l_pct": 0.8445,
    "rho_v_pct": 0.178325,
    "stirrup_spacing_mm": 200,
}


def run(data):
    return outputs_of(SHEAR, cases_of(SHEAR, check_frame(data, SHEAR.layout)))


@pytest.mark.parametrize(
    "more", [{}, {"shear_span_ratio": 3}, {"design_shear_kn": 250, "design_moment_knm": 200}]
)
def test_both_forms_agree_under_every_code(more):
    more = more | {"code": list(SHEAR_METHODS)}
    assert run(MEMBER | more).shear_kn.tolist() == pytest.approx(run(TEST | more).shear_kn.tolist())


def test_reference_beam():
    codes = {"code": ["kds", "aci", "ec2", "aashto"], "design_shear_kn": 250, "design_moment_knm": 200}
    expected = [275.363, 278.303, 334.941, 379.501]
    assert run(MEMBER | codes).shear_resistance_kn.tolist() == pytest.approx(expected, rel=1e-3)


def test_corrosion_takes_area_strength_and_width():
    width = 400 - 2 * 47.3 + 200 / 5.5
    expected = 0.17 * 24**0.5 * width * 600 + 142.66 * 0.8 * 400 * 0.9 * 3
    assert run(TEST | {"stirrup_loss_pct": 20}).shear_kn[0] == pytest.approx(expected / 1e3)


def test_unmeasured_stirrups_have_the_penetration_of_the_main_bars():
    measured = 100 * (1 - (1 - 25.4 * (1 - 0.96**0.5) / 9.53) ** 2)
    results = run(MEMBER | {"mass_loss_pct": 4, "stirrup_loss_pct": [np.nan, measured]})
    assert results.shear_kn[0] == pytest.approx(results.shear_kn[1])


def test_a_missing_load_is_named():
    result = run(MEMBER | {"code": "ec2-2023", "design_axial_kn": 100})
    assert np.isnan(result.shear_kn[0])
    assert "needs the shear span" in result.notes[0]


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"bar_count": None}, "rho_l_pct"),
        ({"rho_l_pct": 1}, "rho_l_pct"),
        ({"rho_v_pct": 0.2}, "rho_v_pct"),
        ({"stirrup_spacing_mm": None}, "stirrup_spacing_mm"),
        ({"stirrup_bar": ""}, "stirrup_bar"),
        ({"effective_depth_mm": 700}, "effective_depth_mm"),
        ({"cover_mm": 200}, "cover_mm"),
        ({"shape": "circle"}, "diameter_mm"),
    ],
)
def test_bad_input_is_refused_at_its_column(change, column):
    with pytest.raises(InputError) as refusal:
        run(MEMBER | change)
    assert [problem.column for problem in refusal.value.problems] == [column]


def test_groups_layers_and_circles_are_read_as_a_member_has_them():
    bare = SECTION | {"fck_mpa": 24}
    circle = bare | {"width_mm": None, "height_mm": None, "diameter_mm": 800, "bar": "20", "bar_count": 12}
    found = run(
        [
            bare | {"bar": "3Ø20+2Ø16"},
            bare | {"bar": "3Ø20+2Ø16", "bar_count": 5},
            bare | {"bar": "2Ø20 / 2Ø20"},
            circle,
        ]
    )

    def by_aci(steel, width, depth):
        return (
            0.66
            * (2 / (1 + 0.004 * depth) * 24) ** 0.5
            * np.cbrt(steel / width / depth)
            * width
            * depth
            / 1e3
        )

    mixed = by_aci(428 * np.pi, 400, 602.7)
    expected = [mixed, mixed, by_aci(400 * np.pi, 400, 602.7 - 45 / 2), by_aci(600 * np.pi, 800, 640)]
    assert list(found["shear_kn"]) == pytest.approx(expected)


@pytest.mark.parametrize("wrong", [{"bar": "3Ø20+2Ø16"}, {"bar_layers": 2}])
def test_bars_that_would_be_misread_are_refused(wrong):
    with pytest.raises(InputError):
        run([MEMBER | wrong])
