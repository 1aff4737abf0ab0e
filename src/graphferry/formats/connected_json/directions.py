"""The direction of an endpoint, which three levels can state, with opposite precedences."""

from typing import NamedTuple

from graphferry.formats.connected_json.dialects import Dialect
from graphferry.model import Direction

ALIASES: dict[str, Direction] = {
    "incoming": "in",
    "outgoing": "out",
    "none": "undir",
    "undirected": "undir",
}


class Stated(NamedTuple):
    """What a file says of one endpoint: its own `direction`, or its side in `source`/`target`."""

    direction: Direction | None = None
    side: Direction | None = None


def resolve(
    ends: list[Stated], edge: bool | None, graph: bool | None, dialect: Dialect
) -> list[Direction]:
    """`edge` and `graph` say whether those are directed, if the file says."""
    if dialect.is_early:
        return _graph_first(ends, edge, graph)
    directed = graph if edge is None else edge
    if directed is None and dialect.is_strict:
        return _graph_first(ends, None, None)
    return _endpoint_first(ends, directed is not False)


def _graph_first(ends: list[Stated], edge: bool | None, graph: bool | None) -> list[Direction]:
    """Version 3, section 4.4 and Table 1."""
    if edge is False or graph is False:
        return ["undir"] * len(ends)
    return [end.direction or end.side or "undir" for end in ends]


def _endpoint_first(ends: list[Stated], directed: bool) -> list[Direction]:
    """Graph Entry Format, "Edge Direction": the first goes in, and the others come out."""
    if not directed:
        return [end.direction or "undir" for end in ends]
    return [end.direction or end.side or ("out" if i else "in") for i, end in enumerate(ends)]
