"""Reading import files: ours, or any folder that follows the header format."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from msgspec.structs import replace

from graphferry.context import Context
from graphferry.diagnostics import Place
from graphferry.errors import GraphferryError
from graphferry.formats.base import Match
from graphferry.formats.neo4j_csv import header
from graphferry.formats.neo4j_csv.header import Field, parse_field
from graphferry.formats.neo4j_csv.settings import FILE_NAME, Settings, settings_of
from graphferry.formats.neo4j_csv.values import read_column
from graphferry.formats.neo4j_csv.writer import NODES_FILE, RELATIONSHIPS_FILE
from graphferry.formats.sample import Sample
from graphferry.io.csv_cells import Cell, unguarded
from graphferry.io.csv_dialect import Dialect, find_header, head_of, stem, table_names
from graphferry.io.csv_rows import RowReader, Rows, report_titles
from graphferry.io.source import Source
from graphferry.names import quote
from graphferry.stream import Builder, GraphBuilder
from graphferry.tables.columns import Elements, distinct_keys

_HEADER_FILE = r"[-_.]?headers?\Z|\Aheaders?[-_.]"


class _Table(NamedTuple):
    source: Source
    dialect: Dialect
    fields: list[Field]
    # False for a file of rows alone, whose header is in a file of its own.
    has_header: bool = True

    @property
    def holds_edges(self) -> bool:
        return any(field.type in ("start_id", "end_id") for field in self.fields)


def recognise(sample: Sample) -> Match:
    source = sample.source
    try:
        files = map(source.member, table_names(source)) if source.is_folder else [source]
        dialects = [d for file in files if (d := find_header(head_of(file), _is_unmistakable))]
    except GraphferryError:
        return Match.NO
    if any(not dialect.titles for dialect in dialects):
        return Match.CERTAIN
    is_near_top = any(len(dialect.titles) <= 3 for dialect in dialects)
    return Match.LIKELY if is_near_top or FILE_NAME in source.member_names() else Match.NO


def _is_unmistakable(cells: list[str]) -> bool:
    """A first line such as `a :ID` is also PG, and one with `x:ID` in it could be anything."""
    mark = r"[^\s:{\[<\"]*:(?:START_)?ID(?:\([^()]*\))?(?:\{.*\})?"
    return any(re.fullmatch(mark, cell.strip()) for cell in cells)


def read(source: Source, out: Builder, ctx: Context) -> None:
    settings = settings_of(source)
    tables = _tables_in(source, settings)
    fields = [field for table in tables for field in table.fields]
    spaces = {field.id_space for field in fields if field.type in ("id", "start_id", "end_id")}
    has_nodes = not all(table.holds_edges for table in tables)
    reader = _Reader(out.graph(must_declare=has_nodes), settings, qualifies_ids=len(spaces) > 1)
    ctx.raise_if_invalid()
    for table in sorted(tables, key=lambda table: table.holds_edges):
        reader.read(table)
    out.note = settings.note


def _tables_in(source: Source, settings: Settings) -> list[_Table]:
    if not source.is_folder:
        files = {"": source}
    elif not (names := table_names(source)):
        raise source.ctx.fatal("no-tables", "the folder has no .csv or .tsv file")
    else:
        files = {name: source.member(name) for name in _chosen(names, source)}
    headed = {name: table for name in files if (table := _headed(files[name], settings))}
    # movies_header.csv is the header of movies.csv and of movies-part2.csv.
    shared = {
        re.sub(_HEADER_FILE, "", stem(name)): table
        for name, table in headed.items()
        if re.search(_HEADER_FILE, stem(name))
    }
    tables = []
    for name, file in files.items():
        prefixes = [prefix for prefix in shared if stem(name).startswith(prefix)]
        if name in headed:
            tables.append(headed[name])
        elif prefixes:
            own = shared[max(prefixes, key=len)]
            tables.append(_Table(file, replace(own.dialect, lines_before=0), own.fields, False))
        else:
            message = (
                "no header has an :ID field, or :START_ID and :END_ID; "
                "-O delimiter=CHARACTER says what parts the cells, and -f csv reads plain tables"
            )
            file.ctx.error("missing-column", message, Place(1, 1))
    return tables


def _chosen(names: list[str], folder: Source) -> list[str]:
    """In a folder that we wrote, any other table was there before."""
    ours = [NODES_FILE, RELATIONSHIPS_FILE]
    if not {FILE_NAME, *ours} <= set(folder.member_names()):
        return names
    for name in names:
        if name not in ours:
            message = f"{quote(name)} is not read, since other files are named as the tables"
            folder.ctx.warn("file-not-read", message)
    return ours


def _headed(file: Source, settings: Settings) -> _Table | None:
    ctx, head = file.ctx, head_of(file)
    dialect = find_header(head, header.is_header, settings.delimiter)
    if dialect is None and not ctx.settings.get("delimiter"):  # saved anew by a spreadsheet
        dialect = find_header(head, header.is_header)
    # Below the first line, a cell such as urn:id is far likelier to be a value.
    if dialect is None or (dialect.titles and not _is_unmistakable(dialect.header)):
        return None
    dialect = replace(dialect, quotes_all=False)  # to neo4j-admin, "" is always an empty text
    report_titles(dialect, ctx)
    cells: Sequence[Cell] = RowReader(file, dialect, ctx).header()
    cells = unguarded(cells) if settings.guard_formulas else cells
    table = _Table(file, dialect, [parse_field(cell or "") for cell in cells])
    for fault in _faults(table):
        ctx.error("bad-header", fault, Place(dialect.lines_before + 1, 1))
    return table


def _faults(table: _Table) -> Iterator[str]:
    types = [field.type for field in table.fields]
    for field in table.fields:
        if field.type not in header.PROPERTY_TYPES + header.ROLES:
            yield f"the field {quote(field.name)} has the unknown type {quote(field.type)}"
    if table.holds_edges:
        yield from (f"there is no :{t.upper()}" for t in ("start_id", "end_id") if t not in types)
        if "label" in types or "id" in types:
            yield "a relationship cannot have an :ID or a :LABEL"
        if types.count("type") > 1:
            yield "a relationship can have only one :TYPE"
    elif "type" in types:
        yield "a node cannot have a :TYPE"


class _Reader:
    def __init__(self, graph: GraphBuilder, settings: Settings, *, qualifies_ids: bool) -> None:
        self._graph, self._settings, self._qualifies_ids = graph, settings, qualifies_ids
        self._blank_ids = (f"_:n{number}" for number in count(1))

    def read(self, table: _Table) -> None:
        ctx, fields = table.source.ctx, table.fields
        reader = RowReader(table.source, table.dialect, ctx)
        if table.has_header:
            reader.header()
        stored = self._properties(fields)
        keys = distinct_keys([field.name for field in stored.values()], ctx)
        for rows in reader.batches(len(fields)):
            if self._settings.guard_formulas:
                rows.columns = list(map(unguarded, rows.columns))
            elements = Elements(len(rows.lines), rows.place, ctx)
            for key, (index, field) in zip(keys, stored.items(), strict=True):
                elements.attributes[key] = read_column(
                    field, rows.columns[index], self._settings.array_delimiter, rows.place, ctx
                )
            for field, cells in _columns(table, rows, "ignore"):
                if filled := sum(map(bool, cells)):
                    message = f"the column {quote(field.name)} is marked :IGNORE, and is not read"
                    ctx.loss("column-ignored", message, group=field.name, count=filled)
            (self._add_edges if table.holds_edges else self._add_nodes)(elements, table, rows)

    def _properties(self, fields: list[Field]) -> dict[int, Field]:
        """The fields that store a property, by position. A named :ID stores one too."""
        is_whole_id = not self._qualifies_ids and [f.type for f in fields].count("id") == 1
        stored = {}
        for index, field in enumerate(fields):
            if field.type in header.PROPERTY_TYPES:
                stored[index] = field._replace(name=field.name or f"column{index + 1}")
            elif field.type == "id" and field.name:
                type = field.options.get("id-type", "string").lower()
                if not (is_whole_id and field.name.lower() == header.NODE_ID and type == "string"):
                    stored[index] = field._replace(type=type)
        return stored

    def _add_nodes(self, elements: Elements, table: _Table, rows: Rows) -> None:
        id_columns, delimiter = _columns(table, rows, "id"), self._settings.array_delimiter
        fixed = [field.options["label"] for field, _ in id_columns if "label" in field.options]
        labels = [cells for _, cells in _columns(table, rows, "label")]
        elements.types = [
            list(dict.fromkeys(fixed + [n for c in cells if c for n in c.split(delimiter) if n]))
            for _, *cells in zip(rows.lines, *labels, strict=True)
        ]
        ids = self._ids(id_columns) if id_columns else [next(self._blank_ids) for _ in rows.lines]
        elements.add_as_nodes(self._graph, ids)

    def _add_edges(self, elements: Elements, table: _Table, rows: Rows) -> None:
        for _, cells in _columns(table, rows, "type"):
            elements.types = [[name] if name and name != header.NO_TYPE else [] for name in cells]
        ids: Sequence[Cell] = ()
        if any(field[:3] == (header.EDGE_ID, "string", False) for field in table.fields):
            ids = elements.attributes.pop(header.EDGE_ID)
        sources = self._ids(_columns(table, rows, "start_id"))
        elements.add_as_edges(self._graph, sources, self._ids(_columns(table, rows, "end_id")), ids)

    def _ids(self, columns: list[tuple[Field, list[Cell]]]) -> list[Cell]:
        """The ids that one column gives, or several together ("Using multiple node IDs")."""
        (field, cells), *others = columns
        for _, more in others:
            cells = [(start or "") + (rest or "") for start, rest in zip(cells, more, strict=True)]
        prefix = f"{field.id_space}:" if self._qualifies_ids and field.id_space else ""
        return [prefix + cell if cell else None for cell in cells]


def _columns(table: _Table, rows: Rows, type: str) -> list[tuple[Field, list[Cell]]]:
    return [pair for pair in zip(table.fields, rows.columns, strict=True) if pair[0].type == type]
