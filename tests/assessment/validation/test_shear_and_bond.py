"""The claims of the validation page, on the public tests."""

from assessment.validation.studies import bond_sound, shear


def test_few_slender_corroded_beams_fall_under_aci(public_data):
    ratios = shear.ratios(shear.slender_corroded(shear.beams(public_data)))
    assert len(ratios) > 30
    assert ratios.notna().all(axis=None)
    assert (ratios.aci < 1).mean() <= 0.10


def test_equation_14_overrates_strong_concrete_only(public_data):
    tests = bond_sound.bond_tests(public_data)
    ratio = tests.tested_bond_mpa / tests.han_lee
    assert ratio[tests.fc_mpa > 40].median() < 0.85
    assert 0.9 < ratio[tests.fc_mpa <= 40].median() < 1.1
