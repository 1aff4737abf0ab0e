"""The cases of September 2011."""

import copy
import json

import pyoxigraph
import pytest

from graphferry import jsonld2011
from graphferry.rdf.nquads import line
from tests.jsonld2011.helpers import quads_of
from tests.support.shared import shared, shared_cases

FAULTY = {"triples-0003": "it expects the prefix of an @iri to be left unexpanded"}


def cases(root):
    entries = json.loads((root / "suites/json-ld-2011/manifest.json").read_bytes())
    assert len(entries) == 92
    for entry in entries:
        name = entry["name"].partition(":")[0]
        marks = [pytest.mark.xfail(reason=FAULTY[name], strict=True)] if name in FAULTY else []
        yield pytest.param(entry, id=name, marks=marks)


def text_of(name):
    return shared("suites/json-ld-2011", name).read_text(encoding="utf-8")


@pytest.mark.parametrize("case", shared_cases(cases))
def test_case(case):
    arguments = [json.loads(text_of(case[k])) for k in ("input", "context", "frame") if k in case]
    before, expected = copy.deepcopy(arguments), text_of(case["expect"])
    if case["type"] == "triples":
        lines = map(line, quads_of(*arguments))
        assert sorted(lines) == sorted(f"{row}\n" for row in expected.splitlines() if row)
    elif case["type"] == "triples-ask":
        store = pyoxigraph.Store()
        store.load("".join(map(line, quads_of(*arguments))), pyoxigraph.RdfFormat.N_TRIPLES)
        assert store.query(expected)
    else:
        assert getattr(jsonld2011, case["type"])(*arguments) == json.loads(expected)
    assert arguments == before
