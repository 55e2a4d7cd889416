import hashlib
import os

import jsonschema
import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calcgraph.diagnostics import CalcError
from calcgraph.documents import keys
from calcgraph.documents.files import list_packs
from calcgraph.documents.loader import load_document
from calcgraph.documents.schema import json_schema

PACK = "units: {person: new}\ninputs: {length: {unit: m}}\nformulas: {area: length^2}"
CASE = """\
title: Dust from barges
references:
  ap42: US EPA, AP-42
units: {convoy: 3 truckload, truckload: 11 tonne}
axes:
  ground: [soil, rock]
  wind: {unit: m/s, from: 1, to: 6, count: 51}
  open:
inputs:
  load: 2 convoy
  M: {value: 2 %, min: 0, valid: [0.25 %, 4.8 %], rounded: yes, symbol: "M_{w}"}
  crowd: {unit: person, default: 3}
  here: {one_of: ground, value: rock}
tables:
  fleet: {file: fleet.csv, axis: vehicle, rounded: [width], columns: {width: {header: Vehicle width, unit: m}}}
use:
  square:
    pack: ./square
    with:
      length: {value: [1, 2], over: ground, unit: m, source: ap42}
      other: {value: 1, soil: 2}
formulas:
  twice: 2 * load
  N:
    over: ground
    expr: {soil: 1, rock: 2}
  control:
    when:
      - if: M < 1
        then: 75 [%]
  x: {solve: x^2 = 2, from: 0, to: 2, no_root: none, digits: 6}
checks:
  small: M < 1
  soft: {expr: M < 1, severity: warning}
examples:
  - expect: {twice: 4 convoy}
report:
  narrative: text.md
  figures:
    chart: {kind: bars, values: N}
"""


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("calcgraph: 1\n" + text, encoding="utf-8")
    return path


@pytest.fixture
def folder(tmp_path, monkeypatch):
    case = tmp_path / "case"
    write(case / "square.yaml", PACK)
    (case / "fleet.csv").write_text("vehicle,Vehicle width\ncar,1.7\nbus,2.5\n")
    (case / "text.md").write_text("# Method\n")
    monkeypatch.chdir(case)
    return case


def problems(folder, text, *paths):
    return "\n".join(map(str, load_document(write(folder / "case.yaml", text), paths).problems))


def test_every_part_of_a_case_is_read(folder):
    write(folder / "case.yaml", CASE)
    case = load_document(folder)
    assert case.problems == ()
    assert case.units.parse("convoy").scale == pytest.approx(33 * case.units.parse("tonne").scale)
    assert [label.text for label in case.axes["ground"].labels] == ["soil", "rock"]
    assert (case.axes["wind"].spread[2], case.axes["open"].labels) == (51, None)
    moisture = case.inputs["M"]
    assert (moisture.rounded, moisture.bounds.min.unit, moisture.bounds.valid[1].number) == (True, None, 4.8)
    assert [cell.number for cell in case.tables["fleet"].columns[0].cells] == [1.7, 2.5]
    given_values = case.uses["square"].bindings
    assert (given_values["length"].about.source, list(given_values["other"].value.entries)) == (
        "ap42",
        ["value", "soil"],
    )
    assert [type(f.body).__name__ for f in case.formulas.values()] == ["Expression", "PerLabel", "Branches", "Equation"]
    assert [check.severity for check in case.checks.values()] == ["error", "warning"]
    assert case.report.narrative.text == "# Method\n"
    assert [file.label for file in case.files] == ["case.yaml", "fleet.csv", "text.md"]
    assert case.source.sha256 == hashlib.sha256((folder / "case.yaml").read_bytes()).hexdigest()


def test_the_schema_takes_what_the_loader_takes():
    jsonschema.Draft202012Validator.check_schema(json_schema())
    validator = jsonschema.Draft202012Validator(json_schema())
    assert list(validator.iter_errors(yaml.safe_load("calcgraph: 1\n" + CASE))) == []
    assert not validator.is_valid({"calcgraph": 1, "inputs": {"x": {"uint": "m"}}})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("inputs: {x: {uint: m}}", "did you mean 'unit'?"),
        ("inputs: {x: {expr: a}}", "'expr' belongs in a formula"),
        ("formulas: {x: {formula: a}}", "did you mean 'expr'?"),
        ("inputs:\n  x:\n", "x: {unit: m}"),
        ("inputs: {x: {title: X}}", "neither a value nor a unit"),
        ("inputs: {x: {value: 1, default: 2}}", "cannot both be given"),
        ("inputs: {x: {unit: “%”}}", "curly quotes"),
        ("inputs: {x: {value: 1, rounded: maybe}}", "true or false"),
        ("inputs: {x: {value: 1, valid: 3}}", "lowest and the highest"),
        ("inputs: {wind speed: 1}", "try 'wind_speed'"),
        ("inputs:\n  x:1", "write x: 1"),
        ("inputs: {x: 1}\nformulas: {x: 2}", "under 'inputs'"),
        ("axes:\n  g: soil, rock", "write [soil, rock]"),
        ("axes: {g: [a, a]}", "given twice"),
        ("axes: {g: {from: 1, to: 2}}", "needs 'count'"),
        ("formulas: {x: {solve: x = 1}}", "needs 'from' and 'to'"),
        ("formulas: {x: {expr: {a: 1}}}", "over: AXIS"),
        ("formulas: {x: {expr: 1, otherwise: 2}}", "only with 'when'"),
        ("formulas: {x: {expr: 1, digits: 0}}", "from 1 to 15"),
        ("checks: {x: {expr: 1 < 2, severity: warn}}", "did you mean 'warning'?"),
        ("units: {aa: 2 bb, bb: 2 aa}\ninputs: {x: {unit: aa}}", "defined by itself"),
        ("units: {load: 2 tonnnne}\ninputs: {x: {unit: load}}", "tonnnne"),
        ("use: {p: {pack: ./sqare.yaml}}", "did you mean 'square.yaml'?"),
        ("use: {p: {pack: ./case.yaml}}", "case.yaml -> case.yaml"),
        ("tables: {t: {file: fleat.csv, axis: v}}", "did you mean 'fleet.csv'?"),
        ("tables: {t: {file: ../secret.csv, axis: v}}", "outside the folders"),
        ("examples: [{title: A}]", "needs 'expect'"),
    ],
)
def test_a_mistake_is_reported_once_with_its_mend(folder, text, expected):
    shown = problems(folder, text)
    assert expected in shown
    assert shown.count(": error: ") == 1, shown


