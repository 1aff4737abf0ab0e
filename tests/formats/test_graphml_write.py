import math
from functools import cache

import igraph
import networkx as nx
import pytest
from hypothesis import given, settings
from lxml import etree

import graphferry as gf
from graphferry import Document, Edge, Endpoint, Graph, Node, Port, Text
from graphferry.model import link
from tests.support.documents import documents
from tests.support.meaning import assert_equal
from tests.support.shared import shared
from tests.support.trips import codes, trip

pytestmark = pytest.mark.filterwarnings("ignore:Attribute target 'graphml':RuntimeWarning")

AWKWARD = {"tags": ["a", 1], "shape": {"w": 2}, "gone": None, "huge": 2**70}


def people():
    nodes = [
        Node("Jon Snow", ["Person"], {"age": 23, "tall": True, "odd": 5} | AWKWARD, [Text("Jon")]),
        Node("<b>", data={"far": -math.inf, "odd": "five", "note": "a\r\n\t& b"}),
    ]
    edges = [Edge(link("Jon Snow", "<b>"), data={"weight": weight}) for weight in (1, 0.5)]
    return Document([Graph("g", nodes, edges, data={"title": "people"})], {"source": "books"})


def everything():
    inner = Graph(nodes=[Node("b"), Node("c")], edges=[Edge(link("b", "c", directed=False))])
    node = Node("a", ports=[Port("p", [Text("P")], {"side": 1})], graphs=[inner])
    hyperedge = Edge([Endpoint("a", "in", "p"), Endpoint("b", "out"), Endpoint("c")], ["joins"])
    return Document(
        [Graph("1", [node], [hyperedge, Edge(link("a", "b"))]), Graph("2", [Node("a")])]
    )


@cache
def schema():
    return etree.XMLSchema(etree.parse(shared("specs/schemas/graphml/graphml.xsd.xml")))


@pytest.mark.parametrize("make", [people, everything])
def test_it_holds_these_with_no_loss(make):
    back, report = trip(make(), "graphml")
    assert not report.diagnostics
    assert_equal(back, make())


def test_networkx_and_igraph_read_the_values(tmp_path):
    gf.write(people(), path := tmp_path / "g.graphml")
    theirs = nx.read_graphml(path)
    assert theirs.nodes["<b>"] == {"far": -math.inf, "odd": "five", "note": "a\r\n\t& b"}
    jon = theirs.nodes["Jon Snow"]
    assert (jon["label"], jon["labels"], jon["age"], jon["tall"]) == ("Jon", ":Person", 23, True)
    assert jon["tags"] == '["a",1]'
    assert [weight for _, _, weight in theirs.edges(data="weight")] == [1, 0.5]
    other = igraph.Graph.Read_GraphML(str(path))
    assert (other.vs["id"], other.es["weight"]) == (["Jon Snow", "<b>"], [1, 0.5])
    assert (other.vs[1]["far"], other.vs["odd"]) == (-math.inf, ["5", "five"])


@pytest.mark.parametrize("text", ["5", " 5", "null", '"q"', "NaN", "1e999", '{"a":1,"a":2}', ""])
def test_text_stays_text_beside_other_values(text):
    document = Document([Graph(nodes=[Node("a", data={"v": text}), Node("b", data={"v": [5]})])])
    assert trip(document, "graphml")[0].graphs[0].nodes == document.graphs[0].nodes


def test_a_lossless_file_survives_an_edit_in_networkx(tmp_path):
    gf.write(people(), path := tmp_path / "g.graphml", lossless=True)
    theirs = nx.read_graphml(path)
    theirs.nodes["Jon Snow"]["age"] = 24
    nx.write_graphml(theirs, path)
    back, expected = gf.read(path), people()
    expected.graphs[0].nodes[0].data["age"] = 24
    assert (back.data, back.graphs[0].nodes) == (expected.data, expected.graphs[0].nodes)


