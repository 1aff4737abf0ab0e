"""Node-link JSON, as networkx and D3 use it."""

from graphferry.capabilities import Capabilities, Slots
from graphferry.context import Context
from graphferry.formats.base import Match
from graphferry.formats.sample import Sample
from graphferry.io import json_write
from graphferry.io.json_cursor import JsonCursor
from graphferry.io.sink import Sink
from graphferry.io.source import Source
from graphferry.model import Edge, Node, ends, link
from graphferry.options import Option, one_of
from graphferry.stream import Builder, Stream

CAPABILITIES = Capabilities(
    graph=Slots(id=False),
    node=Slots(reserved=frozenset({"id"})),
    edge=Slots(reserved=frozenset({"source", "target", "key"})),
    mixed_direction=False,
    types_as_list=True,
)

EDGES_KEY = Option(
    "edges-key", "edges", one_of("edges", "links"), '"links" for D3 and old networkx', "write"
)
OPTIONS = (EDGES_KEY,)


def recognise(sample: Sample) -> Match:
    if not isinstance(top := sample.json, dict):
        return Match.NO
    if "multigraph" in top or (isinstance(top.get("nodes"), list) and "links" in top):
        return Match.CERTAIN
    return Match.POSSIBLE


def read(source: Source, out: Builder, ctx: Context) -> None:
    graph = out.graph(must_declare=True)
    cursor = JsonCursor.over(source)
    directed = True
    for key in cursor.members():
        if key == "nodes":
            for run in cursor.runs():
                graph.add_nodes([Node(item.pop("id"), [], item) for item in run.items])
        elif key in ("edges", "links"):
            for run in cursor.runs():
                graph.add_edges(
                    [
                        Edge(
                            link(i.pop("source"), i.pop("target"), directed),
                            [],
                            i,
                            i.pop("key", None),
                        )
                        for i in run.items
                    ]
                )
        elif key == "directed":
            directed = graph.head.directed = cursor.value()
        elif key == "graph":
            graph.head.data = cursor.value()
        else:
            cursor.skip()
    cursor.finish()


def write(stream: Stream, sink: Sink, ctx: Context) -> None:
    graph = stream.graph

    def nodes(batch: list[Node]) -> bytes:
        return json_write.as_entries([{"id": node.id, **node.data} for node in batch])

    def edges(batch: list[Edge]) -> bytes:
        return json_write.as_entries(
            [
                {
                    "source": s.node,
                    "target": t.node,
                    **({} if e.id is None else {"key": e.id}),
                    **e.data,
                }
                for e in batch
                for s, t in [ends(e)]
            ]
        )

    head = {"directed": graph.directed, "multigraph": True, "graph": graph.head.data}
    sink.write(json_write.encode(head)[:-1] + b',\n"nodes":[')
    json_write.write_entries(sink, graph.nodes.render(nodes))
    sink.write(f'],\n"{ctx.option(EDGES_KEY)}":[')
    json_write.write_entries(sink, graph.edges.render(edges))
    sink.write("]}\n")
