"""The node and edge objects of PG-JSON and PG-JSONL (section 4), when nothing is wrong with them.

These structs accept only what needs no report. The rest goes to `record_checks`.
"""

from collections.abc import Sequence
from typing import Annotated, Any, TypeAlias

from msgspec import UNSET, Meta, Struct, UnsetType, field

from graphferry.model import Edge, Endpoint, Node

_Name: TypeAlias = Annotated[str, Meta(min_length=1)]
_Values: TypeAlias = Annotated[list[str | int | float | bool], Meta(min_length=1)]


class NodeRecord(Struct, gc=False, forbid_unknown_fields=True):
    id: _Name
    labels: list[_Name]
    properties: dict[_Name, _Values]


class EdgeRecord(Struct, gc=False, forbid_unknown_fields=True, kw_only=True):
    id: _Name | UnsetType | None = UNSET
    source: _Name = field(name="from")
    target: _Name = field(name="to")
    undirected: bool | UnsetType = UNSET
    labels: list[_Name]
    properties: dict[_Name, _Values]


def repeat_a_label(records: Sequence[NodeRecord | EdgeRecord]) -> bool:
    """The one rule that the types cannot state."""
    return any([len(set(r.labels)) < len(r.labels) for r in records if len(r.labels) > 1])


# These four run for every element, so they spell out what a call would make slower.


def to_nodes(records: Sequence[NodeRecord]) -> list[Node]:
    return [
        Node(r.id, r.labels, {k: v[0] if len(v) == 1 else v for k, v in r.properties.items()})
        for r in records
    ]


def to_edges(records: Sequence[EdgeRecord]) -> list[Edge]:
    return [
        Edge(
            [Endpoint(r.source), Endpoint(r.target)]
            if r.undirected
            else [Endpoint(r.source, "in"), Endpoint(r.target, "out")],
            r.labels,
            {k: v[0] if len(v) == 1 else v for k, v in r.properties.items()},
            r.id or None,
        )
        for r in records
    ]


def from_nodes(nodes: Sequence[Node], record: type[NodeRecord]) -> list[NodeRecord]:
    return [
        record(
            node.id,
            sorted(node.types) if len(node.types) > 1 else node.types,
            {k: v if type(v) is list else [v] for k, v in node.data.items()},
        )
        for node in nodes
    ]


def from_edges(edges: Sequence[Edge], record: type[EdgeRecord]) -> list[EdgeRecord]:
    records = []
    for edge in edges:
        source, target = edge.endpoints
        if source.direction == "out":
            source, target = target, source
        records.append(
            record(
                id=edge.id or UNSET,
                source=source.node,
                target=target.node,
                undirected=source.direction == "undir" or UNSET,
                labels=sorted(edge.types) if len(edge.types) > 1 else edge.types,
                properties={k: v if type(v) is list else [v] for k, v in edge.data.items()},
            )
        )
    return records


def has_record_fields(value: Any) -> bool:
    """Whether a sampled value has the two fields that mark the format."""
    return (
        isinstance(value, dict)
        and isinstance(value.get("labels"), list)
        and isinstance(value.get("properties"), dict)
    )
