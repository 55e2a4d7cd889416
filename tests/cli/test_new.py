import math
import re
from pathlib import Path

import pytest
from support import CASES, cli, document

from calcgraph import load
from calcgraph.documents.files import list_packs

PACK = """
    title: "Drag: a #1 estimate"
    axes: {part: , season: [summer, winter]}
    inputs:
      area: {title: Frontal area, unit: m^2, over: part}
      speed: {title: "Wind\\nspeed", unit: m/s}
      rho: {unit: kg/m^3, over: season, default: [1.1, 1.3]}
      share: {unit: "%", default: 50}
      gust: {over: season, default: 2}
    formulas:
      F: {expr: sum(area over part) * rho * speed^2 * share * gust, unit: N}
"""


def everything():
    return {str(path): path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def test_the_new_case_runs_and_is_clean():
    assert cli("new", "case", "--json").json == {"files": ["my_case/case.yaml"]}
    seconds = [math.pi * 2**2 * 2.5 / flow for flow in (0.012, 0.008)]
    assert cli("run", "my_case", "--json").json["values"]["t"]["value"] == pytest.approx([s / 60 for s in seconds])
    assert cli("check", "my_case", "--strict").code == 0
    assert cli("report", "my_case").code == 0


def test_the_new_pack_passes_its_example_and_is_clean():
    assert cli("new", "pack").code == 0
    found = cli("check", "my_pack.yaml", "--strict", "--json")
    assert (found.code, found.json["counts"]["examples"]) == (0, 1)


@pytest.mark.parametrize(
    ("kind", "target", "file"),
    [
        ("case", "a/b", "a/b/case.yaml"),
        ("case", "job.yml", "job.yml"),
        ("case", "rev1.2", "rev1.2/case.yaml"),
        ("case", ".", "case.yaml"),
        ("pack", "pipes/friction", "pipes/friction.yaml"),
        ("pack", "pipes/", "pipes/my_pack.yaml"),
        ("pack", ".", "my_pack.yaml"),
    ],
)
def test_where_it_is_written_and_that_it_is_never_overwritten(kind, target, file):
    assert cli("new", kind, target, "--json").json == {"files": [file]}
    Path(file).write_text("mine")
    again = cli("new", kind, target)
    assert (again.code, Path(file).read_text()) == (2, "mine")
    assert "exists already" in again.err


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_a_copied_case_gives_the_same_sheet(case):
    assert cli("new", "case", "--from", case.name).code == 0
    assert load(case.name).render() == load(case).render()


def test_one_table_in_the_way_stops_the_whole_copy():
    Path("copy").mkdir()
    Path("copy/land_uses.csv").write_text("mine")
    before = everything()
    assert cli("new", "case", "--from", "so_kwun_po_roughness", "copy").code == 2
    assert everything() == before


def test_a_failure_part_way_leaves_nothing(monkeypatch):
    real = Path.open

    def full_disk(path, mode="r", *arguments, **options):
        if mode == "xb" and path.suffix == ".md":
            raise OSError(28, "No space left on device")
        return real(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", full_disk)
    outcome = cli("new", "case", "--from", "so_kwun_po_roughness", "a/b")
    assert (outcome.code, everything()) == (2, {})
    assert "no space left" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["case", "--from", "tai_o"], "tai_o_dust"),
        (["case", "--pack", "tunnel/piston_airflo"], "tunnel/piston_airflow"),
        (["case", "--pack", "zzz"], "there is no pack 'zzz'"),
        (["pack", "--pack", "dust/topsoil"], "start a case"),
    ],
)
def test_a_wrong_name_writes_nothing(arguments, words):
    outcome = cli("new", *arguments)
    assert (outcome.code, everything()) == (2, {})
    assert words in outcome.err


@pytest.mark.parametrize("name", list_packs())
def test_an_unfilled_case_has_an_error_at_each_blank_and_no_other(name):
    assert cli("new", "case", "--pack", name).code == 0
    lines = Path("my_case/case.yaml").read_text().splitlines()
    blanks = {n for n, line in enumerate(lines, 1) if re.match(r" {6}\w+: *(#|$)|  \w+: .*\[\]", line)}
    errors = cli("check", "my_case", "--json").json["documents"][0]["errors"]
    assert {error["line"] for error in errors} == blanks


@pytest.mark.parametrize("how", [["--pack", "own/drag.yaml"], ["--pack", "drag", "--path", "own"]])
@pytest.mark.parametrize("with_defaults", [False, True])
def test_a_filled_case_runs_and_its_defaults_can_be_uncommented(how, with_defaults):
    document("own", PACK, "drag.yaml")
    assert cli("new", "case", *how, "job").code == 0
    path = Path("job/case.yaml")
    text = path.read_text()
    assert re.search(r"speed: +# Wind speed; in m/s", text)
    text = text.replace("part: []", "part: [roof, wall]").replace("speed: ", "speed: 10 m/s ")
    text = text.replace("area: ", "area: {roof: 1 m^2, wall: 2 m^2} ")
    path.write_text(text.replace("\n      # ", "\n      ") if with_defaults else text)
    values = cli("run", "job", "drag.F", "--json", *how[2:]).json["values"]
    assert values["drag.F"]["value"] == pytest.approx([330, 390])
