import pytest

from calcgraph.diagnostics import CalcError, Source
from calcgraph.documents.values import Mapping, Scalar
from calcgraph.documents.yaml_reader import read_yaml


def read(text):
    problems = []
    data = read_yaml(Source("case.yaml", text), problems)
    if problems:
        raise CalcError(*problems)
    return data


def plain(data):
    if isinstance(data, Scalar):
        return data.text
    if isinstance(data, Mapping):
        return {key: plain(value) for key, value in data.entries.items()}
    return [plain(item) for item in data.items]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[0.50, NO, 0700, 17:00, ~, null]", ["0.50", "NO", "0700", "17:00", "~", "null"]),
        ("[16,31.5,63,125]", ["16", "31.5", "63", "125"]),
        ("[0700,0800]", ["0700", "0800"]),
        ("{a: 1,b: 2, c: , 'd': }", {"a": "1", "b": "2", "c": "", "d": ""}),
        ("a: 1 # one", {"a": "1"}),
        ("a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}", {"a": {"p": "1", "q": "2"}, "b": {"p": "1", "q": "3"}}),
        ("---\na: 1\n---\n", {"a": "1"}),
        ("a: |-\nb: 1", {"a": "", "b": "1"}),
    ],
)
def test_scalars_stay_as_typed(text, expected):
    assert plain(read(text)) == expected


def test_a_position_is_where_the_text_starts():
    data = read('é: ρ m\nb: "two"\nc: |\n\n    three\nd: &x four\n')
    places = [(value.position.line, value.position.column, value.position.length) for value in data.entries.values()]
    assert places == [(1, 4, 3), (2, 5, 3), (5, 5, 5), (6, 7, 4)]


@pytest.mark.parametrize(
    ("text", "line", "cause", "hint"),
    [
        ("a:\n  unit: %\n", 2, "starts with '%'", 'unit: "%"'),
        ("a: {unit: %, over: b}", 1, "needs quotes", 'a: {unit: "%", over: b}'),
        ("a: {expr: 2 [m] * x, unit: m}", 1, "needs quotes", '{expr: "2 [m] * x", unit: m}'),
        ("a: {symbol: E_{x}, unit: m}", 1, "needs quotes", '{symbol: "E_{x}", unit: m}'),
        ("a: [C[F1, normal], D]", 1, "needs quotes", '["C[F1, normal]", D]'),
        ("x: {a: 35,52}", 1, "'35,52' is cut", "decimal point"),
        ("x: {value: 2,650 m}", 1, "'2,650 m' is cut", "thousands"),
        ("x: [1,500, 2,000]", 1, "'1,500' is cut", "thousands"),
        ("x: [2,000]", 1, "'2,000' is cut", "thousands"),
        ("x: {expr: max(a, b, c), unit: m}", 1, "is cut", '"max(a, b, c)"'),
        ("x: {title: a, b}", 1, "is cut", '"a, b"'),
        ("x: {unit:m}", 1, "a space after", "unit: m"),
        ("a: 1\ntitle: [Draft] Dust\nb: 2", 2, "starts with '['", 'title: "[Draft] Dust"'),
        ("note: *important", 1, "starts with '*'", 'note: "*important"'),
        ("note: * see below", 1, "starts with '*'", 'note: "* see below"'),
        ("note: @ 20 C", 1, "starts with '@'", '"@ 20 C"'),
        ("note: & more", 1, "starts with '&'", '"& more"'),
        ("note: !check this", 1, "starts with '!'", '"!check this"'),
        ("a: !!python/object/apply:os.getcwd []", 1, "starts with '!'", "write"),
        ("a: 1\nb: !%c0%80 x", 2, "starts with '!'", "write"),
        ("L: >20 dB\nb: 1", 1, "starts with '>'", 'L: ">20 dB"'),
        ("L: >5\nb: 1", 1, "starts with '>'", 'L: ">5"'),
        ("L: |a| + b", 1, "starts with '|'", '"|a| + b"'),
        ('if: "rock" == here\nb: 1', 1, "starts with '\"'", "'\"rock\" == here'"),
        ("a:\n\tb: 1", 2, "tab", "spaces"),
        ("a:\n  b: 1\n\tc: 2", 3, "tab", "spaces"),
        ("a: 1\ntitle: Appendix 3: Dust", 2, "colon", 'title: "Appendix 3: Dust"'),
        ("title: “Appendix 3: Dust”", 1, "curly", 'title: "Appendix 3: Dust"'),
        ("a:\n\u00a0\u00a0b: 1", 2, "special space", "ordinary spaces"),
        ("a: 1\nb:2\nc: 3", 2, "space is missing", "b: 2"),
        ("a:\n  b:2\n  c: 3", 2, "space is missing", "b: 2"),
        ("a: 1\nb：2\nc: 3", 2, "full-width", "b: 2"),
        ("a: 1\nb:\u00a02\nc: 3", 2, "special space", "ordinary space"),
        ("```yaml\na: 1\n```", 1, "code fence", "delete"),
        ("a: 1\nb = 2\nc: 3", 2, "'='", "b: 2"),
        ("a:\n    b: 1\n  c: 2", 3, "indentation", "same column"),
        ("a:\n  b: 1\n   c: 2", 3, "indentation", "same column"),
        ('file: "data\\my.csv"', 1, "backslash", "'data\\my.csv'"),
        ('a: "open\nb: 2', 1, "never closed", "quote"),
        ("a: [1, 2\nb: 2", 1, "not closed", "']'"),
        ("a: 1\nb: \x07", 2, "U+0007", "delete"),
        ("a: 1\nb: 2\na: 3", 3, "given twice", "rename"),
        ("a: 1\n---\nb: 2", 3, "second document", "---"),
        ("? [a]\n: 1", 1, "must be text", "quotes"),
        ("a: &x [*x]", 1, "inside the value", "write"),
        ("a: " + "[" * 100_000, 1, "nesting", "CALCGRAPH_MAX_NESTING"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_is_named_with_its_mend(text, line, cause, hint):
    with pytest.raises(CalcError) as caught:
        read(text)
    problem = caught.value.problems[0]
    assert (problem.position.line, cause in problem.message, hint in problem.hint) == (line, True, True), str(problem)


def test_several_errors_of_yaml_are_reported_together():
    with pytest.raises(CalcError) as caught:
        read("title: A: B\na:\n  unit: %\nb: {expr: 2 [m]}\nc: {x: 1,5}\nd: fine")
    assert [problem.position.line for problem in caught.value.problems] == [1, 3, 4, 5]


def test_aliases_cannot_stand_for_millions_of_values():
    lines = ["a0: &a0 [x, x]", *(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 10))]
    with pytest.raises(CalcError, match="CALCGRAPH_MAX_ALIASED"):
        read("\n".join(lines))


def test_aliases_cannot_nest_without_end():
    with pytest.raises(CalcError, match="CALCGRAPH_MAX_NESTING"):
        read("\n".join(["a0: &a0 [x]", *(f"a{n}: &a{n} [*a{n - 1}]" for n in range(1, 60))]))
