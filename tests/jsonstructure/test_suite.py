"""The published samples, each with its right verdict."""

import json

import pytest

import graphferry as gf
from tests.jsonstructure.schemas import as_file
from tests.support.shared import shared, shared_files

SUITE = "suites/json-structure"
VALID = shared_files(f"{SUITE}/core/*/example*.json", f"{SUITE}/relations/**/example.json")
# The fault that each invalid sample is about, by a word in its name.
INTENDED = {
    "missing": "missing-property",
    "enum": "wrong-value",
    "pattern": "wrong-value",
    "no-match.": "wrong-value",
    "duplicate": "duplicate-item",
    "key-name": "wrong-key",
    "length": "wrong-size",
    "too-": "wrong-size",
    "matching": "wrong-size",
    "imum": "out-of-range",
    "multiple": "out-of-range",
}


def schema_for(example):
    return example.with_name("schema.struct.json")


@pytest.mark.parametrize("example", VALID)
def test_valid_samples(example):
    for report in (
        gf.validate(schema_for(example)),
        gf.validate(example, schema=schema_for(example)),
    ):
        assert report.ok, report


@pytest.mark.parametrize("example", VALID)
def test_valid_samples_come_back_from_a_graph(example):
    graph = gf.read(example, schema=schema_for(example), strict=True)
    graph.graphs[0].nodes.reverse()
    graph.graphs[0].edges.reverse()
    text = gf.dumps(graph, format="json-structure", schema=schema_for(example), strict=True)
    assert json.loads(text) == json.loads(example.read_text())


@pytest.mark.parametrize("via", ["graph.pg", "graph.jsonld", "graph.graphml"])
@pytest.mark.parametrize("example", shared_files(f"{SUITE}/relations/**/example.json"))
def test_relations_samples_come_back_from_files(example, via, tmp_path):
    schema, back = schema_for(example), tmp_path / "back.json"
    gf.convert(example, tmp_path / via, schema=schema, lossless=True)
    gf.convert(tmp_path / via, back, to_format="json-structure", schema=schema, strict=True)
    assert json.loads(back.read_text()) == json.loads(example.read_text())


@pytest.mark.parametrize("schema", shared_files(f"{SUITE}/sdk/schemas/*/*.json"))
def test_schemas(schema):
    report = gf.validate(schema)
    assert report.ok == (schema.parent.name != "invalid")
    assert all(entry.line for entry in report)
    if report.ok:
        assert bool(report.warnings) == ("without-uses" in schema.name)


@pytest.mark.parametrize("instance", shared_files(f"{SUITE}/sdk/instances/*/*/*.json"))
def test_invalid_instances(instance):
    name, members = instance.parent.name, json.loads(instance.read_text())
    schema = shared(SUITE, "sdk/schemas/validation", f"{name}.struct.json")
    if instance.parent.parent.name == "invalid":
        schema = shared(SUITE, "core", name, "schema.struct.json")
    # Members that start with "_" describe the case, and "value" wraps what is not an object.
    members = {key: value for key, value in members.items() if not key.startswith("_")}
    report = gf.validate(as_file(members.get("value", members)), schema=schema)
    intended = next(
        (code for word, code in INTENDED.items() if word in instance.name), "wrong-type"
    )
    assert intended in [entry.code for entry in report.errors]
