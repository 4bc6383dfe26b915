"""A short, seeded run of the fuzzer."""

from benchmarks.fuzz import faults


def test_damaged_input_gives_a_result_or_a_refusal():
    assert list(faults(iter(range(60)))) == []
