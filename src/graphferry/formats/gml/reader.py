"""From GML's lists to the model."""

from collections import Counter

from graphferry.capabilities import ANNOTATION
from graphferry.context import Context
from graphferry.formats.gml.syntax import Block, Entry, as_data, parse
from graphferry.io.positions import Positions
from graphferry.io.source import Source
from graphferry.model import Data, Edge, Graph, Json, Node, Text, link
from graphferry.names import quote
from graphferry.options import Option, one_of
from graphferry.stream import Builder

NODE_IDS = Option(
    "node-ids", "auto", one_of("auto", "id", "label"), "which GML key names a node", "read"
)
# A key cannot start with "_", and `label` may be taken by the node's name.
ANNOTATION_KEY, DISPLAY_LABEL = ANNOTATION.lstrip("_"), "displayLabel"
NUMBERED_HINT = "gml numbered"


def read(source: Source, out: Builder, ctx: Context) -> None:
    text = source.text()
    positions = Positions(text)
    graphs, others = _split(parse(text, positions, ctx), "graph")
    if not graphs:
        raise ctx.fatal("missing-graph", 'there is no "graph [ ... ]" in it', positions.at(0))
    out.data = as_data(others)
    for graph in graphs:
        _GraphReader(graph.value, out, positions, ctx).read()


def _split(entries: list[Entry], key: str) -> tuple[list[Entry], list[Entry]]:
    """The lists with this key, and everything else."""
    parts: tuple[list[Entry], list[Entry]] = [], []
    for entry in entries:
        parts[entry.key != key or not isinstance(entry.value, Block)].append(entry)
    return parts


def _attributes(entries: list[Entry]) -> Data:
    data = as_data(entries)
    if str(data.get(ANNOTATION_KEY)).startswith("gf"):
        data[ANNOTATION] = data.pop(ANNOTATION_KEY)
    return data


def _take_name(data: Data, key: str) -> str | None:
    return str(data.pop(key)) if isinstance(data.get(key), str | int | float) else None


def _take_label(data: Data, key: str = "label") -> list[Text]:
    return [] if (text := _take_name(data, key)) is None else [Text(text)]


def labels_name_nodes(ids: list[Json], labels: list[Json]) -> bool:
    """Whether the ids only count the nodes and the labels name them, as networkx writes."""
    are_names = all(isinstance(label, str | int | float) for label in labels)
    return are_names and ids == list(range(len(ids))) and len(set(map(str, labels))) == len(labels)


class _GraphReader:
    def __init__(self, block: Block, out: Builder, positions: Positions, ctx: Context) -> None:
        self._positions, self._ctx = positions, ctx
        self._nodes, rest = _split(block, "node")
        self._edges, rest = _split(rest, "edge")
        data = _attributes(rest)
        self._directed = str(data.pop("directed", 0)).lower() in ("1", "1.0", "true")
        self._is_multigraph = bool(data.pop("multigraph", 0))
        head = Graph(_take_name(data, "id"), label=_take_label(data), directed=self._directed)
        head.data = data
        self._graph = out.graph(head, must_declare=True)
        self._names: dict[str, str] = {}
        self._edges_between: Counter[object] = Counter()

    def read(self) -> None:
        records = [_attributes(entry.value) for entry in self._nodes]
        by_label = {"id": False, "label": True}.get(self._ctx.option(NODE_IDS))
        if by_label is None:
            ids, labels = ([record.get(key) for record in records] for key in ("id", "label"))
            by_label = labels_name_nodes(ids, labels)
        self._graph.head.hints = {} if by_label else {NUMBERED_HINT: True}
        for entry, record in zip(self._nodes, records, strict=True):
            self._node(entry, record, by_label)
        for entry in self._edges:
            self._edge(entry)

    def _node(self, entry: Entry, data: Data, by_label: bool) -> None:
        place = self._positions.at(entry.offset)
        if (number := _take_name(data, "id")) is None:
            if (number := _take_name(data, "label")) is None:
                self._ctx.error("missing-field", 'a node needs one "id"', place)
                return
            message = f'node {quote(number)} has no "id"; its label is used'
            self._ctx.repair("missing-field", message, place)
        name = _take_name(data, "label") if by_label else None
        self._names.setdefault(number, number if name is None else name)
        label = _take_label(data, DISPLAY_LABEL if by_label else "label")
        self._graph.add_node(Node(self._names[number], [], data, label), place)

    def _edge(self, entry: Entry) -> None:
        place, data = self._positions.at(entry.offset), _attributes(entry.value)
        source, target = _take_name(data, "source"), _take_name(data, "target")
        if source is None or target is None:
            lacking = "source" if source is None else "target"
            self._ctx.error("missing-field", f'an edge needs one "{lacking}"', place)
            return
        pair = (source, target) if self._directed else frozenset((source, target))
        if self._is_multigraph and data.get("key") == self._edges_between[pair]:
            del data["key"]  # networkx numbers parallel edges; the number says nothing more
        self._edges_between[pair] += 1
        source, target = self._names.get(source, source), self._names.get(target, target)
        edge = Edge(link(source, target, self._directed), [], data, _take_name(data, "id"))
        edge.label = _take_label(data)
        self._graph.add_edge(edge, place)
