"""Each MUST of the Relations draft, kept and broken."""

from copy import deepcopy

import pytest

import graphferry as gf
from graphferry.jsonstructure import Schema
from tests.jsonstructure.schemas import (
    array,
    as_file,
    faults,
    obj,
    pointer,
    ref,
    relation,
    schema_of,
    schema_problems,
    target,
    to,
    tuple_of,
)

UUID = "0f8fad5b-d9cb-469f-a165-70867728950e"
SHELF = schema_of(
    obj(
        {
            "title": "string",
            "staff": array("Author"),
            "guests": array("Author", "map"),
            "former": array("Author", "set"),
            "poets": array("Poet"),
            "mixed": array({"type": [target("Author"), target("Book")]}),
            "books": array("Book"),
        }
    ),
    Author=obj({"id": "string", "tags": array("string")}, identity=["id"], abstract=False),
    Poet=obj({"metre": "string"}, extends=pointer("Author")),
    Book=obj(
        {"isbn": "string", "edition": "int8"},
        identity=["isbn", "edition"],
        additionalProperties=False,
        relations={
            "by": relation("Author", "staff guests", qualifier="Role"),
            "after": relation("Book", "books", "single"),
            "agent": relation("Author", cardinality="single"),
        },
    ),
    Role=obj({"role": "string"}, required=["role"]),
)
ABSENT = object()
BY = "Book/relations/by"
STAFF = f"{pointer('Root')}/properties/staff"


def changed(path, value):
    schema = deepcopy(SHELF)
    *steps, last = path.split("/")
    owner = schema["definitions"]
    for step in steps:
        owner = owner[step]
    owner[last] = value
    if value is ABSENT:
        del owner[last]
    return schema


def scope(name):
    return f"{pointer('Root')}/properties/{name}"


# By section: a place in the schema, a value that keeps the rule, and one that breaks it.
SCHEMA_RULES = {
    "3.1 identity is for objects and tuples": (
        "Extra", tuple_of({"a": "int8"}, identity=["a"]), {"type": "string", "identity": ["a"]},
        "misplaced-keyword",
    ),
    "3.1 identity is an array": ("Role/identity", ["role"], "role", "bad-keyword"),
    "3.1 identity holds strings": ("Role/identity", ["role"], [1], "bad-keyword"),
    "3.1 identity is not empty": ("Role/identity", ["role"], [], "bad-keyword"),
    "3.1 identity names properties": ("Role/identity", ["role"], ["rol"], "unknown-property"),
    "3.1 identity is primitive": ("Author/identity", ["id"], ["tags"], "bad-identity"),
    "4.1 relations are for objects and tuples": (
        "Extra", tuple_of({"a": "int8"}, relations={}), array("int8") | {"relations": {}},
        "misplaced-keyword",
    ),
    "4.1 relations is an object": ("Role/relations", {}, [], "bad-keyword"),
    "4.1 a declaration is an object": (BY, relation("Author"), "Author", "bad-keyword"),
    "4.1 names are identifiers": (
        "Role/relations", {"_a1": relation("Author")}, {"1a": relation("Author")}, "bad-name",
    ),
    "4.1 names differ from properties": (
        "Role/relations", {"Role": relation("Author")}, {"role": relation("Author")}, "name-clash",
    ),
    "4.1 names differ from inherited properties": (
        "Poet/relations", {"muse": relation("Author")}, {"tags": relation("Author")}, "name-clash",
    ),
    "4.1 targettype is given": (f"{BY}/targettype", target("Author"), ABSENT, "missing-keyword"),
    "4.1 cardinality is given": (f"{BY}/cardinality", "single", ABSENT, "missing-keyword"),
    "4.2 targettype is a $ref": (f"{BY}/targettype", ref("Author"), {"type": "any"}, "bad-keyword"),
    "4.2 the $ref resolves": (
        f"{BY}/targettype", target("Author"), target("Autor"), "unresolved-pointer",
    ),
    "4.2 the target has an identity": (BY, relation("Poet"), relation("Role"), "bad-target"),
    "4.3 single or multiple": (f"{BY}/cardinality", "multiple", "many", "bad-keyword"),
    "4.4 scope is a string or an array": (f"{BY}/scope", STAFF, {"$ref": STAFF}, "bad-keyword"),
    "4.4 scope holds pointers": (f"{BY}/scope", [STAFF], [STAFF, "staff"], "bad-keyword"),
    "4.4 scope stays in the document": (f"{BY}/scope", STAFF, f"other.json{STAFF}", "bad-keyword"),
    "4.4 scope exists": (f"{BY}/scope", scope("former"), scope("stuff"), "unresolved-scope"),
    "4.4 scope is a property": (f"{BY}/scope", STAFF, pointer("Author"), "unresolved-scope"),
    "4.4 scope is a collection": (
        f"{BY}/scope", scope("guests"), scope("title"), "incompatible-scope",
    ),
    "4.4 scope holds the target or a subtype": (
        f"{BY}/scope", scope("poets"), scope("books"), "incompatible-scope",
    ),
    "4.4 a supertype will not do": (
        BY, relation("Poet", "poets"), relation("Poet", "staff"), "incompatible-scope",
    ),
    "4.4 every branch is compatible": (f"{BY}/scope", STAFF, scope("mixed"), "incompatible-scope"),
    "4.4 the root is a collection": (f"{BY}/scope", STAFF, "#", "incompatible-scope"),
    "4.5 qualifiertype is a $ref": (
        f"{BY}/qualifiertype", target("Role"), obj({"a": "int8"}), "bad-keyword",
    ),
    "4.5 to a reusable type": (
        f"{BY}/qualifiertype", target("Role"), {"$ref": STAFF}, "unresolved-pointer",
    ),
}  # fmt: skip


