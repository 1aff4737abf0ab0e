"""Which subgraph a node belongs to: DOT allows many, and the model has room for one."""

from collections.abc import Iterable
from typing import TypeAlias

from graphferry.model import Graph

# The data key under which a subgraph lists the members that live elsewhere.
MEMBERS = "dot:members"
# The subgraphs from the top level down to one of them.
Path: TypeAlias = tuple[Graph, ...]


def _is_in_cluster(path: Path) -> bool:
    return any((g.id or "").lower().startswith("cluster") or g.data.get("cluster") for g in path)


def _is_within(path: Path, graph: Graph) -> bool:
    return any(step is graph for step in path)


def settle(mentions: Iterable[tuple[str, Path]]) -> tuple[dict[str, Graph], dict[int, list[str]]]:
    """The home of each node, and by id() of a subgraph, its other members.

    A node lives where it is first mentioned, unless a later mention is further
    in, or is in a cluster when the first was not.
    """
    mentions = list(mentions)
    homes: dict[str, Path] = {}
    for node, path in mentions:
        home = homes.setdefault(node, path)
        if _is_within(path, home[-1]) or (_is_in_cluster(path) and not _is_in_cluster(home)):
            homes[node] = path
    others: dict[int, set[str]] = {}
    for node, path in mentions:
        if not _is_within(homes[node], path[-1]):
            others.setdefault(id(path[-1]), set()).add(node)
    return (
        {node: path[-1] for node, path in homes.items()},
        {graph: sorted(nodes) for graph, nodes in others.items()},
    )