def test_independent_mistakes_are_all_reported(folder):
    write(folder / "bad.yaml", "formulas: {y: 2 *}")
    text = "inputs: {a: {unit: zzz}, b: 1, b: 2}\nformulas: {c: 1 +, d: b}\nuse: {p: {pack: ./bad}, q: {pack: ./bad}}"
    case = load_document(write(folder / "case.yaml", text))
    assert (len(case.problems), case.broken, list(case.formulas)) == (4, {"a", "c"}, ["d"])
    assert case.uses["p"].pack is case.uses["q"].pack


@pytest.mark.parametrize(
    ("text", "cause"), [("calcgraph: 2\nnew: 1", "version 2"), ("title: A", "calcgraph: 1"), ("", "empty")]
)
def test_only_a_known_version_is_read(folder, text, cause):
    (folder / "case.yaml").write_text(text)
    with pytest.raises(CalcError, match=cause) as caught:
        load_document(folder)
    assert len(caught.value.problems) == 1


def test_packs_are_found_under_search_paths(folder):
    shelf = folder.parent / "shelf"
    pack = write(shelf / "shapes" / "square.yml", PACK)
    case = load_document(write(folder / "case.yaml", "use: {p: {pack: shapes\\square}}"), [shelf])
    assert case.uses["p"].pack.source.label == "shapes/square.yml"
    assert list_packs([shelf])["shapes/square"] == pack
    assert "did you mean 'shapes/square'?" in problems(folder, "use: {p: {pack: shapes/sqare}}", shelf)


def test_links_pipes_and_large_files_are_refused(folder, monkeypatch):
    (folder / "link.yaml").symlink_to(write(folder.parent / "outside.yaml", PACK))
    assert "outside the folders" in problems(folder, "use: {p: {pack: ./link.yaml}}")
    os.mkfifo(folder / "pipe.md")
    assert "not an ordinary file" in problems(folder, "report: {narrative: pipe.md}")
    monkeypatch.setenv("CALCGRAPH_MAX_FILE_BYTES", "60")
    assert "CALCGRAPH_MAX_FILE_BYTES" in problems(folder, "use: {p: {pack: ./square}}")


def test_the_depth_of_use_is_bounded(folder):
    for n in range(60):
        write(folder / f"p{n}.yaml", f"use: {{a: {{pack: ./p{n + 1}}}, b: {{pack: ./p{n + 1}}}}}")
    assert "CALCGRAPH_MAX_NESTING" in problems(folder, "use: {p: {pack: ./p0}}")


def loads_or_is_refused(folder, text):
    try:
        case = load_document(write(folder / "case.yaml", text))
    except CalcError as refusal:
        return ": error: " in str(refusal) or str(refusal).startswith("error: ")
    return all(problem.position and str(problem) for problem in case.problems) and bool(
        case.problems or not case.broken
    )


FUZZ = settings(max_examples=120, deadline=None, suppress_health_check=list(HealthCheck))
PIECES = st.text("{}[],:#&*!|>%@\"'\\-? \n\t\u00a0\u2028\ufeff“：a1", max_size=4)
WORDS = st.sampled_from(sorted({key.name for group in keys.GROUPS for key in group.keys} | {"x", "<<"}))
LEAVES = st.sampled_from(["", "1", "2 m", "N/A", "x", "x = 1", "true", "./square", "fleet.csv", ".", "a" * 300, "\0"])
VALUES = st.recursive(LEAVES, lambda v: st.lists(v, max_size=2) | st.dictionaries(WORDS, v, max_size=3), max_leaves=6)


@FUZZ
@given(st.lists(st.tuples(st.integers(0, len(CASE)), st.integers(0, 6), PIECES), min_size=1, max_size=3))
def test_damaged_text_gives_a_document_or_an_error(folder, edits):
    text = CASE
    for at, removed, piece in edits:
        text = text[:at] + piece + text[at + removed :]
    assert loads_or_is_refused(folder, text)


@FUZZ
@given(st.data())
def test_damaged_structure_gives_a_document_or_an_error(folder, data):
    tree = yaml.load(CASE, yaml.CBaseLoader)
    holders = [tree]
    for holder in holders:
        children = holder.values() if isinstance(holder, dict) else holder
        holders += [child for child in children if not isinstance(child, str)]
    for holder in data.draw(st.lists(st.sampled_from([h for h in holders if isinstance(h, dict)]), max_size=4)):
        holder[data.draw(st.sampled_from(list(holder)) | WORDS)] = data.draw(VALUES)
    assert loads_or_is_refused(folder, yaml.dump(tree, Dumper=yaml.CSafeDumper))