@pytest.mark.parametrize("rule", SCHEMA_RULES)
def test_rules_for_schemas(rule):
    path, kept, broken, code = SCHEMA_RULES[rule]
    assert schema_problems(changed(path, kept)) == []
    assert [code for code, _ in schema_problems(changed(path, broken))] == [code]


def test_what_is_inherited_cannot_be_redefined():
    assert schema_problems(changed("Poet/identity", ["metre"])) == [
        ("bad-identity", "/definitions/Poet/identity")
    ]
    sequel = obj({"n": "int8"}, extends=pointer("Book"), relations={"by": relation("Author")})
    assert schema_problems(changed("Sequel", sequel)) == [
        ("name-clash", "/definitions/Sequel/relations/by")
    ]


def test_a_relation_on_a_tuple_is_said_to_have_no_encoding():
    schema = changed("Pair", tuple_of({"a": "int8"}, relations={"by": relation("Author")}))
    assert ("tuple-relation", "/definitions/Pair/relations/by") in schema_problems(
        schema, "warning"
    )


def shelf(**book):
    people = {"staff": [{"id": "ann"}], "guests": {"key": {"id": "bo"}}, "former": [{"id": "cy"}]}
    return people | {"books": [{"isbn": "1", "edition": 1, **book}]}


def authors(*ids):
    return [{"id": one} for one in ids]


ANN, ROLE = {"identity": "ann"}, {"role": "editor"}
# By section: an instance that keeps the rule, one that breaks it, and the fault.
INSTANCE_RULES = {
    "3.1 identity is present": (
        {"staff": authors("a")}, {"staff": [{}]}, "missing-property", "/staff/0",
    ),
    "3.1 identity is not null": (
        {"staff": authors("")}, {"staff": authors(None)}, "wrong-type", "/staff/0/id",
    ),
    "3.1 unique in an array": (
        {"poets": authors("a", "A")}, {"poets": authors("a", "a")},
        "duplicate-identity", "/poets/1",
    ),
    "3.1 unique in a set": (
        {"former": authors("a", "b")}, {"former": authors("a", "a")},
        "duplicate-identity", "/former/1",
    ),
    "3.1 unique across a scope": (
        {"staff": authors("a"), "former": authors("a")},
        {"staff": authors("a"), "guests": {"k": {"id": "a"}}}, "duplicate-identity", "/guests/k",
    ),
    "3.1 unique as a combination": (
        {"books": [{"isbn": "1", "edition": n} for n in (1, 2)]},
        {"books": [{"isbn": "1", "edition": n} for n in (1, 1)]}, "duplicate-identity", "/books/1",
    ),
    "5.1 single is an object": (
        shelf(agent=ANN), shelf(agent=[ANN]), "wrong-cardinality", "/books/0/agent",
    ),
    "5.1 absent, but not null": (shelf(), shelf(agent=None), "bad-reference", "/books/0/agent"),
    "5.1 it has an identity": (shelf(by=[ANN]), shelf(by=[{}]), "bad-reference", "/books/0/by/0"),
    "5.1 and nothing else": (
        shelf(by=[ANN]), shelf(by=[ANN | ROLE]), "bad-reference", "/books/0/by/0/role",
    ),
    "5.1 a qualifier has its type": (
        shelf(by=[ANN | {"qualifier": ROLE}]), shelf(by=[ANN | {"qualifier": {}}]),
        "missing-property", "/books/0/by/0/qualifier",
    ),
    "5.1 a qualifier is declared": (
        shelf(agent=ANN), shelf(agent=ANN | {"qualifier": ROLE}),
        "unexpected-qualifier", "/books/0/agent/qualifier",
    ),
    "5.2 multiple is an array": (shelf(by=[]), shelf(by=ANN), "wrong-cardinality", "/books/0/by"),
    "5.2 of objects": (shelf(by=[ANN, ANN]), shelf(by=["a"]), "bad-reference", "/books/0/by/0"),
    "5.3 one property, one value": (
        shelf(by=to("ann")), shelf(by=to(["ann"])), "wrong-arity", "/books/0/by/0/identity",
    ),
    "5.3 a composite is whole": (
        shelf(after={"identity": ["1", 1]}), shelf(after={"identity": ["1"]}),
        "wrong-arity", "/books/0/after/identity",
    ),
    "5.3 and of the declared types": (
        shelf(after={"identity": ["1", 1]}), shelf(after={"identity": ["1", True]}),
        "wrong-type", "/books/0/after/identity/1",
    ),
    "5.4 the target is in scope": (
        shelf(by=to("ann", "bo")), shelf(by=to("ann", "cy")),
        "dangling-reference", "/books/0/by/1/identity",
    ),
    "5.4 a map is searched by value": (
        shelf(by=to("bo")), shelf(by=to("key")), "dangling-reference", "/books/0/by/0/identity",
    ),
    "8 an external identity has its type": (
        shelf(agent={"identity": "elsewhere"}), shelf(agent={"identity": 7}),
        "wrong-type", "/books/0/agent/identity",
    ),
}  # fmt: skip


