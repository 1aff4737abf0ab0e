"""Neo4j's import files, held to the header format in its Operations Manual."""

import csv
import shlex

import pytest

import graphferry as gf
from graphferry import Document, Edge, Graph, Node
from graphferry.model import link
from tests.support.meaning import assert_equal
from tests.support.shared import shared
from tests.support.trips import codes, trip


def with_data(*records):
    return Document([Graph(nodes=[Node(f"n{i}", data=data) for i, data in enumerate(records)])])


def command_of(report):
    (entry,) = [entry for entry in report.warnings if entry.code == "import-command"]
    return shlex.split(entry.message.partition(": ")[2])


def folder_of(path, **files):
    for name, text in files.items():
        (path / f"{name}.csv").write_text(text)
    return path


def test_typed_and_array_columns_and_the_command(tmp_path):
    data = {"n": 4, "km": [0.5, 2.0], "ok": True, "ex:note": "a\nb", "none": "", "x": float("inf")}
    nodes = [Node("007", ["Port", "Town"], data), Node("=b")]
    edges = [Edge(link("007", "=b"), ["FERRY"], {"days": ["mo"]}, "e1"), Edge(link("=b", "007"))]
    document, out = Document([Graph(nodes=nodes, edges=edges)]), tmp_path / "it's $here"
    report = gf.write(document, out, format="neo4j-csv", strict=True)
    assert (out / "nodes.csv").read_text() == (
        "id:ID,:LABEL,n:long,km:double[],ok:boolean,ex:note:string,none,x:double\n"
        '007,"Port;Town",4,"0.5;2.0",true,"a\nb","",Infinity\n=b,,,,,,,\n'
    )
    assert (out / "relationships.csv").read_text() == (
        ":START_ID,:END_ID,:TYPE,_id,days:string[]\n007,=b,FERRY,e1,mo\n=b,007,_EDGE,,\n"
    )
    assert command_of(report) == [
        *("cd", str(out), "&&", "neo4j-admin", "database", "import", "full", "neo4j"),
        *("--nodes=nodes.csv", "--relationships=relationships.csv"),
        *("--array-delimiter=;", "--multiline-fields=true"),
    ]
    assert_equal(gf.read(out), document)


@pytest.mark.parametrize(("item", "delimiter"), [("salt;pepper", "|"), (";|^~", "U+001F")])
def test_the_array_delimiter_is_one_that_no_item_has(item, delimiter):
    document = with_data({"notes": [item, "oil"]})
    back, report = trip(document, "neo4j-csv")
    assert_equal(back, document)
    assert f"--array-delimiter={delimiter}" in command_of(report)


def test_the_case_of_a_list_item_with_a_semicolon(tmp_path):
    case = shared("cases", "list_item_contains_array_delimiter.pg.json")
    report = gf.convert(case, tmp_path, to_format="neo4j-csv", strict=True)
    with open(tmp_path / "nodes.csv", newline="") as file:
        (row,) = csv.DictReader(file)
    assert row["notes:string[]"].split("|") == ["salt;pepper", "oil"]
    assert "--array-delimiter=|" in command_of(report)


def test_a_chosen_array_delimiter_must_be_free():
    with pytest.raises(gf.UsageError, match="array-delimiter"):
        trip(with_data({"notes": ["a;b"]}), "neo4j-csv", array_delimiter=";")


def test_options_are_remembered_in_the_folder(tmp_path):
    document = with_data({"=k": "=1+1", "list": ["a", "b"]})
    options = {"delimiter": "tab", "array_delimiter": "/", "guard_formulas": True}
    report = gf.write(document, tmp_path, format="neo4j-csv", **options)
    assert (tmp_path / "nodes.csv").read_text() == "id:ID\t'=k\tlist:string[]\nn0\t'=1+1\ta/b\n"
    assert "--delimiter=U+0009" in command_of(report)
    assert_equal(gf.read(tmp_path), document)


@pytest.mark.parametrize(
    ("records", "code"),
    [
        ([{"k": []}], "value-changed"),
        ([{"k": [""]}], "value-changed"),
        ([{"k": 1}, {"k": "a"}], "value-changed"),
        ([{"size (cm)": 1}], "attribute-renamed"),
        ([{":START_ID": "a"}], "attribute-renamed"),
        ([{"id": "SKU-41"}], "attribute-renamed"),
    ],
)
def test_what_neo4j_cannot_hold_is_reported_or_annotated(records, code):
    document = with_data(*records)
    assert codes(trip(document, "neo4j-csv")[1], "loss") == [code]
    assert_equal(trip(document, "neo4j-csv", lossless=True)[0], document)


def test_header_files_and_id_spaces(tmp_path):
    folder_of(
        tmp_path,
        ports_header="code:ID(Port){label:Port},berths:int,:LABEL\n",
        ports="1,4,Town;Hub\n",
        ships='id:ID(Ship){id-type:long},"sails:byte[]"\n1,2;3\n',
        calls_header=":START_ID(Ship),late:boolean,:END_ID(Port):int,:TYPE\n",
        calls_part1="1,true,1,CALLS\n",
    )
    nodes = [
        Node("Port:1", ["Port", "Town", "Hub"], {"code": "1", "berths": 4}),
        Node("Ship:1", [], {"id": 1, "sails": [2, 3]}),
    ]
    edges = [Edge(link("Ship:1", "Port:1"), ["CALLS"], {"late": True})]
    assert_equal(gf.read(tmp_path, strict=True), Document([Graph(nodes=nodes, edges=edges)]))


def test_one_file_with_an_id_in_two_columns():
    graph = gf.loads(":ID;:ID;tags:string[]\nab;12;x|y\n", array_delimiter="|").graphs[0]
    assert graph.nodes == [Node("ab12", data={"tags": ["x", "y"]})]


def test_a_file_that_a_spreadsheet_has_saved():
    saved = "Ports\r\n\r\nID:ID\tn:INT\r\n007\t4\r\n".encode("utf-16")
    assert gf.loads(saved).graphs[0].nodes == [Node("007", data={"n": 4})]


def test_dates_and_ignored_columns_are_reported(tmp_path):
    folder_of(
        tmp_path, nodes=":ID,at:datetime{timezone:Europe/Oslo},x:IGNORE\na,2024-05-01T10:30,1\n"
    )
    assert gf.read(tmp_path).graphs[0].nodes == [Node("a", data={"at": "2024-05-01T10:30"})]
    converted, ignored = gf.validate(tmp_path).losses
    assert "Europe/Oslo" in converted.message
    assert ignored.code == "column-ignored"


def test_validate_lists_every_fault(tmp_path):
    nodes = ":ID,n:byte,x:float[],ok:boolean\na,128,1;,true\nb,1,1,yes\n,1,1,true\n"
    folder_of(tmp_path, nodes=nodes, rels=":START_ID,:END_ID,:TYPE\na,c,T\n")
    assert [(error.line, error.code) for error in gf.validate(tmp_path).errors] == [
        *[(2, "bad-cell")] * 2,
        (3, "bad-cell"),
        (4, "empty-cell"),
        (2, "undeclared-node"),
    ]
    folder_of(tmp_path, nodes=":ID,n:integer,:TYPE\n", stray="1,2\n")
    assert codes(gf.validate(tmp_path)) == ["bad-header", "bad-header", "missing-column"]
    (tmp_path / "graphferry.json").write_text('{"array-delimiter": ""}')
    assert codes(gf.validate(tmp_path)) == ["bad-layout"]
