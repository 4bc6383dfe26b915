import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import number
from assessment.inputs.structures import STRUCTURES
from assessment.tables.columns.headers import recognise
from assessment.tables.columns.units import unit_factor
from assessment.tables.parse.dates import orders_shown, read_date
from assessment.tables.parse.numbers import NumberReader, UnsettledError

LENGTH = number("span_mm", "Span", "mm", -1e12, 1e12)
DATES = st.dates(datetime.date(1930, 1, 1), datetime.date(2068, 1, 1))
# NIST Special Publication 811, appendix B.
FACTORS = [
    ("in", "mm", 25.4), ("ft", "mm", 304.8), ("㎝", "mm", 10), ("μm", "mm", 1e-3),
    ("psi", "MPa", 6.894757e-3),
    ("ksi", "GPa", 6.894757e-3), ("kgf/cm²", "MPa", 0.0980665), ("N/mm2", "MPa", 1), ("kip", "kN", 4.448222),
    ("kip·ft", "kN·m", 1.355818), ("ft-lb", "kN·m", 1.355818e-3), ("tonf·m", "kN·m", 9.80665),
    ("in²", "mm²", 645.16), ("lb/yd3", "kg/m³", 0.5932764), ("years", "days", 365.25), ("N/m", "N/mm", 1e-3),
    ("1/mm", "1/m", 1e3), ("per_m", "1/m", 1), ("m²/s", "mm²/year", 3.15576e13), ("mA/m2", "µA/cm²", 0.1),
    ("Ω·m", "kΩ·cm", 0.1), ("V", "mV", 1e3),
]  # fmt: skip


@pytest.mark.parametrize(("unit", "target", "factor"), FACTORS)
def test_units(unit, target, factor):
    assert unit_factor(unit, target) == pytest.approx(factor, rel=1e-6)


@pytest.mark.parametrize(("unit", "target"), [("MPa", "mm"), ("N/mm", "kN·m"), ("m", "1/m"), ("ton", "kN")])
def test_a_unit_of_another_kind_is_unknown(unit, target):
    assert unit_factor(unit, target) is None


@given(st.integers(0, 10**6), st.sampled_from(FACTORS), st.sampled_from(["", " "]))
def test_a_unit_in_the_cell_converts(hundredths, case, gap):
    unit, target, factor = case
    reader = NumberReader(LENGTH.but(unit=target), factor=None)
    gap = " " if unit[0].isdigit() else gap
    assert reader.read(f"{hundredths / 100}{gap}{unit}")[0] == pytest.approx(hundredths / 100 * factor, 1e-6)


@given(st.integers(-(10**11), 10**11), st.integers(0, 5), st.sampled_from([",.", ".,", " ,", "\xa0,", "'."]))
def test_grouped_numbers_are_right_or_refused(digits, places, marks):
    value = digits / 10**places
    text = f"{value:,.{places}f}".translate(str.maketrans(",.", marks))
    assert NumberReader(LENGTH, decimal=marks[1]).read(text)[0] == value
    try:
        assert NumberReader(LENGTH, decimal="").read(text)[0] == value
    except UnsettledError:
        assert text[-4] in ".,"


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_floats_keep_every_digit(value):
    assert NumberReader(LENGTH).read(repr(value))[0] == value


@given(st.text("0123456789.,-+e/<> '~m½", max_size=12))
def test_any_text_gives_a_value_or_a_cause(text):
    for parse in (NumberReader(INSPECTIONS["crack_width_mm"]).read, lambda cell: read_date(cell, set())):
        try:
            assert parse(text)
        except ValueError as error:
            assert str(error).startswith(("'", '"'))


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("crack_width_mm", "<0.1", 0.1),
        ("crack_width_mm", "0.1mm 이하", 0.1),
        ("crack_width_mm", "0.2~0.3", 0.3),
        ("core_strength_mpa", "≥ 30", 30),
        ("half_cell_mv", "−350 to −200", -350),
        ("cover_mm", '1 1/2"', 38.1),
        ("cover_mm", "1½ in", 38.1),
        ("crack_width_mm", ">5", None),
        ("core_strength_mpa", "<20", None),
        ("cover_mm", ">30", None),
        ("cover_mm", "1-1/2 in", 38.1),
        ("crack_width_mm", "1/2", None),
        ("crack_width_mm", "1.2.3", None),
        ("crack_width_mm", "inf", None),
    ],
)
def test_bounds_and_fractions(name, text, value):
    reader = NumberReader(INSPECTIONS[name])
    if value is None:
        with pytest.raises(ValueError, match=r"safe side|not a number"):
            reader.read(text)
    else:
        assert reader.read(text)[0] == value


@given(
    DATES,
    st.sampled_from(
        ["%Y-%m-%d", "%Y.%m.%d", "%Y. %m. %d.", "%Y%m%d", "%d %b %Y", "%B %d, %Y", "%Y년 %m월 %d일",
         "%Y-%m-%dT10:30:00+09:00", "%A, %d %B %Y", "%d-%b-%Y 9:05 PM", "%d%b%Y"]
    ),
)  # fmt: skip
def test_dates_that_show_their_order(date, form):
    assert read_date(date.strftime(form), set()) == date


@given(DATES)
def test_serial_dates(date):
    assert read_date(float(36526 + (date - datetime.date(2000, 1, 1)).days), set()) == date


@given(st.lists(DATES, min_size=1, max_size=4), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y"]))
def test_day_and_month_are_never_guessed(dates, form):
    texts = [date.strftime(form) for date in dates]
    orders = orders_shown(texts)
    for date, text in zip(dates, texts, strict=True):
        if date.day == date.month or any(other.day > 12 for other in dates):
            assert read_date(text, orders) == date
        else:
            with pytest.raises(UnsettledError, match="--date-order"):
                read_date(text, orders)


@pytest.mark.parametrize("layout", [MEMBERS, INSPECTIONS, STRUCTURES], ids=lambda layout: layout.name)
def test_every_name_label_and_alias_finds_its_quantity(layout):
    for quantity in layout.quantities:
        for word in (quantity.name, quantity.label, *quantity.aliases):
            header = f"{word} ({quantity.unit})" if quantity.unit else word
            match = recognise(header.upper().replace("Μ", "µ"), layout)
            assert (match.quantity, match.cause) == (quantity, ""), header
