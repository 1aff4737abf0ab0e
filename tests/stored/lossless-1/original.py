"""The document in every file of this folder. It needs every key of annotation version 1."""

from graphferry import Document, Edge, Endpoint, Graph, Node, Port, Text

_VALUES = {
    "one": [1],
    "none": None,
    "box": {"deep": [[], 2**70, 'a "b" \\ 100%']},
    "far": float("-inf"),
    "page": "form\ffeed",
    "id": "taken",
    "parent": "mine",
    "_graphferry": "gf1:mine",
}
_INNER = Graph("inner", [Node("b", data={"label": "an attribute"})], [Edge([Endpoint("b")] * 2)])
_A = Node(
    "a",
    ["ex:Place", "Quay"],
    _VALUES,
    [Text("Harbour", "en"), Text("Hafen", "de")],
    [Port("north", [Text("N")], {"depth": 3.0}, [Port("berth")])],
    [_INNER],
)
_EDGES = [
    Edge([Endpoint("a", "in", "north"), Endpoint("", "out", None, "to")], ["x", "y"], id="a"),
    Edge([Endpoint("a", "in"), Endpoint("b", "out", data={"n": 1}), Endpoint("c")], id="hyper"),
]
DOCUMENT = Document(
    [Graph("first", [_A, Node("")], _EDGES, ["Map"]), Graph(None, [Node("a"), Node("\ud800")])],
    {"source": "survey"},
    {"ex": "https://example.org/"},
)
