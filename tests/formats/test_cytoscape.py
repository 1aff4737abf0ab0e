"""Cytoscape JSON, against networkx and the shapes that Cytoscape.js and Cytoscape write."""

import io
import json

import networkx as nx
import pytest

import graphferry as gf
from graphferry import Document, Edge, Graph, Node
from graphferry.model import link
from tests.support.meaning import assert_equal
from tests.support.trips import codes, trip

NODES = [{"data": {"id": "a"}}, {"data": {"id": 2}}]
EDGES = [{"data": {"id": "e", "source": "a", "target": 2}}]
DESKTOP = {
    "format_version": "1.0",
    "target_cytoscapejs_version": "~2.1",
    "data": {"name": "harbour"},
    "elements": {
        "nodes": [
            {"data": {"id": "dock", "value": 3}, "selected": False},
            {"data": {"id": "b", "parent": "dock", "value": 3}, "position": {"x": 1.5, "y": -2}},
        ],
        "edges": [{"data": {"id": "e", "source": "b", "target": "b"}, "classes": "thin red"}],
    },
}


def read(content, **options):
    return gf.loads(json.dumps(content), **options)


def written(document, **options):
    return json.loads(gf.dumps(document, format="cytoscape", **options))


def validated(content):
    return gf.validate(io.BytesIO(json.dumps(content).encode()), format="cytoscape")


@pytest.mark.parametrize(
    "content",
    [
        {"elements": {"nodes": NODES, "edges": EDGES}},
        {"elements": {"edges": EDGES, "nodes": NODES}},
        {"elements": EDGES + NODES},
        {"elements": [n | {"group": "nodes"} for n in NODES] + [EDGES[0] | {"group": "edges"}]},
        {"nodes": NODES, "edges": EDGES},
        NODES + EDGES,
    ],
)
def test_every_shape_is_told_and_read(content):
    (graph,) = read(content).graphs
    assert (graph.nodes, graph.edges) == ([Node("a"), Node("2")], [Edge(link("a", "2"), id="e")])
    assert not list(validated(content))


def test_parents_positions_and_other_fields_are_read():
    (graph,) = read(DESKTOP).graphs
    inner = Graph(nodes=[Node("b", [], {"value": 3, "x": 1.5, "y": -2})])
    assert graph.nodes == [
        Node("dock", [], {"value": 3, "cytoscape.selected": False}, graphs=[inner])
    ]
    assert graph.edges[0].data == {"cytoscape.classes": "thin red"}


def test_a_cytoscape_file_comes_back_as_it_was():
    assert written(read(DESKTOP), strict=True) == DESKTOP | {"directed": True}


def test_positions_come_back_through_another_format():
    elements = written(trip(read(DESKTOP), "node-link", lossless=True)[0])["elements"]
    assert [node.get("position") for node in elements["nodes"]] == [None, {"x": 1.5, "y": -2}]


@pytest.mark.parametrize(
    "data",
    [
        {"x": "left", "cytoscape.position": {"x": 1, "y": 2}},
        {"x": 5, "y": 5, "cytoscape.position": {"x": 1, "y": 2}},
        {"x": 1, "y": 2, "cytoscape.position": {"x": 1, "y": 2}},
        {"cytoscape.position": {"x": 1, "y": 2}},
        {"cytoscape.position": {"x": 1, "y": 2, "z": 3}},
        {"x": True, "y": 2, "cytoscape.data": 1, "cytoscape.group": "edges"},
    ],
)
def test_attributes_that_look_like_fields_read_back(data):
    document = Document([Graph(None, [Node("a", [], data)], [Edge(link("a", "a"), [], data)])])
    back, report = trip(document, "cytoscape")
    assert not report.losses
    assert_equal(back, document)


def test_a_field_hidden_by_data_is_a_loss():
    report = validated([{"data": {"id": "a", "cytoscape.locked": 1}, "locked": True}])
    assert codes(report, "loss") == ["field-dropped"]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("sort_keys", [False, True])
def test_we_read_what_networkx_writes(kind, sort_keys):
    original = kind([(1, 2, {"w": 1}), (1, 2, {"w": 2}), (2, "x", {"w": 3})], title="t")
    document = gf.loads(json.dumps(nx.cytoscape_data(original), sort_keys=sort_keys), strict=True)
    (graph,) = document.graphs
    assert graph.nodes == [
        Node("1", [], {"name": "1"}),
        Node("2", [], {"name": "2"}),
        Node("x", [], {"name": "x"}),
    ]
    assert (graph.data, graph.directed) == ({"title": "t"}, original.is_directed())
    back = nx.cytoscape_graph(written(document, strict=True))
    assert type(back) is kind and len(back) == 3
    assert [w for *_, w in back.edges(data="w")] == [w for *_, w in original.edges(data="w")]


def test_networkx_edges_find_a_node_with_an_id_attribute():
    original = nx.DiGraph([("bolt", "nut")])
    original.nodes["bolt"]["id"] = "SKU-41"
    content = json.loads(json.dumps(nx.cytoscape_data(original), sort_keys=True))
    (graph,) = read(content).graphs
    assert graph.edges == [Edge(link("SKU-41", "nut"))]
    assert graph.nodes[0].data["value"] == "bolt"


@pytest.mark.parametrize("keys", [("", ""), ("key:1", "key:1"), ("key:_0", "key:_1")])
def test_networkx_keeps_parallel_edges_and_nodes_of_equal_value(keys):
    text = "a value:1 x:1 y:2\nb value:1\na -> b w:1 {}\na -> b w:2 {}".format(*keys)
    document = gf.loads(text, format="pg")
    graph = nx.cytoscape_graph(written(document))
    assert list(graph.edges(data="w")) == [("a", "b", 1), ("a", "b", 2)]
    assert graph.nodes["a"] == {"id": "a", "value": "a", "value_": 1, "x": 1, "y": 2}
    assert_equal(trip(document, "cytoscape", lossless=True)[0], document)
    back, report = trip(document, "cytoscape", networkx=False)
    assert not report.losses
    assert_equal(back, document)


def test_nodes_and_edges_share_one_id_space():
    back, report = trip(gf.loads("a: a -> b", format="pg"), "cytoscape")
    assert (back.graphs[0].edges[0].id, codes(report)) == ("a_2", ["id-renamed"])
    clash = [{"data": {"id": "a"}}, {"data": {"id": "a", "source": "a", "target": "a"}}]
    assert (
        codes(validated(clash), "error") == codes(validated(clash[::-1]), "error") == ["shared-id"]
    )


def test_a_node_without_an_id_is_blank():
    nodes = read([{"data": {"w": 1}}, {}], format="cytoscape").graphs[0].nodes
    assert nodes == [Node("_:node1", [], {"w": 1}), Node("_:node2")]


def test_every_fault_is_listed():
    elements = {
        "nodes": [{"data": []}, {"data": {"id": ""}}, {"group": "faces"}, 1, {"data": {"id": "a"}}],
        "edges": [{"data": {"source": "a"}}, {"data": {"source": "a", "target": "z"}}],
        "faces": [],
    }
    assert sorted((d.pointer, d.code) for d in validated({"elements": elements}).errors) == [
        ("/elements/edges/0/data", "missing-field"),
        ("/elements/edges/1", "undeclared-node"),
        ("/elements/faces", "unknown-field"),
        ("/elements/nodes/0/data", "wrong-type"),
        ("/elements/nodes/1/data/id", "wrong-type"),
        ("/elements/nodes/2/group", "wrong-type"),
        ("/elements/nodes/3", "wrong-type"),
    ]
    assert codes(validated({})) == ["missing-field"]
