"""Giving inputs from Python and with --set, and reading values back."""

import numpy as np
import pint
import pytest
from support import cli, document

import calcgraph

Quantity = pint.UnitRegistry().Quantity

CASE = """
axes:
  site: [P, Q]
  hour: [day, night, dawn]
inputs:
  U: {value: 2 m/s, min: 0 m/s}
  T: 20 degC
  share: 50 %
  x: {over: [hour, site], unit: m, value: [[1, 2], [3, 4], [5, 6]]}
  here: {one_of: site, value: P}
tables:
  t: {file: t.csv, axis: site}
formulas:
  reach: U * 10 [s] * share + t.width
  local: x[site = here]
  kelvin: {expr: T, unit: K}
  root: {solve: "root^3 = U * 4 [m^2*s]", from: 0 m, to: 1 km}
checks:
  near: reach < 100 [m]
"""


@pytest.fixture
def case(tmp_path):
    (tmp_path / "t.csv").write_text("site,width [cm]\nQ,200\nP,100\n")
    return document(tmp_path, CASE)


@pytest.mark.parametrize(
    ("settings", "selector", "expected"),
    [
        ([], "reach", [11, 12]),
        (["U=36 km/h"], "reach", [51, 52]),
        (["U=1 m/s", "U = 4 m/s"], "reach", [21, 22]),
        (["t.width[Q]=5 m"], "reach", [11, 15]),
        (["t.width=1 km", "t.width[P]=N/A"], "reach", [None, 1010]),
        (["x[Q, night]=40 cm"], "x", [[1, 2], [3, 0.4], [5, 6]]),
        (["x[site = P]=0"], "x", [[0, 2], [0, 4], [0, 6]]),
        (["here=Q"], "local", [2, 4, 6]),
        (["T=32 degF"], "kelvin", 273.15),
    ],
)
def test_set(case, settings, selector, expected):
    outcome = cli("run", case, selector, "--json", *(part for each in settings for part in ("--set", each)))
    found = outcome.json["values"][selector]["value"]
    np.testing.assert_allclose(np.array(found, dtype=float), np.array(expected, dtype=float), rtol=1e-14)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("U=4", "has no unit"),
        ("U=4 kg", "must be m/s"),
        ("U=-1 m/s", "below its min"),
        ("share=40", "has no unit"),
        ("u=4 m/s", "did you mean 'U'"),
        ("reach=1 m", "is computed"),
        ("x[R]=1 m", "'R' is not a label"),
        ("here=R", "'R' is not a label"),
        ("U", "does not give a value"),
    ],
)
def test_set_refused(case, setting, words):
    outcome = cli("run", case, "--set", setting)
    assert (outcome.code, outcome.out) == (2, "")
    assert words in outcome.err


def test_a_failed_check_exits_with_1_and_still_prints(case):
    outcome = cli("run", case, "--json", "--set", "t.width[Q]=1 km")
    assert (outcome.code, outcome.json["checks"][0]["failing"]) == (1, ["near[Q]"])


