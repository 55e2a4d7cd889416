"""The Tai O case, held against the study's figures and against plain arithmetic."""

import csv

import pytest
from support import ROOT, cli

import calcgraph

CASE = ROOT / "cases" / "tai_o_dust"
# The particle size multiplier, the share of TSP, and the efficiency of watering.
POLLUTANTS = {"TSP": (0.74, 1, 0.9), "RSP": (0.35, 0.51, 0.4353), "FSP": (0.053, 0.15, 0.4)}
WITHOUT_DIMENSIONS = ("SRC1", "SRC2", "SRC5", "SRC8")


@pytest.fixture(scope="module")
def case():
    return calcgraph.load(CASE)


def rows(name):
    found = list(csv.DictReader((CASE / name).read_text(encoding="utf-8").splitlines()))
    assert len(found) == 26
    return found


@pytest.mark.parametrize("scenario", ["unmitigated", "mitigated"])
@pytest.mark.parametrize("pollutant", POLLUTANTS)
def test_every_source_in_every_hour(case, scenario, pollutant):
    k, share, efficiency = POLLUTANTS[pollutant]
    tonnes = 6.958 / 3600 / 6336 * (1 - efficiency if scenario == "mitigated" else 1)
    handling = k * 1.6 * (5.05 / 2.2) ** 1.3 / (0.3 / 2) ** 1.4 * tonnes
    wind = share * 85 / (365 * 86400)
    for source in rows("sources.csv"):
        day = handling if source["kind"] == "storage" else handling + share * 49 * tonnes + wind
        expected = pytest.approx([wind] * 7 + [day] * 10 + [wind] * 7, rel=1e-9, abs=0)
        labels = f"[{source['source']}, {scenario}, {pollutant}]"
        assert case[f"hourly.factor{labels}"].value * case[f"hourly.base{labels}"].value == expected


@pytest.mark.parametrize(
    ("table", "selector"),
    [
        ("published_unmitigated.csv", "r_work[{}, {}, unmitigated]"),
        ("published_mitigated.csv", "r_work[{}, {}, mitigated]"),
        ("published_non_working.csv", "r_idle[{}, {}]"),
    ],
)
def test_published_source_table(case, table, selector):
    for row in rows(table):
        for pollutant in POLLUTANTS:
            assert f"{case[selector.format(row['source'], pollutant)].value:.3E}" == row[pollutant]


def test_watering_uses_the_unrounded_moisture_content(case):
    wet = 0.003 * (90 - 62) / 6.7
    assert case["water.m_before[driest]"].value == pytest.approx(317753, abs=0.5)
    assert case["water.m_after[driest]"].value == pytest.approx(6336 * 2500 * 0.02 / (1 - wet))
    assert case["i_design"].value == pytest.approx(1.9, abs=0.05)


def test_evaporation_is_depth_times_area(case):
    assert case["evaporation.V"].value == pytest.approx(5.3 / 24 * 6336)


def test_warnings():
    outcome = cli("run", CASE, "day", "--json")
    failing = {check["name"]: set(check["failing"]) for check in outcome.json["checks"] if not check["passed"]}
    assert outcome.code == 0
    assert failing == {
        "dimensions_known": {f"dimensions_known[{source}]" for source in WITHOUT_DIMENSIONS},
        "order.RSP_within_TSP": {
            f"order.RSP_within_TSP[{kind}, mitigated]" for kind in ("sewer", '"STW and SPS"', "storage")
        },
    }


def test_audit_finds_the_evaporation_and_explains_the_wet_masses():
    outcome = cli("audit", CASE, "--json")
    assert outcome.code == 1
    assert {(each["name"], each["verdict"]) for each in outcome.json["figures"] if each["verdict"] != "match"} == {
        ("water.m_after[driest]", "rounding"),
        ("water.m_after[dampest]", "rounding"),
        ("evaporation.V", "differs"),
    }


def test_export_is_refused_for_the_sources_without_dimensions(tmp_path):
    path = tmp_path / "sources.inp"
    outcome = cli("export", CASE, "-o", path, "--select", "pollutant=TSP", "--select", "scenario=mitigated")
    assert outcome.code == 2
    assert all(f"'{source}'" in outcome.err for source in WITHOUT_DIMENSIONS)
    assert not path.exists()
