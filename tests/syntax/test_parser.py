import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcgraph.diagnostics import TextError
from calcgraph.syntax.parser import is_name, parse_equation, parse_expression
from calcgraph.syntax.tree import (
    Call,
    Compare,
    Missing,
    Name,
    Negate,
    Number,
    Pick,
    Power,
    Product,
    Select,
    Sum,
    Text,
    walk,
)
from calcgraph.units.system import UnitSystem

UNITS = UnitSystem()


def parse(text):
    return parse_expression(text, UNITS)


def calculate(expr):
    match expr:
        case Number():
            return expr.value
        case Negate():
            return -calculate(expr.operand)
        case Power():
            return calculate(expr.base) ** calculate(expr.exponent)
        case Sum():
            return sum(sign * calculate(term) for term, sign in zip(expr.terms, expr.signs, strict=True))
        case Product():
            return math.prod(calculate(part) ** power for part, power in zip(expr.factors, expr.powers, strict=True))


@given(
    st.recursive(
        st.sampled_from(["2.0", "3.0", "0.5", "1.25"]),
        lambda parts: (
            st.tuples(parts, st.sampled_from(["+", "-", "*", "/", "**"]), parts).map("".join)
            | parts.map("({})".format)
            | parts.map("-{}".format)
        ),
        max_leaves=7,
    )
)
@settings(max_examples=300)
def test_precedence_is_that_of_python(text):
    try:
        expected = eval(text)
    except ArithmeticError:
        return
    assert calculate(parse(text.replace("**", "^"))) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("(a+b)+c", "a+b+c"),
        ("(a/b)*c", "a/b*c"),
        ("-x^2", "-(x^2)"),
        ("2^3^2", "2^(3^2)"),
        ("2**-1", "2^(-1)"),
        ("+a * -b", "a * (-b)"),
        ("a×b·c÷d − e – 1e−3", "a*b*c/d - e - 1e-3"),
        ("a ≤ b ≠ c ≥ d", "a <= b != c >= d"),
        ("-x² * y⁻¹", "-x^2 * y^-1"),
        ("a\u00a0+\n2*π", "a + 2*pi"),
        ("k == “wet”", "k == 'wet'"),
        ("not a < b or c and d", "(not (a < b)) or (c and d)"),
        ("U / 2.2 [m/s]", "U / (2.2[ m/s ])"),
        ("x [m]", 'x["m"]'),
        ("max(1,50,0.5,100)", "max(1, 50, 0.5, 100)"),
    ],
)
def test_spellings_of_one_tree(typed, plain):
    assert parse(typed) == parse(plain)


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("110.4 m", 110.4, "m"),
        ("-3 dB", -3, "dB"),
        ("2,650 veh/h", 2650, "veh/h"),
        ("33 1/h", 33, "1/h"),
        ("40 %", 40, "%"),
        ("1 500", 1500, "1"),
        ("60 dB(A)", 60, "dB(A)"),
        ("2 s^-1", 2, "s^-1"),
    ],
)
def test_lone_quantity(text, value, unit):
    number = parse(text)
    assert (number.value, number.unit.text, number.lone) == (value, unit, True)


def test_units_are_names_outside_brackets():
    assert parse("1/h") == Product((Number(1, "1"), Name("h")), (1, -1))


def test_not_applicable_is_a_whole_text():
    assert parse(" N/A ") == Missing()
    assert parse("n/a") == parse("n / a")
    assert parse("N / A") == Product((Name("N"), Name("A")), (1, -1))


@pytest.mark.parametrize("label", ["TSP", "31.5", "63 Hz", "PC-p", "17_31", "07:00", "or", "1e999", "Tai Po (north)"])
def test_bare_label(label):
    assert parse(f"x[F1, {label} ]") == Select(Name("x"), (Pick(label="F1"), Pick(label=label)))


def test_lookup_call_and_text():
    assert parse("c[ground = here]").picks == (Pick("ground", value=Name("here")),)
    assert parse("interp(r, P over a, b)") == Call("interp", (Name("r"), Name("P")), (Name("a"), Name("b")))
    assert parse(r'"a\"b\\c\d"') == Text('a"b\\c\\d')


def test_every_part_knows_its_text():
    text = " 2 [m] * (a + b)^2 - f(x[k])"
    parts = [text[slice(*part.span)] for part in walk(parse(text))]
    assert parts[:7] == [text[1:], "2 [m] * (a + b)^2", "2 [m]", "(a + b)^2", "(a + b)", "a", "b"]
    assert parts[7:] == ["2", "f(x[k])", "x[k]", "x"]


