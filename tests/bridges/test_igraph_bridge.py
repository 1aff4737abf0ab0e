import igraph
import numpy as np
import pytest

import graphferry as gf
from tests.support.trips import codes


def test_names_are_ids_and_none_is_absent():
    document = gf.loads("a age:3\nb\ne1: a -> b\na -> b w:0.5", format="pg")
    graph = gf.to_igraph(document, strict=True)
    assert graph.is_directed()
    assert graph.get_edgelist() == [(0, 1), (0, 1)]
    assert graph.vs.find("a")["age"] == 3
    assert (graph.vs["age"], graph.es["id"], graph.es["w"]) == (
        [3, None],
        ["e1", None],
        [None, 0.5],
    )
    assert not gf.diff(gf.from_igraph(graph, strict=True), document)


def test_a_null_and_an_attribute_called_name_are_losses():
    document = gf.Document([gf.Graph(nodes=[gf.Node("a", data={"name": "Gus", "age": None})])])
    with pytest.warns(gf.LossWarning) as caught:
        graph = gf.to_igraph(document)
    assert codes(caught[0].message) == ["attribute-renamed", "attribute-dropped"]
    assert graph.vs[0].attributes() == {"name": "a", "name_": "Gus"}


def test_vertices_without_names_have_their_index():
    graph = igraph.Graph.Famous("Zachary")
    graph.es["weight"] = np.arange(78)
    other = gf.to_networkx(gf.from_igraph(graph, strict=True))
    assert list(other) == list(range(34))
    assert other.size("weight") == sum(range(78))


def test_repeated_names_stay_apart():
    graph = igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "a"]})
    with pytest.warns(gf.LossWarning, match='node "a" is read as "a_2"'):
        document = gf.from_igraph(graph)
    assert [end.node for end in document.graphs[0].edges[0].endpoints] == ["a", "a_2"]


def test_nothing_mutable_is_shared():
    source = igraph.Graph(1, vertex_attrs={"x": [[1]]})
    document = gf.from_igraph(source)
    source.vs[0]["x"].append(2)
    gf.to_igraph(document).vs[0]["x"].append(3)
    assert document.graphs[0].nodes[0].data == {"x": [1]}
