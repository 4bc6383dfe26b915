from assessment.validation.studies import anchored_beams


def test_the_whole_chain_is_seldom_unsafe_and_seldom_far_too_harsh(public_data):
    tests = anchored_beams.beams(public_data)
    ratio = tests.tested_moment_knm / anchored_beams.results(tests).moment_resistance_knm
    assert ratio.count() == 261
    assert (ratio < 0.85).mean() <= 0.04
    assert (ratio > 2).mean() <= 0.12
