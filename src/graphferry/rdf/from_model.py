"""A stream as an RDF dataset. The stream has been fitted to `rdf.holding.capabilities_for`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, count

from graphferry.capabilities import ANNOTATION
from graphferry.context import Context
from graphferry.model import Edge, Node
from graphferry.rdf import statements
from graphferry.rdf import vocabulary as v
from graphferry.rdf.literals import literals_of
from graphferry.rdf.options import LABEL_PREDICATE
from graphferry.rdf.statements import Link
from graphferry.rdf.terms import RDF_LANG_STRING, XSD_STRING, Literal, Quad, Resource
from graphferry.rdf.to_model import from_quads
from graphferry.stream import GraphStream, Stream


def to_quads(stream: Stream, ctx: Context) -> list[Quad]:
    """The distinct quads of a stream, with those of one graph, and of one subject, together."""
    taken = set(stream.ids())
    blank_names = (name for number in count(1) if (name := f"_:e{number}") not in taken)
    quads: list[Quad] = []
    for graph in stream.graphs:
        own = _GraphWriter(graph, blank_names, ctx).quads()
        if not own and (graph.head.id is not None or len(stream.graphs) > 1):
            own = [(*v.EMPTY_GRAPH, graph.head.id)]
        quads += own
    _check_marks(stream, quads, ctx)
    return quads


class _GraphWriter:
    def __init__(self, graph: GraphStream, blank_names: Iterator[Resource], ctx: Context) -> None:
        self._graph, self._name = graph, graph.head.id
        self._blank_names, self._ctx = blank_names, ctx
        self._label_predicate = ctx.option(LABEL_PREDICATE)

    def quads(self) -> list[Quad]:
        edges = list(self._graph.edges.elements())
        asserted = [statements.asserted(edge, self._ctx) for edge in edges]
        assertions = Counter(chain.from_iterable(asserted))
        outgoing: dict[Resource, list[Quad]] = {}
        for subject, predicate, target in assertions:
            outgoing.setdefault(subject, []).append((subject, predicate, target, self._name))
        linked = {end.node for edge in edges for end in edge.endpoints}

        quads: list[Quad] = []
        for node in self._graph.nodes.elements():
            if not (node.types or node.data or node.label or node.id in linked):
                quads.append((node.id, v.TYPE, v.NODE, self._name))
            quads += self._node(node, assertions)
            quads += outgoing.pop(node.id, ())
        quads += chain.from_iterable(outgoing.values())
        for edge, own in zip(edges, asserted, strict=True):
            if not statements.is_only_a_triple(edge) or assertions[own[0]] > 1:
                quads += self._description(edge)
        return quads

    def _node(self, node: Node, assertions: Counter[Link]) -> list[Quad]:
        subject = node.id
        quads: list[Quad] = [
            (subject, v.ALSO_TYPE if (subject, v.TYPE, t) in assertions else v.TYPE, t, self._name)
            for t in node.types
        ]
        return quads + self._details(subject, node)

    def _description(self, edge: Edge) -> list[Quad]:
        subject = next(self._blank_names) if edge.id is None else edge.id
        listed = [] if statements.is_ordinary(edge) else edge.endpoints
        links = statements.description(edge, subject, [next(self._blank_names) for _ in listed])
        quads: list[Quad] = [(s, p, o, self._name) for s, p, o in links if s == subject]
        quads += self._details(subject, edge)
        if listed:
            quads += [(s, p, o, self._name) for s, p, o in links if s != subject]
        return quads

    def _details(self, subject: Resource, element: Node | Edge) -> list[Quad]:
        name = self._name
        quads: list[Quad] = [
            (subject, v.ANNOTATION if key == ANNOTATION else key, literal, name)
            for key, value in element.data.items()
            for literal in literals_of(value)
        ]
        for text in element.label:
            datatype = XSD_STRING if text.language is None else RDF_LANG_STRING
            literal = Literal(text.value, datatype, text.language)
            quads.append((subject, self._label_predicate, literal, name))
        return quads


def _check_marks(stream: Stream, quads: Iterable[Quad], ctx: Context) -> None:
    """Report nodes that use the mapping's own classes so well that they read back as marks."""
    census = stream.survey["node"].types
    if not (written := sum(census[mark] for mark in v.MARKS)):
        return
    graphs = from_quads(quads, {}, ctx).graphs
    read = sum(name in v.MARKS for graph in graphs for node in graph.nodes for name in node.types)
    if read < written:
        message = f"a node with a type under {v.OWN} will read back as what that type marks"
        ctx.loss("reserved-vocabulary", message, count=written - read)