@pytest.mark.parametrize("rule", INSTANCE_RULES)
def test_rules_for_instances(rule):
    kept, broken, *fault = INSTANCE_RULES[rule]
    assert faults(SHELF, kept) == []
    assert faults(SHELF, broken) == [tuple(fault)]


def test_a_relation_can_be_required():
    assert faults(changed("Book/required", ["by"]), shelf()) == [("missing-property", "/books/0")]


def ring(identity):
    relations = {"next": relation("Item") | {"scope": "#"}}
    return schema_of(
        array("Item"), Item=obj({"id": identity}, identity=["id"], relations=relations)
    )


@pytest.mark.parametrize(
    ("type_", "one", "same", "other"),
    [
        ("uuid", UUID, UUID.upper(), UUID.replace("f", "e")),
        ("double", 1, 1.0, 1.5),
        ("decimal", "1.50", "1.5", "15.0"),
        ("int64", "0", "-0", "1"),
        ("datetime", "2025-01-01T00:30:00Z", "2024-12-31T23:30:00.0-01:00", "2025-01-01T00:30:01Z"),
    ],
)
def test_identities_compare_by_their_type(type_, one, same, other):
    assert not faults(ring(type_), [{"id": one, "next": to(same)}, {"id": other}])
    assert faults(ring(type_), [{"id": one}, {"id": same, "next": to(other)}]) == [
        ("duplicate-identity", "/1"),
        ("dangling-reference", "/1/next/0/identity"),
    ]


def test_a_reference_meets_the_constraints_of_the_identity():
    schema = ring({"type": "string", "maxLength": 1})
    assert faults(schema, [{"id": "a", "next": to("ab")}]) == [("wrong-size", "/0/next/0/identity")]


def test_a_scope_pools_every_collection_that_it_matches():
    members = f"{pointer('Team')}/properties/members"
    relations = {"mentor": relation("Member") | {"scope": members}}
    schema = schema_of(
        array("Team"),
        Team=obj({"members": array("Member")}),
        Member=obj({"id": "int8"}, identity=["id"], relations=relations),
    )
    assert not faults(schema, [{"members": [{"id": 1, "mentor": to(2)}]}, {"members": [{"id": 2}]}])
    assert faults(schema, [{"members": [{"id": 1}]}] * 2) == [
        ("duplicate-identity", "/1/members/0")
    ]


def test_only_the_selected_branch_of_a_union_counts():
    linked = obj({"n": "int8"}, relations={"by": relation("Author", "staff")})
    root = obj({"staff": array("Author"), "either": {"type": [target("Linked"), "any"]}})
    schema = schema_of(root, Linked=linked, Author=SHELF["definitions"]["Author"])
    assert not faults(schema, {"either": {"by": to("x"), "n": "not Linked"}})
    assert faults(schema, {"either": {"by": to("x")}}) == [
        ("dangling-reference", "/either/by/0/identity")
    ]


def test_every_fault_is_listed_with_its_places():
    instance = [{"id": "north"}, {"id": "north", "next": to("nroth", 5)}]
    report = gf.validate(as_file(instance), schema=ring("string"))
    assert [(entry.code, entry.line, entry.column) for entry in report] == [
        ("wrong-type", 12, 17),
        ("duplicate-identity", 5, 2),
        ("dangling-reference", 9, 17),
    ]
    assert report.errors[1].message.endswith("the first is at /0, line 2, column 2")
    assert report.errors[2].message.endswith('did you mean "north"?')


@pytest.mark.parametrize("slip", ["Xart-01234", "part-01234X", "PART-01234"])
def test_a_near_match_is_found_among_many(slip):
    instance = [{"id": f"part-{number:05}"} for number in range(2000)]
    instance[0]["next"] = to(slip)
    (error,) = Schema(ring("string")).validate(instance).errors
    assert error.message.endswith('did you mean "part-01234"?')


def test_a_fault_in_the_schema_has_the_schema_files_own_place(tmp_path):
    (schema := tmp_path / "s.json").write_text(as_file(ring("strnig")).read())
    (instance := tmp_path / "i.json").write_text("[]")
    error = gf.validate(instance, schema=schema).errors[0]
    assert (error.code, error.file) == ("unknown-type", str(schema))
    assert schema.read_text().splitlines()[error.line - 1][error.column - 1 :] == '"strnig"'
