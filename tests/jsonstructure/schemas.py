"""Short ways to write schemas, and to see what checking finds."""

import io
import json

import graphferry as gf
from graphferry.jsonstructure import Schema

HEADING = {"$schema": "https://json-structure.org/meta/core/v0/#", "$id": "urn:example:test"}
EXTENDED = {"$uses": ["JSONStructureValidation", "JSONStructureConditionalComposition"]}


def pointer(name):
    return f"#/definitions/{name}"


def target(name):
    return {"$ref": pointer(name)}


def ref(name):
    return {"type": target(name)}


def typed(schema):
    """A type name, a reusable type's name (capitalised) or a schema, as a schema."""
    if isinstance(schema, str):
        return ref(schema) if schema[0].isupper() else {"type": schema}
    return schema


def array(item, kind="array"):
    return {"type": kind, "values" if kind == "map" else "items": typed(item)}


def obj(properties, **keywords):
    keywords = {f"${k}" if k == "extends" else k: v for k, v in keywords.items()}
    members = {name: typed(schema) for name, schema in properties.items()}
    return {"type": "object", "properties": members, **keywords}


def tuple_of(properties, **keywords):
    return obj(properties, tuple=list(properties)) | {"type": "tuple", **keywords}


def relation(name, scope=None, cardinality="multiple", qualifier=None):
    """`scope` names properties of the root."""
    declaration = {"cardinality": cardinality, "targettype": target(name)}
    if scope:
        declaration["scope"] = [f"{pointer('Root')}/properties/{one}" for one in scope.split()]
    return declaration | ({"qualifiertype": target(qualifier)} if qualifier else {})


def schema_of(root, heading=EXTENDED, **definitions):
    return HEADING | heading | {
        "$root": pointer("Root"),
        "definitions": {"Root": typed(root), **definitions},
    }  # fmt: skip


def to(*identities):
    return [{"identity": identity} for identity in identities]


def as_file(value):
    return io.StringIO(json.dumps(value, indent=1))


def schema_problems(schema, severity="error"):
    """The code and pointer of each problem that `graphferry validate` finds in a schema."""
    report = gf.validate(as_file(schema), format="json-structure")
    return [(entry.code, entry.pointer) for entry in report if entry.severity == severity]


def faults(schema, instance):
    errors = Schema(schema).validate(as_file(instance)).errors
    return [(entry.code, entry.pointer) for entry in errors]
