"""The So Kwun Po case, against the figures of the study's Appendix 3.7 and against plain Python."""

import pytest
from support import ROOT, cli

CASE = ROOT / "cases" / "so_kwun_po_roughness"
ROUGHNESS = [370, 100, 50, 0.1]
REFERENCE_SPREAD = [22.5, 22.5, 17.5, 12.5, 7.5, 3.8]
# For each grid: the land use shares, then the printed roughness and the printed spread in classes A to F.
GRIDS = {
    "35_52": ([32.25, 11.74, 56.01, 0.00], 159, [36.1, 36.1, 28.1, 20.0, 12.0, 6.1]),
    "35_53": ([77.83, 0.09, 19.81, 2.28], 298, [40.9, 40.9, 31.8, 22.7, 13.6, 6.9]),
    "36_52": ([67.51, 4.35, 28.13, 0.00], 268, [40.1, 40.1, 31.2, 22.3, 13.4, 6.8]),
    "36_53": ([80.27, 2.83, 16.90, 0.00], 308, [41.2, 41.2, 32.0, 22.9, 13.7, 7.0]),
}


def computed(grid):
    selectors = [f'surface.z_0["{grid}"]', f'wind.sigma_theta["{grid}"]']
    outcome = cli("run", CASE, *selectors, "--json")
    assert outcome.code == 0, outcome.err
    return [outcome.json["values"][selector]["value"] for selector in selectors]


@pytest.mark.parametrize("grid", GRIDS)
def test_results_round_to_the_published_figures(grid):
    _, roughness, spread = GRIDS[grid]
    assert computed(grid) == [pytest.approx(roughness, abs=0.5), pytest.approx(spread, abs=0.05)]


@pytest.mark.parametrize("grid", GRIDS)
def test_results_agree_with_plain_python(grid):
    roughness = sum(share / 100 * length for share, length in zip(GRIDS[grid][0], ROUGHNESS, strict=True))
    spread = [reference * (roughness / 15) ** 0.2 for reference in REFERENCE_SPREAD]
    assert computed(grid) == [pytest.approx(roughness, rel=1e-12), pytest.approx(spread, rel=1e-12)]


@pytest.mark.parametrize(("urban", "passed"), [("32.25 %", True), ("23.25 %", False)])
def test_shares_that_leave_part_of_a_grid_uncovered_are_warned_of(urban, passed):
    outcome = cli("run", CASE, "--set", f'cover[Urban, "35_52"]={urban}', "--json")
    assert outcome.code == 0
    assert [(check["name"], check["passed"]) for check in outcome.json["checks"]] == [("surface.shares_add_up", passed)]


def test_all_28_published_figures_match():
    outcome = cli("audit", CASE, "--json")
    assert [figure["verdict"] for figure in outcome.json["figures"]] == ["match"] * 28
