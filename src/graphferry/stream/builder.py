"""What readers fill. It keeps the model's rules about ids, so no reader has to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Self, TypeAlias, TypeVar

from msgspec.structs import replace

from graphferry.context import Context
from graphferry.diagnostics import NOWHERE, Place
from graphferry.model import Data, Document, Edge, Graph, Holder, Node
from graphferry.names import FreshNames, describe, quote
from graphferry.stream.parts import GraphStream, Stream
from graphferry.stream.repeats import Merge, Repeats
from graphferry.stream.spool import Spool
from graphferry.walk import rebuilt

T = TypeVar("T")
# Gives the place of the element at an index of a batch. It is called only for a report.
Locate: TypeAlias = Callable[[int], Place]

BATCH_SIZE = 2000
_PLACES_KEPT = 1000


def batched(items: Iterable[T], size: int = BATCH_SIZE) -> Iterator[list[T]]:
    rest = iter(items)
    return iter(lambda: list(islice(rest, size)), [])


def _nowhere(_index: int) -> Place:
    return NOWHERE


class GraphBuilder:
    """One top-level graph. Set the fields of `head` at any time; add nodes and edges in any order.

    An element must be complete when it is added, nested graphs and all. Batches
    should be a few thousand elements, or a megabyte of input, at most.
    """

    def __init__(
        self,
        head: Graph,
        spool: Spool | None,
        ctx: Context | None,
        merge: Merge | None,
        must_declare: bool,
    ) -> None:
        self.head = head
        self._graph = GraphStream(head, spool)
        self._spool = spool
        self._ctx = ctx
        self._must_declare = must_declare and ctx is not None
        self._repeats = Repeats(ctx, merge) if ctx else None
        self._edge_ids = FreshNames(self._graph.edge_ids)
        self._first_mentions: dict[str, tuple[str, Place]] = {}
        self._held_nodes: list[tuple[Node, Place]] = []
        self._held_edges: list[tuple[Edge, Place]] = []

    def has_node(self, node_id: str) -> bool:
        """Whether a node was added with this id, at any level."""
        self._flush_nodes()
        return node_id in self._graph.node_ids

    def implied_ids(self) -> list[str]:
        """The ids that endpoints have named so far, and no node has."""
        self._flush_edges()
        self._flush_nodes()
        return [name for name in self._graph.implied if name not in self._graph.node_ids]

    def add_node(self, node: Node, place: Place = NOWHERE) -> None:
        self._held_nodes.append((node, place))
        if len(self._held_nodes) >= BATCH_SIZE:
            self._flush_nodes()

    def add_edge(self, edge: Edge, place: Place = NOWHERE) -> None:
        self._held_edges.append((edge, place))
        if len(self._held_edges) >= BATCH_SIZE:
            self._flush_edges()

    def _flush_nodes(self) -> None:
        if held := self._held_nodes:
            self._held_nodes = []
            self.add_nodes([node for node, _ in held], lambda index: held[index][1])

    def _flush_edges(self) -> None:
        if held := self._held_edges:
            self._held_edges = []
            self.add_edges([edge for edge, _ in held], lambda index: held[index][1])

    def add_nodes(self, nodes: list[Node], locate: Locate = _nowhere) -> None:
        self._flush_nodes()
        declared, ids = self._graph.node_ids, {node.id for node in nodes}
        if (
            len(ids) == len(nodes)
            and declared.isdisjoint(ids)
            and not any([n.graphs for n in nodes])
        ):
            declared.update(ids)
        else:
            admitted = [self._admit_node(node, locate(index)) for index, node in enumerate(nodes)]
            nodes = [node for node in admitted if node is not None]
        self._graph.nodes.append(nodes)

    def add_edges(self, edges: list[Edge], locate: Locate = _nowhere) -> None:
        self._flush_nodes()
        self._flush_edges()
        graph, ids = self._graph, [edge.id for edge in edges if edge.id is not None]
        is_plain = len(set(ids)) == len(ids) and graph.edge_ids.isdisjoint(ids)
        named = [endpoint.node for edge in edges for endpoint in edge.endpoints]
        is_plain = is_plain and not any([edge.graphs for edge in edges])
        if is_plain and graph.node_ids.issuperset(named):
            graph.edge_ids.update(ids)
        elif is_plain and not (self._must_declare and len(self._first_mentions) < _PLACES_KEPT):
            graph.edge_ids.update(ids)
            graph.implied.update(dict.fromkeys([n for n in named if n not in graph.node_ids]))
        else:
            edges = [self._admit_edge(edge, locate(index)) for index, edge in enumerate(edges)]
        graph.edges.append(edges)

    def _admit_node(self, node: Node, place: Place) -> Node | None:
        """The node with its contents checked, or None if it repeats an earlier one."""
        is_repeat = node.id in self._graph.node_ids
        self._graph.node_ids.add(node.id)
        if node.graphs:
            node = replace(node, graphs=self._admit_graphs(node.graphs, place))
        if is_repeat and self._repeats:
            self._repeats.add(node, place)
            return None
        return node

    def _admit_edge(self, edge: Edge, place: Place) -> Edge:
        if edge.id is not None and (free := self._edge_ids.claim(edge.id)) != edge.id and self._ctx:
            message = f"the edge id {quote(edge.id)} is repeated; this one is read as {quote(free)}"
            self._ctx.repair("duplicate-edge-id", message, place)
            edge = replace(edge, id=free)
        for endpoint in edge.endpoints:
            if endpoint.node not in self._graph.node_ids:
                self._graph.implied[endpoint.node] = None
                if self._must_declare and len(self._first_mentions) < _PLACES_KEPT:
                    self._first_mentions.setdefault(endpoint.node, (describe(edge), place))
        return replace(edge, graphs=self._admit_graphs(edge.graphs, place)) if edge.graphs else edge

    def _admit_graphs(self, graphs: list[Graph], place: Place) -> list[Graph]:
        admitted = []
        for graph in graphs:
            nodes = [n for node in graph.nodes if (n := self._admit_node(node, place)) is not None]
            edges = [self._admit_edge(edge, place) for edge in graph.edges]
            inner = self._admit_graphs(graph.graphs, place)
            admitted.append(replace(graph, nodes=nodes, edges=edges, graphs=inner))
        return admitted

    def _finish(self) -> GraphStream:
        self._flush_nodes()
        self._flush_edges()
        graph = self._graph
        graph.head = replace(self.head, graphs=self._admit_graphs(self.head.graphs, NOWHERE))
        graph.implied = {name: None for name in graph.implied if name not in graph.node_ids}
        if self._repeats:
            graph = self._repeats.merged_into(graph, self._spool)
        return graph

    def _report_undeclared(self, names: Iterable[str]) -> None:
        if self._ctx and self._must_declare:
            for name in names:
                edge, place = self._first_mentions.get(name, ("an edge", NOWHERE))
                message = f"{edge} names the node {quote(name)}, which is not declared"
                self._ctx.repair("undeclared-node", message, place)


class Builder:
    """A document being read. `data`, `prefixes`, `hints` and `note` can be set at any time."""

    def __init__(self, ctx: Context | None, spool: Spool | None = None) -> None:
        """With no spool, all stays in memory. With no context, ids are trusted, for rebuilding."""
        self.data: Data = {}
        self.prefixes: dict[str, str] = {}
        self.hints: Data = {}
        self.note: str | None = None
        self._ctx = ctx
        self._spool = spool
        self._graphs: list[GraphBuilder] = []

    @classmethod
    def like(cls, stream: Stream) -> Self:
        """A builder with all that `stream` has but its graphs."""
        builder = cls(None, stream.spool and Spool(stream.spool.allowance))
        builder.data, builder.prefixes = stream.data, stream.prefixes
        builder.hints, builder.note = stream.hints, stream.note
        return builder

    def graph(
        self, head: Graph | None = None, *, merge: Merge | None = None, must_declare: bool = False
    ) -> GraphBuilder:
        """Start a top-level graph.

        A repeated node id is reported as a repair and merged, unless the format
        allows it and says how to `merge`. With `must_declare`, so is an
        endpoint whose node never comes, in any graph.
        """
        head = Graph() if head is None else head
        self._graphs.append(GraphBuilder(head, self._spool, self._ctx, merge, must_declare))
        return self._graphs[-1]

    def add_document(self, document: Document) -> None:
        """Add a whole document, for a reader that has to hold it all anyway."""
        self.data, self.prefixes, self.hints = document.data, document.prefixes, document.hints
        for graph in document.graphs:
            builder = self.graph(replace(graph, nodes=[], edges=[]))
            for nodes in batched(graph.nodes):
                builder.add_nodes(nodes)
            for edges in batched(graph.edges):
                builder.add_edges(edges)

    def add_changed(self, graph: GraphStream, change: Callable[[Holder], Holder]) -> GraphBuilder:
        """Add a copy of `graph` with `change` applied to it and to every element in it."""
        builder = self.graph(rebuilt(graph.head, change))
        for nodes in graph.nodes:
            builder.add_nodes([rebuilt(node, change) for node in nodes])
        for edges in graph.edges:
            builder.add_edges([rebuilt(edge, change) for edge in edges])
        return builder

    def finish(self) -> Stream:
        stream = Stream(self._spool)
        stream.graphs = [graph._finish() for graph in self._graphs]
        if any(builder._must_declare for builder in self._graphs):
            nowhere = stream.undeclared_ids()
            for builder, graph in zip(self._graphs, stream.graphs, strict=True):
                builder._report_undeclared(name for name in graph.implied if name in nowhere)
        stream.data, stream.prefixes = self.data, self.prefixes
        stream.hints, stream.note = self.hints, self.note
        return stream


def changed(stream: Stream, change: Callable[[Holder], Holder]) -> Stream:
    """A copy of the stream with `change` applied to every graph, node and edge."""
    builder = Builder.like(stream)
    for graph in stream.graphs:
        builder.add_changed(graph, change)
    return builder.finish()
