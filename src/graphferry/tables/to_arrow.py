"""A stream that has been fitted to `layout.CAPABILITIES`, as Arrow record batches."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from graphferry.model import Json, ends
from graphferry.stream import Stream
from graphferry.stream.batches import Batches
from graphferry.stream.survey import Census
from graphferry.tables import layout
from graphferry.values import ValueKind, column_type, json_text


class Table(NamedTuple):
    """A `pyarrow.Schema`, and its record batches, which are made as they are asked for."""

    schema: Any
    batches: Iterator[Any]


class _Column(NamedTuple):
    field: Any
    values: Callable[[list[Any]], list[Json]]


def node_table(stream: Stream) -> Table:
    pa, head = layout.arrow(), stream.graph.head
    columns = [_Column(pa.field(layout.ID, pa.string(), nullable=False), _ids)]
    columns += _attributes(stream.survey["node"])
    parts = {"id": head.id, "graph": head.data, "data": stream.data, "prefixes": stream.prefixes}
    document = {name: part for name, part in parts.items() if part not in (None, {})}
    metadata = {layout.DOCUMENT_KEY: json_text(document).encode()} if document else {}
    return _table(columns, stream.graph.nodes, metadata)


def edge_table(stream: Stream) -> Table:
    pa, survey = layout.arrow(), stream.survey
    columns = [
        _Column(
            pa.field(layout.SOURCE, pa.string(), nullable=False),
            lambda edges: [ends(edge)[0].node for edge in edges],
        ),
        _Column(
            pa.field(layout.TARGET, pa.string(), nullable=False),
            lambda edges: [ends(edge)[1].node for edge in edges],
        ),
    ]
    if survey["edge"].with_id:
        columns.append(_Column(pa.field(layout.ID, pa.string()), _ids))
    if survey.shapes["undirected"]:
        columns.append(
            _Column(
                pa.field(layout.DIRECTED, pa.bool_(), nullable=False),
                lambda edges: [edge.endpoints[0].direction != "undir" for edge in edges],
            )
        )
    return _table(columns + _attributes(survey["edge"]), stream.graph.edges, {})


def _ids(elements: list[Any]) -> list[Json]:
    return [element.id for element in elements]


def _attributes(census: Census) -> list[_Column]:
    return [_attribute(key, kinds) for key, kinds in census.columns.items()]


def _attribute(key: str, kinds: set[ValueKind]) -> _Column:
    pa = layout.arrow()
    if (arrow_type := _arrow_type(kinds)) is not None:
        return _Column(pa.field(key, arrow_type), lambda batch: [e.data.get(key) for e in batch])
    return _Column(
        pa.field(key, pa.string(), metadata={layout.ENCODING_KEY: layout.JSON_ENCODING}),
        lambda batch: [json_text(e.data[key]) if key in e.data else None for e in batch],
    )


def _arrow_type(kinds: set[ValueKind]) -> Any:
    """The type that holds all these values exactly, or None."""
    if "big integer" in kinds or (name := column_type(kinds)) is None:
        return None
    pa = layout.arrow()
    scalars = {"string": pa.string, "boolean": pa.bool_, "integer": pa.int64, "float": pa.float64}
    scalar = scalars[name.removesuffix(" list")]()
    return pa.list_(scalar) if name.endswith(" list") else scalar


def _table(columns: list[_Column], batches: Batches[Any], metadata: dict[bytes, bytes]) -> Table:
    pa = layout.arrow()
    versioned = {layout.VERSION_KEY: b"%d" % layout.VERSION} | metadata
    schema = pa.schema([column.field for column in columns], versioned)

    def record_batch(elements: list[Any]) -> Any:
        arrays = [pa.array(column.values(elements), column.field.type) for column in columns]
        return pa.RecordBatch.from_arrays(arrays, schema=schema)

    return Table(schema, map(record_batch, batches))
