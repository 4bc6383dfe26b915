import numpy as np
import pandas as pd
import pytest

from assessment.inputs.frames import frame_from, frame_over


@pytest.mark.parametrize("count", [0, 2])
def test_a_frame_is_the_one_that_pandas_would_build(count):
    expected = pd.DataFrame(
        {
            "width": [1.5, np.nan],
            "plain": pd.Series(["a", ""], dtype=object),
            "typed": pd.Series(["b", None], dtype="str"),
            "day": np.array(["2020-01-02", "NaT"], "datetime64[s]"),
            "moment": pd.to_datetime(["2020-01-02 03:00Z", None]),
            "id": [7, 8],
            "height": [2.5, 3.5],
        }
    ).iloc[:count]
    columns = dict(expected.items()) | {
        name: expected[name].to_numpy() for name in ("plain", "day", "height")
    }
    pd.testing.assert_frame_equal(frame_from(columns, expected.index), expected)


def test_a_frame_over_arrays_has_text_where_they_have_objects():
    columns = {
        "width": np.array([1.5]),
        "name": np.array(["a"], object),
        "day": np.array([0], "datetime64[s]"),
    }
    expected = pd.DataFrame(columns).astype({"name": "str"})
    pd.testing.assert_frame_equal(frame_over(columns, 1), expected)


def test_a_change_to_the_frame_leaves_its_sources_alone():
    columns = {"width": np.array([1.0]), "name": pd.Series(["a"], dtype="str")}
    frame = frame_from(columns, pd.RangeIndex(1))
    frame.loc[0] = 2.0, "b"
    assert (columns["width"][0], columns["name"][0]) == (1.0, "a")


def test_a_column_of_another_length_is_refused():
    with pytest.raises(ValueError, match="width has 2 values for 3 rows"):
        frame_from({"width": np.zeros(2)}, pd.RangeIndex(3))
