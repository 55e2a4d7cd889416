import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcgraph.diagnostics import TextError
from calcgraph.syntax.symbols import Symbol, parse_symbol, symbol_from_name


@pytest.mark.parametrize(
    ("texts", "symbol"),
    [
        (["E_{TSP}", "E_TSP"], Symbol("E", "TSP")),
        (["L_{eq,30 min}"], Symbol("L", "eq,30 min")),
        (["L_{eq(24 h)}"], Symbol("L", "eq(24 h)")),
        (["sigma_theta", r"\sigma_\theta", "σ_θ", r"\sigma_{\theta}"], Symbol("σ", "θ")),
        (["Delta L", r"\Delta L", "ΔL", r"\Delta{L}"], Symbol("ΔL")),
        (["x^{*}", "x^*"], Symbol("x", superscript="*")),
        (["f'_c", "f_c'", "f′_{c}"], Symbol("f", "c", primes=1)),
        ([r"\bar{x}_i", "bar(x)_i", r"\bar{x_i}", r"\bar x_i"], Symbol("x", "i", accent="bar")),
        ([r"\dot m"], Symbol("m", accent="dot")),
        (["NO_2"], Symbol("NO", "2")),
        (["C_{NO_2}", "C_{NO_{2}}"], Symbol("C", "NO₂")),
        (["C_{NO_x}"], Symbol("C", "NOx")),
        (["metal"], Symbol("metal")),
    ],
)
def test_notation(texts, symbol):
    assert {parse_symbol(text) for text in texts} == {symbol}


@pytest.mark.parametrize(
    "text", ["", r"\input{x}", r"\frac{a}{b}", "x_{a", "x}", "$x$", "x" * 200, "x_", "_a", "\theta", "x\\", "bar(x"]
)
def test_refused(text):
    with pytest.raises(TextError):
        parse_symbol(text)


@pytest.mark.parametrize(
    ("name", "base", "subscript"),
    [
        ("rho", "ρ", ""),
        ("Delta_p", "Δp", ""),
        ("air.V_T", "V", "T"),
        ("N_pl_Rd", "N", "pl,Rd"),
        ("sigma_theta", "σ", "θ"),
        ("x_12", "x", "12"),
        ("z0", "z", "0"),
        ("theta1", "θ", "1"),
        ("PM10", "PM10", ""),
        ("wind_speed", "wind speed", ""),
        ("_", "_", ""),
    ],
)
def test_from_name(name, base, subscript):
    assert symbol_from_name(name) == Symbol(base, subscript)


def test_plain_text():
    assert [str(parse_symbol(text)) for text in ("rho_{air}", "L_{eq,1 h}", "f_c'")] == ["ρ_air", "L_{eq,1 h}", "f′_c"]


@given(st.lists(st.sampled_from([*"{}()_^'\\$ x2", r"\bar", "hat(", r"\rho", "Delta"]), max_size=8).map("".join))
@settings(max_examples=500)
def test_no_markup_comes_through(text):
    try:
        symbol = parse_symbol(text)
    except TextError as mistake:
        assert mistake.hint
    else:
        assert symbol.base
        assert not set(symbol.base + symbol.subscript + symbol.superscript) & set("\\{}$")
