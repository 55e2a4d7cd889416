import pytest
from expression_strategies import LABELS
from hypothesis import given
from hypothesis import strategies as st

from calcgraph.diagnostics import TextError
from calcgraph.syntax.selector import Selector, parse_selector, spell_selector, split_assignment
from calcgraph.syntax.tree import Pick


def test_forms():
    assert parse_selector(" air.V_T ") == Selector("air.V_T")
    assert parse_selector("V[F1, 63 Hz]") == parse_selector("V[F1]['63 Hz']")
    assert parse_selector("x[mode=normal]").picks == (Pick("mode", "normal"),)


@pytest.mark.parametrize("text", ["x", "V_T[F1, normal]", 'x["PC-p"]', 'x["35,52"]', "L[31.5]", 'x[mode = "normal"]'])
def test_quotes_only_where_needed(text):
    assert str(parse_selector(text)) == text


@given(st.lists(st.tuples(st.sampled_from([None, "mode"]), LABELS), max_size=3))
def test_spelt_selector_reads_back(labels):
    assert parse_selector(spell_selector("a.b", labels)) == Selector("a.b", tuple(Pick(*pair) for pair in labels))


@pytest.mark.parametrize("text", ["", "2", "a + b", "x[", "x[]", "x[a,]", "x[a", "x[a]b", "x[a=b=c]", 'x["a]'])
def test_not_a_selector(text):
    with pytest.raises(TextError):
        parse_selector(text)


def test_assignment():
    assert split_assignment("x[mode = a]=4 m/s") == ("x[mode = a]", "4 m/s")
    assert split_assignment('x["a]=b"] = -4') == ('x["a]=b"]', "-4")
    for text in ("U", "U=", "=4", "U 4"):
        with pytest.raises(TextError):
            split_assignment(text)


@given(st.text("x[]=,\"' .1\\", max_size=10))
def test_any_text_gives_a_selector_or_a_message(text):
    try:
        selector = parse_selector(text)
    except TextError as mistake:
        assert mistake.hint
    else:
        assert parse_selector(str(selector)) == selector
