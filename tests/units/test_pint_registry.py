import os
import subprocess
import sys

import pint
import pytest

from calcgraph.diagnostics import TextError
from calcgraph.units.conversion import conversion
from calcgraph.units.registry import from_pint, is_pint, to_pint
from calcgraph.units.system import UnitSystem

parse = UnitSystem().parse
Quantity = pint.UnitRegistry(system="imperial").Quantity


def foot_and_whether_pint_was_imported(cache):
    script = "import sys, calcgraph.units.system as s; print(s.UnitSystem().parse('ft').scale, 'pint' in sys.modules)"
    environment = {**os.environ, "XDG_CACHE_HOME": str(cache)}
    return subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).strip()


def test_the_cache_spares_the_import_and_is_not_believed_when_damaged(tmp_path):
    assert foot_and_whether_pint_was_imported(tmp_path) == "0.3048 True"
    assert foot_and_whether_pint_was_imported(tmp_path) == "0.3048 False"
    (file,) = (tmp_path / "calcgraph").iterdir()
    file.write_text(file.read_text().replace("0.3048", "0.3049"))
    assert foot_and_whether_pint_was_imported(tmp_path) == "0.3048 True"
    assert foot_and_whether_pint_was_imported(file / "not a folder") == "0.3048 True"


@pytest.mark.parametrize(
    ("theirs", "ours", "expected"),
    [
        ("ton", "lb", 2000), ("gallon", "in3", 231), ("rpm", "Hz", 1 / 60), ("degC", "K", 274.15), ("%", "1", 0.01),
        ("decibel", "dB", 1), ("km/hour", "m/s", 1 / 3.6), ("acre", "m2", 4046.873), ("J/kg/degF", "J/kg/K", 1.8),
        ("fortnight**-0.5", "day^-0.5", 14**-0.5), ("", "1", 1), ("count/s", "1/s", 1),
    ],
)  # fmt: skip
def test_quantities_keep_their_meaning(theirs, ours, expected):
    magnitude, text = from_pint(Quantity(1, theirs))
    factor, offset = conversion(parse(text), parse(ours))
    assert magnitude * factor + offset == pytest.approx(expected)


@pytest.mark.parametrize("theirs", ["year", "kg/month", "dBm", "neper", "turn", "degRe"])
def test_quantities_whose_meaning_would_change_are_refused(theirs):
    with pytest.raises(TextError):
        from_pint(Quantity(1, theirs))


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [("kph", "m/s", 1 / 3.6), ("degC", "K", 274.15), ("acre", "m**2", 4046.8564224), ("L/100km", "mL/km", 10)],
)
def test_to_pint(ours, theirs, expected):
    quantity = to_pint(1.0, parse(ours))
    assert is_pint(quantity)
    assert not is_pint(quantity.magnitude)
    assert quantity.to(theirs).magnitude == pytest.approx(expected)


@pytest.mark.parametrize("text", ["dBA", "kg/year", "person", "dB/m"])
def test_what_pint_cannot_hold(text):
    system = UnitSystem()
    system.define("person", "new")
    with pytest.raises(TextError):
        to_pint(1.0, system.parse(text))