@pytest.mark.parametrize(
    ("text", "marked", "words"),
    [
        ("2 m * x", "2 m", "2 [m]"),
        ("2 m * h", "2 m", "2 [m]"),
        ("2x + 1", "2x", "2 * x"),
        ("2x", "2x", "2 * x"),
        ("a b", "b", "'*'"),
        ("2(a+b)", "(", "'*'"),
        ("2(h)", "(", "'*'"),
        ("(a)(b)", "(", "'*'"),
        ("x * 40%", "40%", "40 [%]"),
        ("40 % * x", "40 %", "40 [%]"),
        ("U / 2.2 m/s", "2.2 m/s", "2.2 [m/s]"),
        ("a = b", "=", "=="),
        ("a && b", "&&", "'and'"),
        ("!a", "!", "'not'"),
        ("a <> b", "<>", "!="),
        ("max(1,500)", "1,500", "1500"),
        ("1,500 * x", "1,500", "1500"),
        ("x * 1,5", "1,5", "1.5"),
        ("a * (b + c", "(", "never closed"),
        ("x[a", "[", "never closed"),
        ("2 [m", "[", "never closed"),
        ("a + b)", ")", "closes no bracket"),
        ("a +", "+", "ends after"),
        ("2 /", "/", "ends after"),
        ("=a+b", "=", "delete"),
        ("IF(a, b, c)", "IF", "when"),
        ("a if b else c", "if", "when"),
        ("2 * 1e999", "1e999", "too large"),
        ("1e-999", "1e-999", "too small"),
        ("x * 2 [ blorp ]", "blorp", "blorp"),
        ("k == 'wet", "'", "never closed"),
        ("x[a == b]", "a ==", "single"),
        ("a\u200b + b", "\u200b", "U+200B"),
        ("cos(30°)", "30°", "30 [°]"),
    ],
)
def test_mistake_is_marked_and_mended(text, marked, words):
    with pytest.raises(TextError) as caught:
        parse(text)
    assert text[slice(*caught.value.span)] == marked
    assert words in f"{caught.value.message} {caught.value.hint}"


@pytest.mark.parametrize(("text", "words"), [(" ", "empty"), ("5 ton", "ton"), ("1,5 m", "comma")])
def test_whole_text_is_refused(text, words):
    with pytest.raises(TextError, match=words):
        parse(text)


def test_long_sum_is_flat():
    assert calculate(parse(" + ".join(map(str, range(1, 2001))))) == 2000 * 2001 / 2


@pytest.mark.parametrize(
    ("before", "after"),
    [("(", ")"), ("-", ""), ("+", ""), ("not ", ""), ("x^", ""), ("", "[a]"), ("f(", ")"), ("x[a=", "]")],
)
def test_nesting_is_limited(before, after, monkeypatch):
    parse(before * 50 + "x" + after * 50)
    with pytest.raises(TextError, match="50 levels of nesting"):
        parse(before * 5000 + "x" + after * 5000)
    if before:
        monkeypatch.setenv("CALCGRAPH_MAX_NESTING", "100000")
        with pytest.raises(TextError, match="too deeply"):
            parse(before * 5000 + "x" + after * 5000)


def test_equation():
    assert parse_equation("a * V = 1", UNITS) == Compare((parse("a * V"), Number(1, "1")), ("==",))
    assert parse_equation("a == b", UNITS) == parse("a == b")
    for text in ("a + b", "a < b", "a = b = c", "a =", ""):
        with pytest.raises(TextError):
            parse_equation(text, UNITS)


def test_names():
    assert all(map(is_name, ["x", "V_T", "σ_θ", "風速", "note", "lambda"]))
    assert not any(map(is_name, ["", "a.b", "2x", "over", "pi", "π", "a b", "a·b", "x²", "a-b"]))


PIECES = [*"()[],+-*/^<>=!\"'\\%.² xm1°√₂\u200b\n", "not ", " over ", " and ", "1e9", "500", "pi", "if", "f(", "dB"]


@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=12))
@settings(max_examples=500)
def test_any_text_gives_a_tree_or_a_message(text):
    for read in (parse_expression, parse_equation):
        try:
            start, end = read(text, UNITS).span
        except TextError as mistake:
            start, end = mistake.span or (0, 0)
        assert 0 <= start <= end <= len(text)
