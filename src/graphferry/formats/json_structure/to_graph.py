"""From a valid instance to a graph."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import Any

from msgspec import Struct

from graphferry.context import Context
from graphferry.diagnostics import Place, pointer_to
from graphferry.formats.json_structure import mapping as marks
from graphferry.formats.json_structure.mapping import (
    Mapping,
    Shape,
    Steps,
    edge_types,
    identity_text,
    is_directed,
    rank,
)
from graphferry.jsonstructure.findings import ROOT, Occurrence, Path, pointer_of
from graphferry.jsonstructure.scopes import spelling_of
from graphferry.jsonstructure.types import Record, Relation
from graphferry.jsonstructure.validation import Checked
from graphferry.model import Data, Edge, Graph, Json, Node, link
from graphferry.names import FreshNames, quote
from graphferry.stream import Builder
from graphferry.stream.builder import batched


class Placed(Struct, gc=False):
    """An object that is a node, at `steps` and `key` within its owner or else the document."""

    occurrence: Occurrence
    owner: Placed | None
    steps: Steps
    key: str | int | None
    # Whether its array holds only nodes, in the order that the writer gives them anyway.
    is_in_order: bool = False
    members: Data = {}
    id: str = ""


class Layout:
    """A document taken apart into its nodes, with their ids, and what remains."""

    def __init__(self, checked: Checked) -> None:
        self.mapping = Mapping(checked.model)
        self.nodes: dict[Path, Placed] = {}
        self._occurrences = {one.path: one for one in reversed(checked.findings.occurrences)}
        self._above: set[Path] = set()
        for path in self._occurrences:
            while path and (path := path[0]) not in self._above:
                self._above.add(path)
        self.remainder: Json = {}
        if ROOT in self._occurrences:
            self._place(Placed(self._occurrences[ROOT], None, (), None), checked.document)
        else:
            self.remainder = self._without_nodes(checked.document, ROOT, None, ())
        self.fresh_ids = FreshNames(set())
        self._give_ids()

    def _place(self, node: Placed, value: Json) -> None:
        record, path = node.occurrence.record, node.occurrence.path
        self.nodes[path] = node
        node.members = record.members_of(value)
        if not record.is_tuple and record.relations:
            node.members = {k: v for k, v in value.items() if k not in record.relations}
        if path in self._above:
            indexes = {name: index for index, name in enumerate(record.order)}
            node.members = self._without_nodes(node.members, path, node, (), indexes)

    def _without_nodes(
        self,
        value: Json,
        path: Path,
        owner: Placed | None,
        steps: Steps,
        indexes: dict[Any, int] | None = None,
    ) -> Json:
        """What remains of a value. A member that held only nodes goes with them."""
        if path not in self._above:
            return value
        is_array = isinstance(value, list)
        kept: dict[Any, Json] = {}
        taken = []
        for key, item in enumerate(value) if is_array else value.items():
            at = path, indexes[key] if indexes else key
            if at in self._occurrences:
                taken.append(Placed(self._occurrences[at], owner, steps, key))
                self._place(taken[-1], item)
                continue
            rest = self._without_nodes(item, at, owner, (*steps, str(key)))
            if rest or is_array or at not in self._above:
                kept[key] = rest
        if is_array and not kept and _ascends([_rank_of(node.occurrence) for node in taken]):
            for node in taken:
                node.is_in_order = True
        return list(kept.values()) if is_array else kept

    def _give_ids(self) -> None:
        """Type and identity make an id. Where those are not unique, the place is added."""
        nodes = self.nodes.values()
        for node in nodes:
            record = node.occurrence.record
            node.id = node_id(self.mapping.shape(record), spelling_of(node.occurrence))
        counts = Counter(node.id for node in nodes)
        for node in nodes:
            is_anonymous = node.occurrence.record.identity is None
            if node.key is not None and (is_anonymous or counts[node.id] > 1):
                is_told_by_key = is_anonymous or isinstance(node.key, str)
                within = node.owner.id if node.owner else ""
                node.id += "@" + pointer_to(within, *node.steps, *[node.key] * is_told_by_key)
            node.id = self.fresh_ids.claim(node.id)


def node_id(shape: Shape, spelt: Json) -> str:
    record = shape.record
    assert record is not None
    if record.identity is None:
        return record.name
    if record.identity.names == [shape.id_member]:
        return identity_text(spelt)
    return f"{record.name}:{identity_text(spelt)}"


def _rank_of(occurrence: Occurrence) -> Any:
    return occurrence.record.name, rank(spelling_of(occurrence))


def _ascends(ranks: list[Any]) -> bool:
    return all([one < other for one, other in pairwise(ranks)])


def add_graph(checked: Checked, out: Builder, ctx: Context) -> None:
    reader = _GraphReader(checked, ctx)
    graph = out.graph(reader.head())
    for nodes in batched(map(reader.node, reader.layout.nodes.values())):
        graph.add_nodes(nodes)
    edges = (edge for node in reader.layout.nodes.values() for edge in reader.edges(node))
    for batch in batched(edges):
        graph.add_edges(batch)
    for nodes in batched(reader.external.values()):
        graph.add_nodes(nodes)


class _GraphReader:
    def __init__(self, checked: Checked, ctx: Context) -> None:
        self.layout = Layout(checked)
        self.external: dict[Hashable, Node] = {}
        self._spellings: dict[Hashable, Json] = {}
        self._mapping, self._scopes, self._ctx = self.layout.mapping, checked.scopes, ctx
        self._by_identity: dict[Hashable, Placed | None] = {}
        for node in self.layout.nodes.values():
            key = node.occurrence.record.identity, node.occurrence.key
            self._by_identity[key] = None if key in self._by_identity else node

    def head(self) -> Graph:
        mapping, rest = self._mapping, self.layout.remainder
        graph = Graph(types=list(mapping.graph_types), directed=True)
        if not isinstance(rest, dict):
            graph.data = {} if rest == [] and mapping.root_is_array else {marks.VALUE: rest}
            return graph
        if mapping.is_inferred:
            rest = {name: value for name, value in rest.items() if name != "$schema"}
        graph.id, graph.data = self._data(mapping.root, rest, ROOT)
        return graph

    def _data(self, shape: Shape, members: Data, path: Path) -> tuple[str | None, Data]:
        """The id that the members hold, if the schema says that one does, and the attributes."""
        own_id, data, implied = None, {}, shape.implied
        for name, value in members.items():
            if name == shape.id_member and isinstance(value, str):
                own_id = value
            elif (key := shape.attribute(name)) in data:
                message = f"two members both stand for the attribute {quote(key)}; one is dropped"
                self._ctx.loss(
                    "attribute-dropped", message, Place(pointer=pointer_of((path, name)))
                )
            elif name not in implied or value != implied[name]:
                data[key] = value
        return own_id, data

    def node(self, node: Placed) -> Node:
        occurrence = node.occurrence
        shape, members = self._mapping.shape(occurrence.record), node.members
        for name in shape.relations:
            if occurrence.value.get(name) == [] and not self._mapping.is_inferred:
                members = members | {name: []}
        own_id, data = self._data(shape, members, occurrence.path)
        if own_id not in (None, node.id):
            data[shape.attribute(shape.id_member or "")] = own_id
        return Node(node.id, list(shape.types), data | self._marks(node))

    def _marks(self, node: Placed) -> Data:
        """What the writer could not tell about the place of a node."""
        if node.key is None:
            return {marks.ROOT: True}
        record, found = node.occurrence.record, dict[str, Json]()
        if node.owner is None:
            around, member = self._mapping.root, None
        else:
            around, member = self._mapping.shape(node.owner.occurrence.record), _member_of(node)
        slot = around.slot(record, member)
        if slot is None or slot.steps != node.steps:
            found[marks.IN] = pointer_to("", *node.steps)
            slot = around.slot(record, member, node.steps)
        expected_key = slot.key_for(spelling_of(node.occurrence)) if slot else None
        if isinstance(node.key, str):
            return found if node.key == expected_key else found | {marks.KEY: node.key}
        is_implied = node.is_in_order or self._mapping.is_inferred
        return found if is_implied and expected_key is None else found | {marks.INDEX: node.key}

    def edges(self, node: Placed) -> Iterator[Edge]:
        if node.owner is not None:
            yield Edge(link(node.owner.id, node.id), [_member_of(node)])
        occurrence = node.occurrence
        for name, relation in self._mapping.shape(occurrence.record).relations.items():
            if not (member := occurrence.value.get(name)):
                continue
            references = member if relation.is_multiple else [member]
            edges = [self._edge(node, relation, reference) for reference in references]
            is_implied = len(edges) == 1 or self._mapping.is_inferred
            if not is_implied and not _ascends([rank(one["identity"]) for one in references]):
                for index, edge in enumerate(edges):
                    edge.data[marks.INDEX] = index
            yield from edges

    def _edge(self, source: Placed, relation: Relation, reference: Data) -> Edge:
        target_id, own_spelling = self._target(relation, spelt := reference["identity"])
        edge = Edge(link(source.id, target_id, is_directed(relation)), list(edge_types(relation)))
        if relation.qualifier is not None and "qualifier" in reference:
            if isinstance(qualifier := reference["qualifier"], dict):
                shape = self._mapping.shape(relation.qualifier)
                edge.id, edge.data = self._data(shape, qualifier, source.occurrence.path)
            if not edge.data and edge.id is None:
                edge.data = {marks.QUALIFIER: qualifier}
        if spelt != own_spelling:
            edge.data[marks.IDENTITY] = spelt
        return edge

    def _target(self, relation: Relation, spelt: Json) -> tuple[str, Json]:
        """The id of the node that a reference names, and how that node spells its identity."""
        identity, node = relation.identity, None
        if relation.scope and (occurrence := self._scopes.target(relation, spelt)):
            node = self.layout.nodes.get(occurrence.path)
        key = self._scopes.key_function(identity)
        if node is None:
            node = self._by_identity.get((identity, key(spelt)))
        if node is not None and node.occurrence.record.is_a(relation.target):
            return node.id, spelling_of(node.occurrence)
        if (external := self.external.get(known := (relation.target, key(spelt)))) is None:
            external = self.external[known] = self._external(relation.target, spelt)
            self._spellings[known] = spelt
        return external.id, self._spellings[known]

    def _external(self, record: Record, spelt: Json) -> Node:
        assert record.identity is not None
        shape = self._mapping.shape(record)
        data = {shape.attribute(k): v for k, v in record.identity.members(spelt).items()}
        own_id = self.layout.fresh_ids.claim(node_id(shape, spelt))
        return Node(own_id, list(shape.types), data | {marks.EXTERNAL: True})


def _member_of(node: Placed) -> str:
    """The member of its owner that a node is in, which is the type of the edge between them."""
    return node.steps[0] if node.steps else str(node.key)
