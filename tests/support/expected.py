import pandas as pd


def assert_matches_reference(rows, reference):
    expected = pd.read_csv(reference / "expected-results.csv").set_index(["structure", "member"])
    found = rows.set_index(["structure", "member"]).loc[expected.index, expected.columns]
    pd.testing.assert_frame_equal(found, expected, rtol=1e-4, check_dtype=False)
