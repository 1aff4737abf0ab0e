"""Arrow record batches as a graph: tables in our own layout, or anyone's."""

from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

from graphferry.context import Context
from graphferry.diagnostics import NOWHERE, Place
from graphferry.model import Data, Json
from graphferry.names import quote
from graphferry.stream import Builder
from graphferry.stream.graph_builder import BATCH_SIZE, Locate
from graphferry.tables import layout
from graphferry.tables.arrow_types import ColumnDecoder, as_text
from graphferry.tables.cells import read_json
from graphferry.tables.columns import (
    SOURCE_COLUMN,
    TARGET_COLUMN,
    Elements,
    distinct_keys,
    find_ends,
    find_id,
    missing_columns,
)


class _Document(msgspec.Struct, forbid_unknown_fields=True):
    id: str | None = None
    graph: Data = {}
    data: Data = {}
    prefixes: dict[str, str] = {}


class TableReader:
    """Adds any number of node and edge tables to one graph. Restore it with `layout.CAPABILITIES`.

    Each table is a `pyarrow.Schema` and its record batches, with the context to report through.
    """

    def __init__(self, out: Builder) -> None:
        self._out, self._graph = out, out.graph()

    def add_nodes(self, schema: Any, batches: Iterable[Any], ctx: Context) -> None:
        _check_version(schema, ctx)
        self._take_document(schema, ctx)
        if (id := find_id(schema.names, ctx)) is None:
            raise ctx.fatal("missing-column", missing_columns(schema.names, ctx, of_nodes=True))
        for elements, (ids,) in _decoded(schema, batches, [id], ctx):
            elements.add_as_nodes(self._graph, _as_ids(ids))

    def add_edges(self, schema: Any, batches: Iterable[Any], ctx: Context) -> None:
        _check_version(schema, ctx)
        names = schema.names
        if (ends := edge_ends(schema, ctx)) is None:
            raise ctx.fatal("missing-column", missing_columns(names, ctx, of_nodes=False))
        id = names.index(layout.ID) if layout.ID in names else None
        directed = names.index(layout.DIRECTED) if layout.DIRECTED in names else None
        if directed is not None and schema.field(directed).type != layout.arrow().bool_():
            directed = None
        roles = [*ends, None if id in ends else id, directed]
        for elements, (sources, targets, ids, flags) in _decoded(schema, batches, roles, ctx):
            undirected = [flag is False for flag in flags]
            elements.add_as_edges(
                self._graph, _as_ids(sources), _as_ids(targets), _as_ids(ids), undirected
            )

    def _take_document(self, schema: Any, ctx: Context) -> None:
        if (text := (schema.metadata or {}).get(layout.DOCUMENT_KEY)) is None:
            return
        name = layout.DOCUMENT_KEY.decode()
        try:
            document = msgspec.convert(read_json(text.decode(), name, NOWHERE, ctx), _Document)
        except (UnicodeError, msgspec.ValidationError) as error:
            raise ctx.fatal("bad-layout", f"the metadata {name} is damaged: {error}") from None
        self._graph.head.id, self._graph.head.data = document.id, document.graph
        self._out.data, self._out.prefixes = document.data, document.prefixes


def edge_ends(schema: Any, ctx: Context) -> tuple[int, int] | None:
    """The positions of the source and the target, if the table has edges."""
    names = schema.names
    is_chosen = ctx.option(SOURCE_COLUMN) or ctx.option(TARGET_COLUMN)
    if not is_chosen and layout.SOURCE in names and layout.TARGET in names:
        return names.index(layout.SOURCE), names.index(layout.TARGET)
    return find_ends(names, ctx)


def _check_version(schema: Any, ctx: Context) -> None:
    version = (schema.metadata or {}).get(layout.VERSION_KEY, b"1").decode(errors="replace")
    if not (version.isascii() and version.isdecimal() and len(version) < 10):
        raise ctx.fatal("bad-layout", f"the layout version {quote(version)} is not a number")
    if int(version) > layout.VERSION:
        message = (
            f"the table has layout version {version}, and this release reads up to "
            f"{layout.VERSION}; upgrade Graphferry to read it"
        )
        raise ctx.fatal("newer-layout", message)


def _decoded(
    schema: Any, batches: Iterable[Any], roles: list[int | None], ctx: Context
) -> Iterator[tuple[Elements, list[list[Json]]]]:
    """Each batch with its attributes filled in, and the values of the columns that have roles."""
    decoders = [ColumnDecoder(field, ctx) for field in schema]
    others = [index for index in range(len(decoders)) if index not in roles]
    keys = distinct_keys([schema.field(index).name for index in others], ctx)
    as_json = {index for index in others if _holds_json(schema.field(index))}
    done = 0
    for whole in batches:
        for start in range(0, whole.num_rows, BATCH_SIZE):
            batch, locate = whole.slice(start, BATCH_SIZE), _rows_from(done)
            done += batch.num_rows
            columns = [d.values(array) for d, array in zip(decoders, batch.columns, strict=True)]
            elements = Elements(batch.num_rows, locate, ctx)
            for index, key in zip(others, keys, strict=True):
                values = columns[index]
                elements.attributes[key] = (
                    _parsed(values, key, locate, ctx) if index in as_json else values
                )
            yield elements, [[] if index is None else columns[index] for index in roles]


def _rows_from(first: int) -> Locate:
    return lambda row: Place(pointer=f"/{first + row}")


def _holds_json(field: Any) -> bool:
    if getattr(field.type, "extension_name", None) == "arrow.json":
        return True
    return bool((field.metadata or {}).get(layout.ENCODING_KEY) == layout.JSON_ENCODING)


def _parsed(texts: list[Json], key: str, locate: Locate, ctx: Context) -> list[Json]:
    return [
        read_json(text, key, locate(row), ctx) if type(text) is str else text
        for row, text in enumerate(texts)
    ]


def _as_ids(values: list[Json]) -> list[str | None]:
    if set(map(type, values)) <= {str, type(None)}:
        return values
    return list(map(_as_id, values))


def _as_id(value: Json) -> str | None:
    # pandas turns a column of integers into floats as soon as one is missing.
    if type(value) is float and value.is_integer():
        return str(int(value))
    return None if value is None else as_text(value)
