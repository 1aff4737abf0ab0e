"""What the peers run, and the checks that outputs agree: `scripts.py NAME ARGUMENT...`.

Each job imports only what it needs, since its start-up is part of what is timed.
"""

import json
import sys
from importlib import import_module
from pathlib import Path
from typing import Any


def networkx_to_node_link(source: str, target: str) -> None:
    import networkx

    Path(target).write_text(json.dumps(networkx.node_link_data(networkx.read_graphml(source))))


def networkx_to_graphml(source: str, target: str) -> None:
    import networkx

    networkx.write_graphml(networkx.node_link_graph(json.loads(Path(source).read_bytes())), target)


def igraph_to_graphml(source: str, target: str) -> None:
    import igraph

    igraph.Graph.Read_GraphML(source).write_graphml(target)


def json_load(source: str) -> None:
    with open(source, encoding="utf-8") as file:
        assert json.load(file)


def graphferry_read(source: str) -> None:
    import graphferry

    assert graphferry.read(source).graphs


def pyoxigraph_to_nquads(source: str, target: str) -> None:
    import pyoxigraph

    pyoxigraph.serialize(pyoxigraph.parse(path=source), target, pyoxigraph.RdfFormat.N_QUADS)


def json_ld(module: str, operation: str, source: str, target: str) -> None:
    """The same calls on `pyld.jsonld` or `graphferry.jsonld`."""
    processor, document = import_module(module), json.loads(Path(source).read_bytes())
    context, n_quads = document["@context"], {"format": "application/n-quads"}
    frame = {"@context": context, "@type": document["@graph"][0]["@type"], "@embed": "@never"}
    arguments: dict[str, list[Any]] = {
        "expand": [],
        "compact": [context],
        "flatten": [context],
        "frame": [frame],
        "normalize": [n_quads | {"algorithm": "URDNA2015"}],
        "to_rdf": [n_quads],
    }
    result = getattr(processor, operation)(document, *arguments[operation])
    Path(target).write_text(result if isinstance(result, str) else json.dumps(result), "utf-8")


def same_graph(one: str, other: str) -> None:
    """Peers rename ids and add attributes of their own, so the values and links are compared."""
    import graphferry

    def facts(path: str) -> tuple[list[str], list[str]]:
        (graph,) = graphferry.read(path).graphs
        node_keys, edge_keys = (
            ("name", "age", "score", "town", "active", "text"),
            ("since", "weight"),
        )

        def values(data: dict[str, Any], keys: tuple[str, ...]) -> str:
            found = (data.get(key) for key in keys)
            return repr([float(v) if type(v) is int else v for v in found])

        names = {node.id: node.data["name"] for node in graph.nodes}
        edges = (
            values(edge.data, edge_keys) + repr([names[end.node] for end in edge.endpoints])
            for edge in graph.edges
        )
        return sorted(values(node.data, node_keys) for node in graph.nodes), sorted(edges)

    assert facts(one) == facts(other), "the graphs differ"


def same_json(one: str, other: str) -> None:
    def unordered(value: Any) -> Any:
        if isinstance(value, list):
            return sorted(map(unordered, value), key=repr)
        return (
            sorted((k, unordered(v)) for k, v in value.items())
            if isinstance(value, dict)
            else value
        )

    first, second = (unordered(json.loads(Path(path).read_bytes())) for path in (one, other))
    assert first == second, "the documents differ"


def same_quads(one: str, other: str) -> None:
    """Doubles are compared to 15 digits, since processors spell them differently."""
    import pyoxigraph

    def quads(path: str) -> set[object]:
        found: set[object] = set()
        for subject, predicate, thing, _ in pyoxigraph.parse(
            path=path, format=pyoxigraph.RdfFormat.N_QUADS
        ):
            is_double = str(thing).endswith("#double>") and isinstance(thing, pyoxigraph.Literal)
            found.add((subject, predicate, f"{float(thing.value):.14e}" if is_double else thing))
        return found

    assert quads(one) == quads(other), "the quads differ"


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
