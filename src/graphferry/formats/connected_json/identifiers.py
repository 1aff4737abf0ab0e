"""The rules about ids that go beyond the model's own, which the builder keeps."""

from collections.abc import Iterable
from typing import Literal

from graphferry.context import Context
from graphferry.diagnostics import Place
from graphferry.formats.connected_json.dialects import Dialect
from graphferry.model import Edge
from graphferry.names import quote

IdKind = Literal["node", "edge", "graph"]
_KINDS: tuple[IdKind, ...] = ("node", "edge", "graph")


class Identifiers:
    """Version 3, section 4.5.1, and version 8, "Identifier Scope" and "Addressing"."""

    def __init__(self, dialect: Dialect, ctx: Context) -> None:
        self._dialect = dialect
        self._ctx = ctx
        self.has_edge_endpoints = False
        # What earlier top-level graphs have taken for the whole document.
        self._earlier: dict[IdKind, set[str]] = {kind: set() for kind in _KINDS}
        # Nodes that canonical form would omit, unless another graph also names them.
        self._needless: dict[str, str] = {}
        self._implied: set[str] = set()
        self._start_graph()

    def _start_graph(self) -> None:
        self._own: dict[IdKind, set[str]] = {kind: set() for kind in _KINDS}
        self._ports: dict[str, set[str]] = {}
        self._bare: dict[str, str] = {}
        # What endpoints named before it was declared, with a pointer to the first mention.
        self._awaited_nodes: dict[str, str] = {}
        self._awaited_ports: dict[tuple[str, str], str] = {}

    def _rivals(self, kind: IdKind, is_top_level: bool = False) -> list[tuple[IdKind, set[str]]]:
        """The ids that a new one must differ from, besides those that the builder checks."""
        if self._dialect.is_strict:
            own = [
                (other, self._own[other]) for other in _KINDS if other != kind or kind == "graph"
            ]
            return [*own, *self._earlier.items()]
        if kind != "graph":
            return []
        return [(kind, self._own[kind]), *([(kind, self._earlier[kind])] if is_top_level else [])]

    def declare(self, kind: IdKind, name: str, pointer: str, *, is_top_level: bool = False) -> None:
        for other, taken in self._rivals(kind, is_top_level):
            if name in taken:
                article = "another" if other == kind else "an" if other == "edge" else "a"
                message = (
                    f"{kind} {quote(name)} has the id of {article} {other}, "
                    f"which {self._dialect.title} does not allow"
                )
                self._ctx.repair("duplicate-id", message, Place(pointer=pointer))
                break
        self._own[kind].add(name)
        if is_top_level:
            self._earlier[kind].add(name)

    def declare_run(self, kind: IdKind, names: list[str | None], array: str, start: int) -> None:
        """As `declare`, for the entries of an array from the index `start`."""
        given = [name for name in names if name is not None]
        if all(not taken or taken.isdisjoint(given) for _, taken in self._rivals(kind)):
            self._own[kind].update(given)
            return
        for index, name in enumerate(names, start):
            if name is not None:
                self.declare(kind, name, f"{array}/{index}")

    @property
    def has_edge_ids(self) -> bool:
        return bool(self._own["edge"])

    def declare_ports(self, node: str, ports: Iterable[str]) -> None:
        self._ports.setdefault(node, set()).update(ports)

    def declare_bare(self, node: str, pointer: str) -> None:
        """In a canonical file: a node of a top-level graph that has only its id."""
        self._bare[node] = pointer

    def refer(self, node: str, port: str | None, pointer: str) -> None:
        if node not in self._own["node"]:
            self._awaited_nodes.setdefault(node, pointer)
        elif node in self._bare:
            self._needless[node] = self._bare[node]
        if port is not None and port not in self._ports.get(node, ()):
            self._awaited_ports.setdefault((node, port), pointer)

    def refer_run(self, edges: list[Edge], array: str, start: int) -> None:
        """As `refer`, for every endpoint of the entries of an array.

        Looking each node up is slow, and here it only serves to place a warning about an
        endpoint that names an edge. So it waits until some edge has an id.
        """
        if not self._own["edge"] and not [
            end for edge in edges for end in edge.endpoints if end.port is not None
        ]:
            return
        declared, awaited = self._own["node"], self._awaited_nodes
        unusual = (
            (index, end)
            for index, edge in enumerate(edges, start)
            for end in edge.endpoints
            if end.port is not None or (end.node not in declared and end.node not in awaited)
        )
        for index, end in unusual:
            self.refer(end.node, end.port, f"{array}/{index}")

    def end_graph(self, implied: list[str], graph: str) -> None:
        """Check what the endpoints of the top-level `graph` named, now that all is declared."""
        self._implied.update(implied)
        for name in filter(self._own["edge"].__contains__, implied):
            self.has_edge_endpoints = True
            message = f"an endpoint names the edge {quote(name)}; it is read as a node's id"
            place = Place(pointer=self._awaited_nodes.get(name, graph))
            self._ctx.warn("endpoint-names-edge", message, place)
        for (node, port), pointer in self._awaited_ports.items():
            if port not in self._ports.get(node, ()):
                message = (
                    f"an endpoint names the port {quote(port)}, which node {quote(node)} lacks"
                )
                self._ctx.warn("unknown-port", message, Place(pointer=pointer))
        for kind in _KINDS if self._dialect.is_strict else ():
            smaller, larger = sorted((self._own[kind], self._earlier[kind]), key=len)
            larger.update(smaller)
            self._earlier[kind] = larger
        self._start_graph()

    def end_document(self) -> None:
        for name, pointer in self._needless.items():
            if name not in self._implied:
                message = f"node {quote(name)}: canonical form omits a node that an edge implies"
                self._ctx.warn("not-canonical", message, Place(pointer=pointer), group="bare node")
