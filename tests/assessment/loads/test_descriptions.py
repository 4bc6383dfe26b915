import numpy as np
import pytest

from assessment.loads.materials import assumed_strengths
from assessment.loads.occupancies import floor_load
from assessment.loads.parsing import parse_spans, parse_vehicle
from assessment.loads.vehicle import Stretch, Vehicle


@pytest.mark.parametrize("text", ["20 25.5 20", "20, 25.5, 20 m", "20+25.5+20", "20m; 25500 MM;２０"])
def test_spans_are_read_as_people_list_them(text):
    assert parse_spans(text, "m") == (20e3, 25.5e3, 20e3)


def test_a_vehicle_takes_its_units_and_one_range():
    expected = Vehicle((35e3, 145e3, 145e3), (4300, 4300), Stretch(1, 9000))
    assert parse_vehicle("35 145 145 kN", "4.3, 4.3 to 9 m") == expected
    assert parse_vehicle("35 145 145", "4.3 4.3–9", "kN", "m") == expected
    assert parse_vehicle("10 kips", "").weight == pytest.approx(44482.2)


@pytest.mark.parametrize(
    ("axles", "spacings", "words"),
    [
        ("10 20", "4 m", "'20' has no unit"),
        ("10 20 tons", "4 m", "'tons' is not a unit"),
        ("10 20 kN", "4,3 m", "could be one spacing or two"),
        ("10 -20 kN", "4 m", "not a positive number"),
        ("10-20 kN", "", "not a positive number"),
        ("10 nan kN", "4 m", "'nan' is not a unit|not a positive number"),
        ("10 20 kN", "4300 m", "spacing 4300 m is outside 0.3 to 60 m"),
        ("10 20 30 kN", "4 m", "axles number 3 and the spacings 1"),
        ("10 20 30 kN", "4-5 4-6 m", "only one"),
        ("10 20 kN", "9-4 m", "lesser value"),
        ("", "", "no axle"),
        ("10 " * 31, "", "the most is 30"),
    ],
)
def test_a_bad_vehicle_is_refused_with_the_cause(axles, spacings, words):
    with pytest.raises(ValueError, match=words):
        parse_vehicle(axles, spacings)


def test_floor_loads_follow_the_code_and_the_use():
    found = [floor_load(family, "office")[:2] for family in ("us", "kds", "eurocode")]
    assert np.array(found) == pytest.approx(np.array([[2.394e-3, 0.5], [2.5e-3, 0.3], [3e-3, 0.3]]), rel=1e-4)
    with pytest.raises(ValueError, match="use one of home"):
        floor_load("us", "hangar")


@pytest.mark.parametrize(
    ("country", "year", "expected"),
    [
        ("US", 1953, (17.24, 227.5)),
        ("US", 1954, (17.24, 275.8)),
        ("US", 1959, (20.68, 275.8)),
        ("US", np.nan, (17.24, 227.5)),
        ("KR", 1970, (13, 240)),
        ("KR", 1988, (18, 240)),
        ("KR", 2001, (21, 300)),
        ("GB", None, (12, 230)),
    ],
)
def test_unknown_strengths_follow_the_country_and_year(country, year, expected):
    found = assumed_strengths(country, year)
    assert found[:2] == pytest.approx(expected, rel=1e-3)
    assert not found.clause.checked


def test_a_country_with_no_defaults_must_give_its_strengths():
    with pytest.raises(ValueError, match="give fck_mpa"):
        assumed_strengths("FR", 1970)
