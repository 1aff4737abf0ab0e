"""Equality as the laws define it, written plainly and apart from the product's own."""

import math
from difflib import unified_diff
from fractions import Fraction
from pprint import pformat


def meaning(document):
    """A value that is the same exactly for equal documents with the same blank node names."""
    prefixes = document.prefixes

    def name(text):
        if text is None:
            return None
        prefix, colon, rest = text.partition(":")
        if not colon:
            return prefixes.get("@vocab", "") + text
        if prefix in prefixes and prefix not in ("_", "@vocab") and not rest.startswith("//"):
            return prefixes[prefix] + rest
        return text

    def data(record):
        return _bag((name(key), _value(value)) for key, value in record.items())

    def label(texts):
        return _bag((text.value, text.language) for text in texts)

    def port(p):
        return {
            "id": p.id,
            "label": label(p.label),
            "data": data(p.data),
            "ports": _bag(map(port, p.ports)),
        }

    def common(element):
        parts = {
            "id": name(element.id),
            "label": label(element.label),
            "types": sorted({name(t) for t in element.types}),
            "data": data(element.data),
            "graphs": _bag(map(graph, element.graphs)),
        }
        return {key: part for key, part in parts.items() if part not in (None, [])}

    def node(n):
        return common(n) | ({"ports": _bag(map(port, n.ports))} if n.ports else {})

    def edge(e):
        ends = (
            (name(p.node), p.direction, p.port, name(p.type), data(p.data)) for p in e.endpoints
        )
        return common(e) | {"endpoints": _bag(ends)}

    def graph(g, implied=()):
        nodes = [*map(node, g.nodes), *({"id": i} for i in implied)]
        parts = {"nodes": _bag(nodes), "edges": _bag(map(edge, g.edges))}
        return common(g) | {key: part for key, part in parts.items() if part}

    def top_level(g):
        graphs = list(_graphs_under(g))
        declared = {name(n.id) for inner in graphs for n in inner.nodes}
        named = {name(p.node) for inner in graphs for e in inner.edges for p in e.endpoints}
        return graph(g, named - declared)

    graphs = _bag(map(top_level, document.graphs))
    return {"data": data(document.data), "graphs": [] if graphs == [{}] else graphs}


def assert_equal(actual, expected):
    one, other = meaning(actual), meaning(expected)
    if one != other:
        lines = [pformat(side, width=140).splitlines() for side in (other, one)]
        raise AssertionError("\n".join(unified_diff(*lines, "expected", "got", lineterm="", n=1)))


def _graphs_under(graph):
    yield graph
    for holder in (graph, *graph.nodes, *graph.edges):
        for inner in holder.graphs:
            yield from _graphs_under(inner)


def _bag(items):
    return sorted(items, key=repr)


def _value(value):
    if isinstance(value, bool):
        return "boolean", value
    if isinstance(value, float) and not math.isfinite(value):
        return "number", repr(value)
    if isinstance(value, int | float):
        return "number", str(Fraction(value))
    if isinstance(value, list):
        return "list", [_value(item) for item in value]
    if isinstance(value, dict):
        return "object", _bag((key, _value(item)) for key, item in value.items())
    return value