@pytest.mark.parametrize("lossless", [False, True])
def test_flat_output_opens_whole_in_networkx_and_igraph(tmp_path, lossless):
    report = gf.write(everything(), path := tmp_path / "g.graphml", flat=True, lossless=lossless)
    theirs, other = nx.read_graphml(path), igraph.Graph.Read_GraphML(str(path))
    # Four nodes and a hub; two edges, and one for each endpoint of the hub.
    assert (len(theirs), len(theirs.edges)) == (other.vcount(), other.ecount()) == (5, 5)
    assert bool(report.losses) != lossless
    if lossless:
        assert_equal(gf.read(path), everything())


def test_an_edge_into_another_graph_adds_no_node():
    one = Graph(nodes=[Node("a")], edges=[Edge(link("a", "b"))])
    back, report = trip(Document([one, Graph(nodes=[Node("b")])]), "graphml")
    assert [graph.nodes for graph in back.graphs] == [[Node("a")], [Node("b")]]
    assert not report.diagnostics


def test_ids_are_renamed_only_on_request():
    back, report = trip(people(), "graphml", ids="nmtoken")
    assert [node.id for node in back.graphs[0].nodes] == ["Jon_Snow", "_b_"]
    assert codes(report) == ["id-renamed"]


def test_a_control_character_is_a_loss_unless_lossless():
    document = Document([Graph(nodes=[Node("leaflet", data={"text": "a\x0cb"})])])
    (loss,) = trip(document, "graphml")[1].losses
    assert all(word in loss.message for word in ("leaflet", "text", "U+000C"))
    assert_equal(trip(document, "graphml", lossless=True)[0], document)


@settings(max_examples=40)
@given(document=documents())
def test_output_passes_the_schema(document):
    """But for two rules in which the schema is stricter than the primer.

    It wants a nested graph's edges to stay inside that graph, and the names of a node's
    ports to differ from those of the nodes inside it.
    """
    schema().validate(
        etree.fromstring(gf.dumps(document, format="graphml", ids="nmtoken").encode())
    )
    is_nested = any(e.graphs for g in document.graphs for e in (*g.nodes, *g.edges))
    excused = ("_ref'", "port_name_key") if is_nested else ()
    assert not [e for e in schema().error_log if not any(rule in e.message for rule in excused)]


@pytest.mark.parametrize("options", [{"flat": True}, {"yed": True}, {"ids": "nmtoken"}], ids=str)
@settings(max_examples=25)
@given(document=documents())
def test_the_laws_hold_under_each_option(options, document):
    back, report = trip(document, "graphml", **options)
    if not report.losses:
        assert_equal(back, document)
    assert_equal(trip(document, "graphml", lossless=True, **options)[0], document)


@pytest.mark.parametrize(
    "value",
    [
        {"xml": "<a></a>"},
        {"xml": "<unbound:a/>"},
        {"xml": "</data><data key='x'>"},
        {"xml": "only text"},
        {"xml": "<a/>", "xmlSpace": "default"},
        {"xml": "<a>" * 600 + "x" + "</a>" * 600},
        {"xml": 1},
    ],
    ids=lambda value: str(value)[:40],
)
def test_what_only_looks_like_extension_xml_is_written_as_json(value):
    document = Document([Graph(nodes=[Node("a", data={"v": value})])])
    assert '>{"xml":' in gf.dumps(document, format="graphml")
    assert_equal(trip(document, "graphml")[0], document)


@pytest.mark.parametrize(
    "value", [1, {}, {"node": {}}, {"node": {"k": {"id": "x"}}}, {"node": {"k": {'a="" b': "x"}}}]
)
@pytest.mark.parametrize("name", ["keys", "desc", "locator"])
def test_any_value_can_stand_under_our_own_names(name, value):
    data = {f"graphml.{name}": value}
    document = Document([Graph(nodes=[Node("a", data=data)])], data)
    assert_equal(trip(document, "graphml")[0], document)
