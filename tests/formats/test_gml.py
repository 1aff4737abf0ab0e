import math
from itertools import pairwise

import igraph
import networkx as nx
import pytest

import graphferry as gf
from graphferry import Document, Edge, Graph, Node, Text
from graphferry.model import link
from tests.support.meaning import assert_equal
from tests.support.shared import shared_files
from tests.support.trips import codes, trip

HARBOUR = Document(
    [
        Graph(
            nodes=[
                Node("Kraków", data={"berths": 4, "note": 'R&D "east"'}, label=[Text("Port")]),
                Node(
                    "jetty", data={"depths": [1.5, 1e22], "one": [7], "box": {"x": 1, "y": [2, 3]}}
                ),
            ],
            edges=[Edge(link("Kraków", "jetty"), data={"weight": w}) for w in (0.1 + 0.2, 2)],
        )
    ]
)


def test_networkx_opens_ours_with_names_values_and_parallel_edges(tmp_path):
    assert not gf.write(HARBOUR, tmp_path / "g.gml").losses
    graph = nx.read_gml(tmp_path / "g.gml")
    assert graph.nodes["Kraków"] == {"berths": 4, "note": 'R&D "east"', "displayLabel": "Port"}
    assert graph.nodes["jetty"] == HARBOUR.graphs[0].nodes[1].data
    assert [weight for *_, weight in graph.edges(data="weight")] == [0.1 + 0.2, 2]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_igraph_opens_ours(tmp_path):
    gf.write(HARBOUR, tmp_path / "g.gml", ascii=False)
    graph = igraph.Graph.Read_GML(str(tmp_path / "g.gml"))
    assert graph.is_directed()
    assert graph.vs["label"] == ["Kraków", "jetty"]
    assert graph.vs[0]["note"] == 'R&D "east"'
    assert graph.es["weight"] == [0.1 + 0.2, 2]


def test_we_read_what_networkx_writes(tmp_path):
    graph = nx.MultiGraph(title="東京")
    graph.add_node("a b", none=[], one=["x"], far=math.inf, nested={"k": [1, 2]})
    graph.add_edges_from([("a b", "c"), ("c", "a b", {"w": 1e-9})])
    nx.write_gml(graph, tmp_path / "g.gml")
    data = {"none": [], "one": ["x"], "far": math.inf, "nested": {"k": [1, 2]}}
    edges = [Edge(link("a b", "c", False), data=own) for own in ({}, {"w": 1e-9})]
    expected = Graph(nodes=[Node("a b", data=data)], edges=edges, data={"title": "東京"})
    assert_equal(gf.read(tmp_path / "g.gml"), Document([expected]))


def test_we_read_what_igraph_writes(tmp_path):
    graph = igraph.Graph([(0, 1), (1, 2)], directed=True, vertex_attrs={"size": [1, 2.5, 3]})
    graph.write_gml(str(tmp_path / "g.gml"))
    (ours,) = gf.read(tmp_path / "g.gml").graphs
    assert {node.id: node.data["size"] for node in ours.nodes} == {"0": 1, "1": 2.5, "2": 3}
    assert [edge.endpoints for edge in ours.edges] == [link("0", "1"), link("1", "2")]


def test_numbers_name_the_nodes_when_labels_do_not_and_are_written_back():
    text = 'graph [ node [ id 7 label "Caf&eacute; &#x263A;" ] node [ id 9 label "x" ] ]'
    document = gf.loads(text)
    assert document.graphs[0].nodes[0] == Node("7", label=[Text("Café ☺")])
    assert 'id 7\n    label "Caf&#233; &#9786;"' in gf.dumps(document, format="gml")
    assert gf.loads(text, node_ids="label").graphs[0].nodes[0] == Node("Café ☺")


def test_booleans_become_numbers_with_a_loss():
    back, report = trip(Document([Graph(nodes=[Node("a", data={"open": True})])]), "gml")
    assert codes(report) == ["value-changed"]
    assert back.graphs[0].nodes[0].data == {"open": 1}


@pytest.mark.parametrize(
    ("text", "code", "line", "column"),
    [
        ("graph [\n node [ id 1", "gml-syntax", 2, 2),
        ('graph [\n label "open', "gml-syntax", 2, 8),
        ("graph [\n node [ id ] ]", "gml-syntax", 2, 12),
        ("graph [ ]\n]", "gml-syntax", 2, 1),
        ("graph [\n\n  edge [ source 1 ] ]", "missing-field", 3, 3),
        ('Creator "x"', "missing-graph", 1, 1),
        ("graph [" + " a [" * 600, "limit-exceeded", 1, 2001),
    ],
)
def test_bad_input_names_its_place(text, code, line, column):
    with pytest.raises(gf.InvalidInputError) as caught:
        gf.loads(text, format="gml")
    (error,) = caught.value.diagnostics
    assert (error.code, error.line, error.column) == (code, line, column)


@pytest.mark.parametrize("path", shared_files("suites/gephi/**/*.gml"))
def test_gephi_files_read_with_the_right_counts(path):
    words = path.read_text(errors="replace").replace("[", " [ ").split()
    opened = [word for word, following in pairwise(words) if following == "["]
    (graph,) = gf.read(path).graphs
    assert (len(graph.nodes), len(graph.edges)) == (opened.count("node"), opened.count("edge"))


@pytest.mark.parametrize(
    ("written", "meant", "problems"),
    [
        (r"say \"hi\"", 'say "hi"', ["gml-backslash"]),
        (r"5\" \\ \u00e9\n", '5" \\ é\n', ["gml-backslash"]),
        ("C:\\new\\", "C:\\new\\", []),
    ],
)
def test_backslashes_escape_only_where_nothing_else_reads(tmp_path, written, meant, problems):
    (path := tmp_path / "g.gml").write_text(f'graph [ node [ id 1 a "{written}" b "x" ] ]')
    assert gf.read(path).graphs[0].nodes[0].data == {"a": meant, "b": "x"}
    assert codes(gf.convert(path, tmp_path / "out.gml")) == problems
