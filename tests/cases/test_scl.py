"""The ground-borne noise case, against the chapter's figures, closed forms and a calculation in plain Python."""

import csv
from itertools import pairwise
from math import atan, exp, hypot, log10, pi, sqrt

import networkx
import numpy as np
import pytest
import yaml
from support import ROOT, cli

import calcgraph
from calcgraph.api.calculation import values_of

CASE = ROOT / "cases" / "scl_groundborne_noise"
LINE_SOURCE = ROOT / "formulas" / "groundborne" / "line_source_response.yaml"
RECEIVERS = ["HH9", "CH2", "CH3", "EX2", "EX3", "EX4", "AD4"]
FOOT = 0.3048
# IEC 61672-1 tabulates these to 0.1 dB, so a weighted total is known to 0.05 dB.
A_WEIGHTING = {
    16: -56.7, 20: -50.5, 25: -44.7, 31.5: -39.4, 40: -34.6, 50: -30.2, 63: -26.2, 80: -22.5,
    100: -19.1, 125: -16.1, 160: -13.4, 200: -10.9, 250: -8.6, 315: -6.6, 400: -4.8, 500: -3.2,
}  # fmt: skip
WEIGHTED = 0.05


@pytest.fixture(scope="module")
def case():
    return calcgraph.load(CASE)


