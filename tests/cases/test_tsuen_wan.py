"""The Tsuen Wan case, against figures recomputed from the printed inputs and against plain Python."""

import csv
import itertools
import math

import pytest
from support import ROOT, cli

CASE = ROOT / "cases" / "tsuen_wan_enclosures"
STATES = list(itertools.product(["F1", "F2", "F3"], ["normal", "congested"]))


def computed(*selectors, settings=()):
    outcome = cli("run", CASE, *selectors, *(f"--set={setting}" for setting in settings), "--json")
    assert outcome.code == 0, outcome.err
    return [outcome.json["values"][selector]["value"] for selector in selectors]


def rows(name):
    with (CASE / name).open(encoding="utf-8", newline="") as file:
        return {next(iter(row.values())): row for row in csv.DictReader(file)}


def by_hand(enclosure, traffic, length=None):
    """In SI units, with the velocity found by bisection on the forces and not from the quadratic."""
    site, vehicles, factors = rows("enclosures.csv")[enclosure], rows("vehicles.csv"), rows("nox_emission_factors.csv")
    shares = {name: float(row[site["road_section"]].rstrip("%")) / 100 for name, row in rows("vehicle_mix.csv").items()}
    length = length or float(site["length [m]"])
    width, height, flow = float(site["width [m]"]), float(site["height [m]"]), float(site["flow [veh/h]"]) / 3600

    def mean(table, *columns):
        return sum(share * math.prod(float(table[name][c]) for c in columns) for name, share in shares.items())

    area = width * height
    loss = 0.5 + 1.0 + 0.0155 * length * (width + height) / (2 * area)
    speed = {"normal": 70, "congested": 10}[traffic] / 3.6
    count = flow * length / speed if traffic == "normal" else 3 * length / (mean(vehicles, "length [m]") + 1)
    drag = mean(vehicles, "drag") * mean(vehicles, "width [m]", "height [m]") * count
    wind = 0.6 * 0.3 * 3.78**2 * area
    low, high = 0, speed
    for _ in range(60):
        velocity = (low + high) / 2
        push, resistance = 0.6 * drag * (speed - velocity) ** 2, 0.6 * loss * area * velocity**2
        low, high = (velocity, high) if push > resistance + wind else (low, velocity)

    rate = 0.125 * mean(factors, traffic) / 1609.344 * flow * length
    modelled = rows("modelled_no2.csv")
    own = [name for name, row in rows("points.csv").items() if row["enclosure"] == enclosure]
    background = max(float(cell) for name in own for cell in list(modelled[name].values())[1:])
    return {
        "N": count,
        "no2.rate": rate,
        "air.V_T": velocity,
        "air.F_c": push,
        "air.F_T": resistance,
        "inside.total": 1e6 * rate / (velocity * area) + background,
    }


@pytest.mark.parametrize(
    ("labels", "velocity", "total"),
    [
        ("F1, normal", 4.0701, 403.48),
        ("F1, congested", 0.7171, 608.86),
        ("F2, normal", 2.8294, 328.55),
        ("F2, congested", 0.6075, 443.51),
        ("F3, normal", 2.2834, 310.00),
        ("F3, congested", 0.2731, 495.30),
    ],
)
def test_results_are_those_recomputed_from_the_printed_inputs(labels, velocity, total):
    assert computed(f"air.V_T[{labels}]", f"inside.total[{labels}]") == [
        pytest.approx(velocity, abs=0.00005),
        pytest.approx(total, abs=0.005),
    ]


def test_drag_follows_the_mix_of_each_road_section():
    assert computed("fleet.C_d")[0] == pytest.approx([0.6584, 0.6362, 0.6362], abs=0.00005)


@pytest.mark.parametrize(("enclosure", "traffic"), STATES)
def test_results_agree_with_plain_python(enclosure, traffic):
    expected = by_hand(enclosure, traffic)
    found = computed(*(f"{name}[{enclosure}, {traffic}]" for name in expected))
    assert found == pytest.approx(list(expected.values()), rel=1e-9)


def test_a_long_queue_takes_the_root_below_the_traffic_speed():
    selectors = [f"air.{name}[F1, congested]" for name in ("a", "V_T", "V_T.rejected")]
    a, velocity, rejected = computed(*selectors, settings=["enclosures.length[F1]=600 m"])
    assert a > 0
    assert velocity == pytest.approx(by_hand("F1", "congested", length=600)["air.V_T"], rel=1e-9)
    assert rejected > 10 / 3.6


def test_a_strong_wind_is_an_error_that_says_why():
    outcome = cli("run", CASE, "--set", "air.V_w=5 m/s")
    assert outcome.code == 2
    assert "no forward flow" in outcome.err


def test_the_shares_and_the_queue_are_warned_of_and_the_guideline_is_met():
    outcome = cli("run", CASE, "--json")
    assert outcome.code == 0
    assert {check["name"]: (check["severity"], check["passed"]) for check in outcome.json["checks"]} == {
        "fleet.shares_add_up": ("warning", False),
        "queue.flow_covers_queue": ("warning", False),
        "air.forces_balance": ("error", True),
        "inside.within_criterion": ("error", True),
    }
    shares, flows = computed("fleet.total_share", "queue.implied_flow")
    assert shares == pytest.approx([101, 100, 100])
    assert flows == pytest.approx([3400, 3600, 3600], abs=50)


def test_a_criterion_below_the_worst_result_fails_the_run():
    assert cli("run", CASE, "--set", "inside.criterion=600 µg/m^3").code == 1


def test_the_sensitivity_to_the_queue_flow_scales_only_the_emission_inside():
    # F3 governs: 495.30 µg/m³ on a background of 294.3, with 3 lanes at 10 km/h and 8.262 m from head to head.
    expected = (495.30 - 294.3) * (3 * 10_000 / 8.262) / 1550 + 294.3
    assert computed("peak_at_queue_flow") == [pytest.approx(expected, abs=0.02)]


def test_every_published_figure_matches_or_follows_from_the_rounding_of_the_shares():
    outcome = cli("audit", CASE, "--json")
    figures = outcome.json["figures"]
    assert outcome.code == 0
    assert len(figures) == 108
    assert {figure["verdict"] for figure in figures} == {"match", "rounding"}
    assert all(name.startswith("mix[") for figure in figures for name in figure["witness"] or {})
