import pytest
from expression_strategies import expression_trees
from hypothesis import given, settings

from calcgraph.syntax.parser import parse_expression
from calcgraph.syntax.printer import spell
from calcgraph.syntax.tree import AxisValue, Convert, Missing, Name, Number, Pick, Power, Product, Select, Sum, Unknown
from calcgraph.units.system import UnitSystem

UNITS = UnitSystem()
METRE = UNITS.parse("m")
A = Name("a")


@given(expression_trees([METRE, UNITS.parse("dB(A)"), UNITS.parse("%")]))
@settings(max_examples=300)
def test_spelt_tree_reads_back(tree):
    assert parse_expression(spell(tree), UNITS) == tree


@pytest.mark.parametrize(
    "text",
    [
        "a - (b - c) + d * e",
        "a / (b * c)",
        "-x^2",
        "(-x)^2",
        "2^3^2",
        "(2^3)^2",
        "a * -b^-1",
        "-(a * b)",
        "(2 [m])^2",
        "not (a or b) and 1 < c <= 2",
        "(a + b)[TSP, k = 1 + n]",
        "max(C over point, height)",
    ],
)
def test_no_needless_brackets(text):
    assert spell(parse_expression(text, UNITS)) == text


@pytest.mark.parametrize(
    ("tree", "text"),
    [
        (Sum((A, Number(-3, "-3", False, unit=METRE)), (1, -1)), "a - (-3 [m])"),
        (Power(Number(-2, "-2"), Number(2, "2")), "(-2)^2"),
        (Product((Number(-3, "-3"), Convert(Number(-3, "-3"), 10)), (1, 1)), "-3 * (-3)"),
        (Product((A, Convert(Sum((AxisValue("band"), Unknown("V")), (1, 1)), 10)), (1, -1)), "a / (band + V)"),
        (Sum((A, Missing()), (1, 1)), "a + N/A"),
        (Select(A, (Pick("mode", "normal", index=0),)), 'a[mode = "normal"]'),
    ],
)
def test_checked_trees(tree, text):
    assert spell(tree) == text


def test_names_are_spelt_by_the_caller():
    assert spell(parse_expression("sum(a[k] over b)", UNITS), name=str.upper) == "sum(A[k] over B)"
