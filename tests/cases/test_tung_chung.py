"""The Tung Chung case, held against the study's figures and against plain arithmetic."""

import csv

import pytest
from support import ROOT, cli, document

import calcgraph

CASE = ROOT / "cases" / "tung_chung_dust"
SHARES = {"TSP": 1, "RSP": 0.473, "FSP": 0.072}
POUND, ACRE = 453.59237, 4046.8564224  # g, m²


@pytest.fixture(scope="module")
def case():
    return calcgraph.load(CASE)


def rates_by_hand():
    """TSP in g/m²/s, in and outside working hours."""
    construction = 1.2 * 2000 * POUND / ACRE / 30 / (12 * 3600) * (1 - 0.917)
    wind = 0.85e6 / 1e4 / (365 * 86400)
    grams_a_tonne = 0.74 * 1.6 * (3.72 / 2.2) ** 1.3
    return {
        "worksite": (construction, wind),
        "stockpile": (grams_a_tonne * 110 / 3600 / 676 / 2 + wind * (1 - 0.917), wind),
        "unloading point": (grams_a_tonne * 363 / 3600 / 2, 0),
        "barge deck": (wind, wind),
    }


@pytest.mark.parametrize("pollutant", SHARES)
def test_every_source_in_every_hour(case, pollutant):
    sources = list(csv.DictReader((CASE / "sources.csv").read_text(encoding="utf-8").splitlines()))
    assert len(sources) == 50
    for source in sources:
        day, night = (rate * SHARES[pollutant] for rate in rates_by_hand()[source["kind"]])
        expected = pytest.approx([night] * 7 + [day] * 12 + [night] * 5, rel=1e-9, abs=0)
        labels = f"[{source['source']}, {pollutant}]"
        assert case[f"hourly.r{labels}"].value == expected
        assert case[f"hourly.factor{labels}"].value * case[f"hourly.base{labels}"].value == expected


@pytest.mark.parametrize(
    ("selector", "printed", "last_digit"),
    [
        ("construction.E", 2.69, 0.01),
        ("construction.r[TSP]", 1.723e-5, 1e-8),
        ("construction.r[FSP]", 1.240e-6, 1e-9),
        ("wind.r[RSP]", 1.275e-6, 1e-9),
        ("watered_wind.r[TSP]", 2.237e-7, 1e-10),
        ("site_watering.p", 0.23676, 1e-5),
        ("site_watering.C", 91.7, 0.1),
        ("water.m_before", 23453, 1),
        ("water.m_after", 23777, 1),
        ("water.i", 0.5, 0.1),
    ],
)
def test_published_figure(case, selector, printed, last_digit):
    assert case[selector].value == pytest.approx(printed, abs=last_digit / 2)


def test_the_study_used_an_unrounded_wind_speed(case):
    assert case["handling.E[TSP]"].value == pytest.approx(2.3437e-3, abs=5e-8)
    values = cli("run", CASE, "handling.E[TSP]", "--set", "U=3.7154 m/s", "--json").json["values"]
    assert values["handling.E[TSP]"]["value"] == pytest.approx(2.340e-3, abs=5e-7)


def test_watering_less_often_fails_the_check():
    assert cli("run", CASE, "C_site").code == 0
    assert cli("run", CASE, "C_site", "--set", "site_watering.t=2 h").code == 1


def test_packs_serve_a_subset_of_the_pollutants(tmp_path):
    path = document(
        tmp_path,
        """
        axes:
          pollutant: [FSP, RSP]
        use:
          size: {pack: dust/size_fractions}
          si: {pack: dust/material_handling, with: {U: 2.2 m/s, M: 2 %}}
          us: {pack: dust/material_handling_us, with: {U: 5 mph, M: 2 %}}
        """,
    )
    subset = calcgraph.load(path)
    assert subset["size.f"].value == pytest.approx([15, 51])
    assert subset["si.E"].value == pytest.approx([0.053 * 0.0016, 0.35 * 0.0016])
    assert subset["us.E"].value == pytest.approx([0.053 * 0.0032, 0.35 * 0.0032])


def test_audit_explains_every_gap_by_the_wind_speed_alone():
    outcome = cli("audit", CASE, "--json")
    unmatched = [figure for figure in outcome.json["figures"] if figure["verdict"] != "match"]
    assert outcome.code == 0
    assert "handling.E[TSP]" in {figure["name"] for figure in unmatched}
    assert {(figure["verdict"], *figure["witness"]) for figure in unmatched} == {("rounding", "U")}


@pytest.mark.parametrize("pollutant", SHARES)
def test_export_for_aermod(tmp_path, pollutant):
    path = tmp_path / "sources.inp"
    assert cli("export", CASE, "-o", path, "--select", f"pollutant={pollutant}").code == 0
    lines = [line.split() for line in path.read_text(encoding="utf-8").splitlines()]
    cards = {(words[1], words[2]): words[3:] for words in lines if len(words) > 3 and words[0] == "SO"}
    day, night = (rate * SHARES[pollutant] for rate in rates_by_hand()["worksite"])
    assert sum(keyword == "LOCATION" for keyword, _ in cards) == 50
    assert [float(word) for word in cards["LOCATION", "TE1_001"][1:]] == [814386, 817753, 0]
    assert [float(word) for word in cards["SRCPARAM", "TE1_001"]] == pytest.approx([day, 0, 12, 227, 75])
    factors = [float(word) for word in cards["EMISFACT", "TE1_001"][1:]]
    assert factors == pytest.approx([night / day] * 7 + [1] * 12 + [night / day] * 5)
