"""CSV as we write it, checked with Python's csv and pandas."""

import csv
import gzip
import io

import pandas
import pytest
from hypothesis import given

import graphferry as gf
from graphferry import Document, Edge, Graph, Node, Text
from graphferry.model import link
from tests.support.documents import documents
from tests.support.meaning import assert_equal
from tests.support.trips import codes, trip

FORMULAS = ["=1+1", "+x", "-2+3", "@SUM(A1)", "\t=x", "\r=x", " =x", "＝1", "'=x", "''-x"]


def graph_of(nodes=(), edges=()):
    return Document([Graph(nodes=list(nodes), edges=list(edges))])


def edges_with(key, values):
    return graph_of(edges=[Edge(link("a", "b"), data={key: value}) for value in values])


def rows_of(text, **dialect):
    return list(csv.reader(io.StringIO(text, newline=""), strict=True, **dialect))


PORTS = graph_of(
    [
        Node("007", ["Port"], {"berths": 4, "depth": 9.5, "open": True}, [Text("Tromsø, north")]),
        Node("7", [], {"berths": 2, "motto": 'say "hi"\nagain'}),
    ],
    [Edge(link("007", "7"), [], {"weight": 1.5}, "e1"), Edge(link("7", "7", False), ["loop"])],
)


@given(document=documents())
def test_an_edge_list_with_no_reported_loss_reads_back_equal(document):
    for _ in range(2):  # the second trip starts from what an edge list can hold
        output = io.BytesIO()
        report = gf.write(document, output, format="csv")
        back = gf.loads(output.getvalue(), format="csv", strict=True)
        if not report.losses:
            assert_equal(back, document)
        document = back


@given(document=documents())
def test_a_lossless_edge_list_is_a_table_that_reads_back_equal(document):
    text = gf.dumps(document, format="csv", lossless=True, strict=True)
    assert gf.validate(io.BytesIO(text.encode())).ok
    assert_equal(gf.loads(text), document)
    assert len({len(row) for row in rows_of(text)}) == 1


def test_a_folder_opens_in_pandas(tmp_path):
    assert not gf.write(PORTS, tmp_path / "out", format="csv").diagnostics
    nodes = pandas.read_csv(tmp_path / "out/nodes.csv", dtype={"id": str})
    assert list(nodes.columns) == ["id", "label", "labels", "berths", "depth", "open", "motto"]
    assert nodes["id"].tolist() == ["007", "7"]
    assert nodes["berths"].tolist() == [4, 2]
    assert nodes["label"][0] == "Tromsø, north"
    assert nodes["motto"][1] == 'say "hi"\nagain'
    assert (tmp_path / "out/edges.csv").read_text() == (
        "source,target,type,id,labels,weight\n007,7,Directed,e1,,1.5\n7,7,Undirected,,:loop,\n"
    )
    assert_equal(gf.read(tmp_path / "out"), PORTS)


def test_the_target_decides_between_an_edge_list_and_a_folder(tmp_path):
    report = gf.write(PORTS, tmp_path / "a.TSV")
    assert codes(report) == ["node-details-dropped"]
    assert rows_of((tmp_path / "a.TSV").read_text(), delimiter="\t")[1][:2] == ["007", "7"]
    gf.write(PORTS, tmp_path / "b.csv.gz")
    assert gzip.decompress((tmp_path / "b.csv.gz").read_bytes()).startswith(b"source,target,")
    gf.write(Document(), f"{tmp_path}/c.csv/", format="csv")
    assert sorted(p.name for p in (tmp_path / "c.csv").iterdir()) == ["edges.csv", "nodes.csv"]


@pytest.mark.parametrize(
    ("key", "values", "header"),
    [
        ("n", [1, 1.0, -2.5, 1e22, 10**30], "n"),
        ("n", [float("inf"), -float("inf")], "n:number"),
        ("ok", [True, False], "ok"),
        ("note", ["", " x ", "a\r\nb", 'x,"",y', '"', "12"], "note"),
        ("zip", ["007", "123"], "zip"),
        ("zip", ["123", "456"], "zip:string"),
        ("word", ["true", "FALSE"], "word:string"),
        ("pair", ["1,5", "NA"], "pair:string"),
        ("tags", [["a", None], {"b": [1]}, [], "1", 1, True], "tags:json"),
        ("type", ["road"], "type"),
        ("type", ["undirected"], "type:string"),
        ("source", ["survey"], "source:string"),
        ("ID", [5], "ID:number"),
        ("Label", ["x"], "Label:string"),
        ("Weight", [1], "Weight:number"),
        (" padded ", ["x"], " padded :string"),
        ("a:json", ["x"], "a:json:string"),
        ("_graphferry[1](x)", ["x"], "_graphferry[1](x):string"),
    ],
)
def test_values_keep_their_types_and_the_header_says_only_what_it_must(key, values, header):
    text = gf.dumps(edges_with(key, values), format="csv", strict=True)
    assert rows_of(text)[0] == ["source", "target", header]
    assert not gf.validate(io.BytesIO(text.encode())).diagnostics
    assert repr([edge.data for edge in gf.loads(text).graphs[0].edges]) == repr(
        [{key: value} for value in values]
    )


@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_stays_text_wherever_it_stands(formula):
    edge = Edge(link(formula, "-5"), [], {formula: formula, "n": -1.5}, formula, [Text(formula)])
    text = gf.dumps(graph_of(edges=[edge]), format="csv", strict=True)
    header, row = rows_of(text)
    assert header[4].startswith(f"'{formula}")
    assert row == [f"'{formula}", "-5", *[f"'{formula}"] * 3, "-1.5"]
    assert gf.loads(text).graphs[0].edges == [edge]


def test_the_guard_can_be_left_out():
    document = edges_with("phone", ["+47 1", "'=x"])
    text = gf.dumps(document, format="csv", guard_formulas=False)
    assert text == "source,target,phone\na,b,+47 1\na,b,'=x\n"
    assert_equal(gf.loads(text, guard_formulas=False), document)


@pytest.mark.parametrize("delimiter", [";", "tab", "|"])
def test_other_delimiters_are_told_on_reading(delimiter):
    assert_equal(trip(PORTS, "csv", delimiter=delimiter)[0], PORTS)


def test_a_long_note_fits_spreadsheet_cells_and_survives_sorting_and_deleting_rows():
    nodes = [Node(f"n{i}", data={"text": "x" * 1000}) for i in range(200)]
    edges = [Edge(link(f"n{i}", f"n{i + 1}")) for i in range(199)]
    text = gf.dumps(graph_of(nodes, edges), format="csv", lossless=True)
    assert len(pandas.read_csv(io.StringIO(text))) == 199
    header, *rows = rows_of(text)
    assert max(map(len, header)) < 32_767
    edited = io.StringIO()
    csv.writer(edited).writerows([header, *reversed(rows[1:])])
    assert_equal(gf.loads(edited.getvalue()), graph_of(nodes[1:], edges[1:]))


def test_a_null_is_reported():
    assert codes(trip(edges_with("n", [1, None]), "csv")[1]) == ["attribute-dropped"]