def rows(name):
    """By label, then by the header without its unit."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return None if text == "N/A" else text

    with (CASE / name).open(encoding="utf-8", newline="") as file:
        head, *body = csv.reader(file)
    names = [header.partition(" [")[0] for header in head[1:]]
    return {cell(row[0]): dict(zip(names, map(cell, row[1:]), strict=True)) for row in body if row[0]}


def energy_sum(levels):
    present = [level for level in levels if level is not None]
    return 10 * log10(sum(10 ** (level / 10) for level in present)) if present else None


def room_spectrum(receiver, machine, source):
    """Paragraphs 10.25 to 10.33, from a spectrum at 5.5 m."""
    offset, building = rows("work_distances.csv")[receiver][machine], rows("illustrative_buildings.csv")[receiver]
    if offset is None:
        return None
    spreading = 5.5 / hypot(offset, rows("receivers.csv")[receiver]["depth"])
    coupling = {16: -7, 31.5: -7, 63: -10, 125: -13, 250: -14, 500: -14}
    return {
        f: level
        + 20 * log10(spreading * exp(-2 * pi * f * 0.5 * building["soil path"] / (2 * 1500)))
        + coupling[f]
        - 2 * building["floors"]
        - 27
        for f, level in source.items()
    }


def line_source_response(responses, nearest, length, steps=2000):
    """By the midpoint rule in feet, with the response linear in decibels between the tabulated distances."""

    def at(r):
        near, far = next(pair for pair in pairwise(responses) if r <= pair[1])
        return responses[near] + (responses[far] - responses[near]) * (r - near) / (far - near)

    places = (length * ((step + 0.5) / steps - 0.5) for step in range(steps))
    return energy_sum(at(hypot(nearest, y)) for y in places) + 10 * log10(length / steps / FOOT)


def passby_without_trackform(receiver):
    """Paragraphs 10.37 to 10.51."""
    site, line = rows("receivers.csv")[receiver], rows("illustrative_track.csv")[receiver]
    table = yaml.safe_load((CASE / "case.yaml").read_text(encoding="utf-8"))["inputs"]["PSR"]["value"][site["ground"]]
    broadband = (
        20 * log10(line["speed"] / 60)
        + {"plain line": 0, "inclined turnout": 5}[line["turnout"]]
        + {"bored tunnel": 0, "cut and cover": -3}[line["tunnel"]]
        - 2 * rows("illustrative_buildings.csv")[receiver]["floors"]
        + 2
        + 10
    )
    spectrum = {}
    for index, (f, band) in enumerate(rows("illustrative_bands.csv").items()):
        responses = {distance: levels[index] for distance, levels in table.items()}
        response = line_source_response(responses, hypot(line["setback"], site["depth"]), 200)
        spectrum[f] = band["FDL"] + 20 * log10(sqrt(12)) + response + band["BVR"] + broadband
    return spectrum


def test_reported_construction_levels_add_up_to_table_10_9(case):
    assert case["works.L"].value.round().tolist() == [49, 63, 32, 52, 52, 52, 55]
    assert case["works.L[CH2]"].value == pytest.approx(energy_sum([46, 63]))
    assert case["works_verdict.L_limit"].value.tolist() == [65, 65, 65, 65, 65, 55, 65]


def test_night_follows_from_day_as_in_table_10_11(case):
    assert case["trains.L_eq[CH2, night]"].value == pytest.approx(38 + 10 * log10(24 / 30))
    assert case["trains.L_eq[AD4, night]"].value < 20
    assert case["trains_verdict.margin[EX4, night]"].value is None


def test_a_bound_and_a_level_bound_the_total_of_table_10_12(case):
    assert case["admiralty.L_low"].value == 16
    assert case["admiralty.L_high"].value == pytest.approx(energy_sum([20, 16]))


def test_only_the_warnings_about_paragraph_10_61_fail(case):
    failed = {check.name: check.severity for check in case.checks() if not check.passed}
    assert failed == {"text_agrees": "warning", "peak_agrees": "warning"}


def test_made_up_data_reaches_no_published_figure(case):
    graph = values_of(case).graph
    made_up = {name for name, node in graph.nodes.items() if node.about.illustrative}
    reached = made_up.union(*(networkx.descendants(graph.dag, name) for name in made_up))
    published = yaml.safe_load((CASE / "case.yaml").read_text(encoding="utf-8"))["published"]
    assert {"all_sites.L_cum", "whole_day.L_24h"} <= reached
    assert reached.isdisjoint(selector.partition("[")[0] for selector in published)


def test_the_audit_finds_paragraph_10_61_and_puts_table_10_12_down_to_rounding():
    outcome = cli("audit", CASE, "--json")
    assert outcome.code == 1
    assert {each["name"]: each["verdict"] for each in outcome.json["figures"] if each["verdict"] != "match"} == {
        "admiralty_sum.L": "rounding",
        "trains.L_eq[EX4, day]": "differs",
        "trains_verdict.margin[EX4, day]": "differs",
    }


def test_an_exceedance_fails_the_run():
    assert cli("run", CASE, "works.L", "--set", "reported.TBM[EX4]=56 dB(A)").code == 1


@pytest.mark.parametrize("receiver", RECEIVERS)
def test_construction_method(case, receiver):
    octaves = rows("illustrative_octaves.csv")
    velocity = sqrt(0.298**2 + 0.279**2 + 0.536**2 + (19.3 / 4 * 2 / 5.5) ** 2) / 1000
    overall = 20 * log10(velocity / 1e-9) - energy_sum(band["shape"] for band in octaves.values())
    plant = room_spectrum(receiver, "PME", {f: overall + band["shape"] for f, band in octaves.items()})
    boring = room_spectrum(receiver, "TBM", {f: band["TBM"] for f, band in octaves.items()})
    plant_total = plant and energy_sum(level + A_WEIGHTING[f] for f, level in plant.items())
    boring_total = boring and energy_sum(boring.values()) - 20
    total = energy_sum([plant_total, boring_total, rows("illustrative_buildings.csv")[receiver]["neighbours"]])

    if plant:
        assert case[f"plant_room.L_p[{receiver}]"].value == pytest.approx(list(plant.values()))
    assert case[f"PME.L_A[{receiver}]"].value == pytest.approx(plant_total, abs=WEIGHTED)
    assert case[f"TBM.L_A[{receiver}]"].value == pytest.approx(boring_total)
    assert case[f"all_sites.L_cum[{receiver}]"].value == pytest.approx(total, abs=WEIGHTED)


@pytest.mark.parametrize("receiver", RECEIVERS)
def test_train_method(case, receiver):
    line, losses = rows("illustrative_track.csv")[receiver], rows("illustrative_insertion_loss.csv")
    bare = passby_without_trackform(receiver)
    options = {
        trackform: energy_sum(level + losses[f][trackform] + A_WEIGHTING[f] for f, level in bare.items())
        for trackform in losses[63]
    }
    loudest = options[line["trackform"]]
    seconds = 200 / (line["speed"] / 3.6)
    half_hour = [loudest + 10 * log10(trains * seconds / 1800) for trains in (30, 24)]
    whole_day = loudest + 10 * log10(2 * (30 * 16 + 24 * 8) * seconds / 86400)

    spectrum = [level + losses[f][line["trackform"]] for f, level in bare.items()]
    assert case[f"passby.L_p[{receiver}]"].value == pytest.approx(spectrum, abs=0.01)
    assert case[f"passby.L_max[{receiver}]"].value == pytest.approx(loudest, abs=WEIGHTED)
    assert case[f"passby.L_option[{receiver}]"].value == pytest.approx(list(options.values()), abs=WEIGHTED)
    assert case[f"half_hour.L_eq[{receiver}]"].value == pytest.approx(half_hour, abs=WEIGHTED)
    assert case[f"whole_day.L_24h[{receiver}]"].value == pytest.approx(whole_day, abs=WEIGHTED)


@pytest.mark.parametrize(
    ("setback", "depth", "length"), [(0, 10, 200), (30, 40, 100), (100, 11, 220), (3, 4, 400), (60, 25, 20)]
)
def test_a_response_falling_as_one_over_distance_integrates_to_an_arctangent(setback, depth, length):
    distances = np.geomspace(4, 250, 500).round(6)
    response = {"value": [20 * np.log10(FOOT / distances)], "unit": "dB re 1 (uin/s)/(lbf)"}
    pack = calcgraph.load(
        LINE_SOURCE,
        axes={"ground": ["rock"], "distance": distances.tolist()},
        inputs={
            "PSR": response | {"over": ["ground", "distance"]},
            "medium": "rock",
            "s": f"{setback} m",
            "d": f"{depth} m",
            "l": f"{length} m",
        },
    )
    nearest = hypot(setback, depth)
    assert pack["LSR"].value == pytest.approx(10 * log10(2 * FOOT / nearest * atan(length / 2 / nearest)), abs=0.001)


def test_a_train_that_reaches_past_the_measured_distances_is_refused():
    outcome = cli("run", CASE, "response.LSR", "--set", "l=400 m")
    assert outcome.code == 2
    assert "outside its table" in outcome.err