@pytest.mark.parametrize(
    ("inputs", "selector", "expected"),
    [
        ({"U": Quantity(36, "km/h")}, "reach", [51, 52]),
        ({"U": {"value": np.float32(4), "unit": "m/s"}}, "reach", [21, 22]),
        ({"share": Quantity(10, "percent")}, "reach", [3, 4]),
        ({"share": Quantity(0.1, "")}, "reach", [3, 4]),
        ({"T": Quantity(212, "degF")}, "kelvin", 373.15),
        ({"U": None}, "reach", [np.nan, np.nan]),
        ({"t.width": Quantity(np.array([1, 2]), "km")}, "reach", [1010, 2010]),
        ({"t.width": {"value": [3, None], "unit": "m"}}, "reach", [13, np.nan]),
        ({"t.width": Quantity(np.ma.array([3, 4], mask=[0, 1]), "m")}, "reach", [13, np.nan]),
        ({"x": Quantity(np.arange(6).reshape(3, 2), "m")}, "local", [0, 2, 4]),
        ({"x[P]": Quantity([7, 8, 9], "m")}, "local", [7, 8, 9]),
        ({"x": {"value": np.arange(6).reshape(2, 3), "unit": "m", "over": ["site", "hour"]}}, "local", [0, 1, 2]),
        ({"T": {"value": [32, 212], "unit": "degF", "over": "site"}}, "kelvin", [273.15, 373.15]),
    ],
)
def test_inputs_from_python(case, inputs, selector, expected):
    assert calcgraph.load(case, inputs=inputs)[selector].value == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"U": 4}, "has no unit"),
        ({"t.width": np.array([1, 2])}, "has no unit"),
        ({"U": Quantity(4, "kg")}, "must be m/s"),
        ({"U": Quantity([1, 2], "m/s")}, "which axes"),
        ({"x": Quantity(np.ones((2, 3)), "m")}, "shape"),
        ({"t.width": Quantity([1, np.inf], "m")}, "infinity"),
        ({"t.width": Quantity([1, 1e308], "km")}, "infinity"),
        ({"U": {"value": [1, -1], "unit": "m/s", "over": "site"}}, "below its min"),
        ({"U": True}, "must be text"),
        ({"U": 1j}, "must be text"),
    ],
)
def test_inputs_refused(case, inputs, words):
    with pytest.raises(calcgraph.CalcError, match=words):
        calcgraph.load(case, inputs=inputs)


def test_a_sweep_over_a_new_axis_leaves_the_original_alone(case):
    base, speeds = calcgraph.load(case), np.array([2.0, 16, 54])
    swept = base.with_inputs({"U": Quantity(speeds, "m/s")}, axes={"scenario": 3})
    speeds[:] = 0
    swept = swept.with_inputs({"T": "0 degC"})
    assert swept["root"].value == pytest.approx([2, 4, 6])
    assert swept["reach"].axes == {"scenario": [1, 2, 3], "site": ["P", "Q"]}
    assert swept["reach[scenario = 2, Q]"].value == 82
    assert base["root"].value == pytest.approx(2)


def test_an_array_is_in_the_order_of_the_axis_that_was_given(case):
    calculation = calcgraph.load(case, axes={"site": ["Q", "P"]}, inputs={"t.width": Quantity([5, 7], "m")})
    assert (calculation["reach[Q]"].value, calculation["x[Q, day]"].value) == (15, 2)


def test_a_value_given_back_lines_up_by_label(case):
    widths = calcgraph.load(case)["t.width"]
    assert calcgraph.load(case, axes={"site": ["Q", "P"]}, inputs={"t.width": widths})["reach[Q]"].value == 12


def test_a_value_converts(case):
    calculation = calcgraph.load(case)
    assert calculation["T"].to("degF").value == pytest.approx(68)
    assert calculation["reach"].to_pint().m_as("cm") == pytest.approx([1100, 1200])
    assert float(calculation["reach[P]"]) == 11
    with pytest.raises(calcgraph.CalcError, match="must be"):
        calculation["reach"].to("s")
    with pytest.raises(ValueError, match="read-only"):
        calculation["x"].value[0, 0] = 9


def test_one_value_needs_only_what_it_follows_from(tmp_path):
    calculation = calcgraph.load(document(tmp_path, "inputs: {a: 0}\nformulas: {b: a + 1, c: 1 / a}"))
    assert calculation["b"].value == 1
    with pytest.raises(calcgraph.CalcError, match="division by zero"):
        calculation.evaluate()


def test_rpm_still_counts_cycles_as_a_pint_quantity(tmp_path):
    speed = calcgraph.load(document(tmp_path, "inputs: {n: 600 rpm}"))["n"].to_pint()
    assert speed.to("Hz").magnitude == pytest.approx(10)
