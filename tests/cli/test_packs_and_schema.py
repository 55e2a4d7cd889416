from pathlib import Path

import jsonschema
import pytest
import yaml
from support import CASES, ROOT, cli, document

from calcgraph.documents.files import list_packs

DOCUMENTS = [*list_packs().values(), *(case / "case.yaml" for case in CASES), *(ROOT / "reports/new").glob("*.yaml")]


@pytest.fixture(scope="module")
def validator():
    schema = cli("schema").json
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_every_bundled_document_fits_the_schema(path, validator):
    class Loader(yaml.SafeLoader):
        """As an editor reads it: keys and dates are text."""

        def construct_mapping(self, node, deep=False):
            return {key.value: self.construct_object(value, deep=True) for key, value in node.value}

    Loader.add_constructor("tag:yaml.org,2002:timestamp", Loader.construct_scalar)
    assert [error.message for error in validator.iter_errors(yaml.load(path.read_bytes(), Loader))] == []


def test_the_schema_refuses_a_misspelt_key(validator):
    assert validator.is_valid({"calcgraph": 1, "inputs": {"x": {"value": "1 m"}}})
    assert not validator.is_valid({"calcgraph": 1, "inputs": {"x": {"vaule": "1 m"}}})


def test_the_list_has_every_pack_with_its_title():
    listed = {pack["name"]: pack["title"] for pack in cli("packs", "--json").json["packs"]}
    assert listed == {name: yaml.safe_load(path.read_bytes())["title"] for name, path in list_packs().items()}
    assert "\ntunnel\n  tunnel/piston_airflow " in cli("packs").out


def test_a_group_lists_its_own_packs():
    names = [pack["name"] for pack in cli("packs", "tunnel", "--json").json["packs"]]
    assert names == [name for name in list_packs() if name.startswith("tunnel/")]


def test_a_folder_of_packs_may_hold_broken_and_foreign_files():
    document("own", "title: Good", "good.yaml")
    document("own", "title: [", "broken.yaml")
    Path("own/ci.yml").write_text("jobs: {}")
    listed = {pack["name"]: pack["title"] for pack in cli("packs", "--path", "own", "--json").json["packs"]}
    assert (listed["good"], "ci" in listed) == ("Good", False)
    assert "cannot be read" in listed["broken"]


def test_one_pack_is_described_in_full():
    text = """
        title: Control
        description: What watering does.
        references: {ap42: "AP-42, 13.2.2"}
        axes: {mode: [wet, dry]}
        inputs:
          M: {title: Moisture, unit: "%", default: 2 %, min: 0 %, valid: [0.25 %, 4.8 %], source: ap42}
          here: {one_of: mode}
        formulas:
          C: {when: [{if: "M < 1 [%]", then: 0}], otherwise: M / 2, unit: "%", source: ap42}
          x: {solve: x^2 = 2, from: 0, to: 2}
          y: {over: mode, expr: {wet: 1, dry: 2}}
        checks:
          low: {title: It is low, expr: "C < 9 [%]", severity: warning}
    """
    document(".", text, "control.yaml")
    shown = cli("packs", "control.yaml").out
    for words in (
        "What watering does.",
        "Moisture; in %; at least 0 %; valid for 0.25 % to 4.8 %",
        "default 2 %; source: ap42",
        "one of wet, dry",
        "C = 0, if M < 1 [%]",
        "C = M / 2, otherwise",
        "x^2 = 2, for x from 0 to 2",
        "y[dry] = 2",
        "low: It is low (warning)",
        "ap42: AP-42, 13.2.2",
        "use:\n  control:\n    pack: ./control.yaml\n    with:\n      here:",
    ):
        assert words in shown
    assert cli("packs", "control.yaml", "--json").json["inputs"][0]["valid"] == ["0.25 %", "4.8 %"]


def test_a_misspelt_pack_gets_the_nearest():
    outcome = cli("packs", "piston_airflow")
    assert outcome.code == 2
    assert "did you mean 'tunnel/piston_airflow'?" in outcome.err
