import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcgraph.diagnostics import TextError
from calcgraph.units.numbers import half_unit, is_not_applicable, split_number
from calcgraph.units.system import UnitSystem


@pytest.mark.parametrize(
    ("text", "digits", "rest"),
    [
        ("0.50", "0.50", ""), ("2,650 kg", "2650", "kg"), ("1 500 m", "1500", "m"), ("1\u202f500.5", "1500.5", ""),
        ("1\u00a0500", "1500", ""), ("1.5E-03", "1.5E-03", ""), ("1.5×10^-3 m", "1.5E-3", "m"), ("10³ m", "1E3", "m"),
        ("1.5 × 10⁻³", "1.5E-3", ""), ("−7 dB", "-7", "dB"), (".5", "0.5", ""), ("+3", "3", ""), ("40%", "40", "%"),
        ("30°", "30", "°"), ("33 1/h", "33", "1/h"), ("33/h", "33", "/h"), ("33 per hour", "33", "per hour"),
        ("5eV", "5", "eV"), ("1 500 1/h", "1500", "1/h"), ("2 1", "2", "1"),
    ],
)  # fmt: skip
def test_accepted(text, digits, rest):
    assert split_number(text) == (float(digits), digits, text.removesuffix(rest).strip(), rest)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("1,5 m", "comma"), ("0,125 m", "comma"), ("1.234,5", "comma"), ("1,2345", "comma"), ("12,34,567", "comma"),
        ("<5 m", "bound"), ("nan", "finite"), ("-inf", "finite"), ("1e999", "too large"), ("1e-999", "too small"),
        ("1/2 in", "fraction"), ("1 1/2 in", "fraction"), ("1 1/10 in", "fraction"), ("1½ in", "fraction"),
        ("1.2.3", "decimal point"), ("5-10 m", "range"), ("1 50 m", "grouped"), ("1_000", "grouped"),
        ("", "missing"), ("m", "start with a number"), ("9" * 5000, "characters"),
    ],
    ids=lambda text: text[:20],
)  # fmt: skip
def test_refused(text, why):
    with pytest.raises(TextError, match=why):
        split_number(text)


def test_half_unit():
    assert [half_unit(digits) for digits in ("2650", "2.340E-03", "-0.50", "1e3")] == [0.5, 5e-7, 0.005, 500]


def test_not_applicable():
    assert [is_not_applicable(text) for text in ("N/A", " n/a ", "NA", "")] == [True, True, False, False]


@settings(max_examples=1000)
@given(st.text("0123456789 ,.eE+-−×^⁻³/m%", max_size=10) | st.text(max_size=8))
def test_any_text_gives_a_finite_number_or_an_error(text):
    try:
        quantity = UnitSystem().quantity(text)
    except TextError as error:
        assert 0 <= error.span[0] <= error.span[1] <= len(text)
        return
    assert math.isfinite(quantity.number)
    assert quantity.number == float(quantity.digits)
    assert text.lstrip().startswith(quantity.typed)
