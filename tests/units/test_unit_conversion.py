import math

import pytest

from calcgraph.units.conversion import conversion, decibel_factor, describe, difference_of, level_unit, si_unit
from calcgraph.units.system import UnitSystem

parse = UnitSystem().parse


def between(source, target):
    return conversion(parse(source), parse(target))


# NIST Special Publication 811 (2008), appendix B.8, which gives seven digits.
@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("lb", "kg", 0.4535924), ("lbf", "N", 4.448222), ("psi", "Pa", 6894.757), ("ksi", "Pa", 6.894757e6),
        ("kip", "N", 4448.222), ("psf", "Pa", 47.88026), ("short_ton", "kg", 907.1847), ("long_ton", "kg", 1016.047),
        ("US_gallon", "L", 3.785412), ("imperial_gallon", "L", 4.54609), ("oil_barrel", "L", 158.9873),
        ("cfm", "m3/s", 4.719474e-4), ("knot", "m/s", 0.5144444), ("hp", "W", 745.6999), ("Btu", "J", 1055.056),
        ("oz", "g", 28.34952), ("grain", "mg", 64.79891), ("mmHg", "Pa", 133.3224), ("inHg", "Pa", 3386.389),
        ("inH2O", "Pa", 249.0889), ("Torr", "Pa", 133.3224), ("lb/ft3", "kg/m3", 16.01846), ("slug", "kg", 14.59390),
        ("deg", "rad", 1.745329e-2), ("survey_foot", "m", 0.3048006), ("kV", "kg*m2/s3/A", 1000),
    ],
)  # fmt: skip
def test_published_factors(source, target, factor):
    assert between(source, target) == (pytest.approx(factor, rel=5e-7), 0)


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("km/h", "m/s", 1 / 3.6), ("m/s", "kph", 3.6), ("cm", "m", 0.01), ("ft", "in", 12), ("mph", "m/s", 0.44704),
        ("g/cm3", "kg/m3", 1000), ("Mg", "tonne", 1), ("N/mm2", "MPa", 1), ("Hz", "rpm", 60), ("year", "month", 12),
        ("acre", "m2", 4046.8564224), ("hectare", "m2", 1e4), ("ppm", "ppb", 1000), ("%", "‰", 10), ("L", "dm3", 1),
        ("kWh", "MJ", 3.6), ("L/100km", "mL/km", 10), ("veh/h", "1/h", 1), ("ksi", "psi", 1000), ("cP", "mPa s", 1),
        ("W/m/degF", "W/m/K", 1.8), ("dB/km", "dB/m", 0.001), ("kcal", "J", 4184), ("kilotonne", "Gg", 1),
    ],
)  # fmt: skip
def test_exact_factors(source, target, factor):
    assert between(source, target) == (factor, 0)


def test_temperatures():
    assert between("degC", "degF") == (1.8, 32)
    assert between("degF", "degC") == (5 / 9, -160 / 9)
    assert between("degC", "K") == (1, 273.15)
    assert between("K", "degF") == (1.8, -459.67)
    assert between("degF", "K") == (5 / 9, 45967 / 180)
    assert conversion(difference_of(parse("°F")), parse("K")) == (5 / 9, 0)


@pytest.mark.parametrize(
    ("source", "target", "shift"),
    [
        ("dB re 1 uin/s", "dB re 1e-9 m/s", 20 * math.log10(25.4)),
        ("dB re 1 mW", "dB re 1 pW", 90),
        ("dB re 1 W/m2", "dB re 1 pW/m2", 120),
        ("dBA", "dB(A) re 2e-5 Pa", 0),
        ("dB re. 10^-6 in/s", "dB re 1 uin/s", 0),
        ("dB re (20 uPa)/(1 uin/s)", "dB re 20 Pa*s/in", 0),
        ("dB re 1e-9 (m/s)/(N)", "dB re (1 nm/s)/(1 kN)", 60),
        ("dB re (20 uPa)/(1 pW)", "dB re (20 uPa)/(1 nW)", 30),
    ],
)
def test_levels(source, target, shift):
    assert between(source, target) == (1, pytest.approx(shift, abs=1e-12))


@pytest.mark.parametrize(
    "pair",
    ["m|s", "year|day", "degC|delta_degC", "dB|dBA", "dB|1", "dBA|dB re 20 uPa", "dB re 1 pW|dB re 1 Pa"],
)
def test_kinds_that_differ(pair):
    source, target = pair.split("|")
    assert between(source, target) is None
    assert between(target, source) is None


def test_a_transfer_level_keeps_its_parts():
    above, below = parse("dB re 1 (uin/s)/(lbf/ft^0.5)").level.ratio
    assert level_unit(above) is level_unit(parse("dB re 1 µin/sec").level)
    assert level_unit(below).text == "dB re 1 lbf/ft^0.5"
    assert (decibel_factor(above), decibel_factor(parse("dB(A) re 1 pW").level)) == (20, 10)


def test_descriptions_and_coherent_units():
    assert describe(parse("m/s")) == "m/s (a speed)"
    assert describe(parse("1")) == "a pure number"
    assert describe(parse("dB re 1e-9 m/s")) == "dB re 1e-9 m/s (a level)"
    assert "degC" in describe(parse("C"))
    texts = ["psi", "lb/ft3", "1/year", "%", "degF"]
    assert [si_unit(parse(text).dimension).text for text in texts] == ["Pa", "kg/m^3", "1/month", "1", "K"]
