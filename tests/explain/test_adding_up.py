"""The promise that the printed operands, put through a calculator, give the printed result."""

import json

import pytest
from adding_up import assert_adds_up
from random_documents import Sample
from support import CASES

import calcgraph


@pytest.mark.parametrize("seed", range(60))
def test_random_documents(tmp_path, seed):
    (tmp_path / "case.yaml").write_text(json.dumps(Sample(seed).document()))
    assert_adds_up(calcgraph.load(tmp_path), tmp_path)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_the_cases(tmp_path, case):
    assert_adds_up(calcgraph.load(case), tmp_path, most=12)
