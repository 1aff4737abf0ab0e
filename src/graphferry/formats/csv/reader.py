"""Reading CSV. Each file is gone through twice: for the types of its columns, then for its rows."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal

from graphferry.context import Context
from graphferry.diagnostics import Place
from graphferry.formats.csv import header, options
from graphferry.formats.csv.files import Table, tables_in
from graphferry.formats.csv.inference import GAPS, PATTERNS, Evidence, Spelling, with_point
from graphferry.io.csv_cells import Cell, unguarded
from graphferry.io.csv_rows import RowReader, Rows, report_titles
from graphferry.io.source import Source
from graphferry.model import Json
from graphferry.names import quote
from graphferry.options import Option
from graphferry.stream import Builder, GraphBuilder
from graphferry.tables.cells import read_json, read_numbers
from graphferry.tables.columns import (
    Elements,
    distinct_keys,
    find_column,
    find_ends,
    find_id,
    missing_columns,
)

Role = Literal["id", "source", "target", "direction", "label", "type"]
Reading = Spelling | Literal["string", "json"]


def read(source: Source, out: Builder, ctx: Context) -> None:
    graph = out.graph()
    graph.head.directed = ctx.option(options.DIRECTED)
    readers = [_TableReader(table) for table in tables_in(source)]
    named: list[tuple[Role, Option[str | None]]]
    named = [("label", options.LABEL_COLUMN), ("type", options.TYPE_COLUMN)]
    for role, option in named:
        if (name := ctx.option(option)) and not any(role in reader.roles for reader in readers):
            ctx.error("missing-column", f"-O {option.name} names {quote(name)}, but no column does")
    for reader in readers:
        reader.read_into(graph)
        out.note = reader.note or out.note


class _TableReader:
    def __init__(self, table: Table) -> None:
        self._table, self._ctx = table, table.source.ctx
        self._place = Place(table.dialect.lines_before + 1, 1)
        report_titles(table.dialect, self._ctx)
        self._rows = RowReader(table.source, table.dialect, self._ctx)
        self._header = self._read_header()
        parts = sorted(filter(None, map(header.note_part, self._header)))
        self.note = "".join(text for _, text in parts)
        self.roles: dict[Role, int] = {}
        self._find_roles()

    def _read_header(self) -> list[str]:
        if not self._ctx.option(options.HEADER):
            return [f"column{n}" for n in range(1, len(self._table.dialect.header) + 1)]
        return [cell or "" for cell in self._plain(self._rows.header())]

    def _plain(self, cells: Sequence[Cell]) -> Sequence[Cell]:
        return unguarded(cells) if self._ctx.option(options.GUARD_FORMULAS) else cells

    def _find_roles(self) -> None:
        ctx, names, of_nodes = self._ctx, self._header, self._table.holds == "nodes"
        by_position = not ctx.option(options.HEADER)
        if of_nodes and ((id := find_id(names, ctx)) is not None or by_position):
            self.roles["id"] = id or 0
        elif not of_nodes and ((ends := find_ends(names, ctx)) or (by_position and names[1:])):
            self.roles["source"], self.roles["target"] = ends or (0, 1)
        else:
            message = missing_columns(names, ctx, of_nodes=of_nodes)
            raise ctx.fatal("missing-column", message, self._place)
        self._claim("type", ctx.option(options.TYPE_COLUMN))
        self._claim("label", ctx.option(options.LABEL_COLUMN))
        self._claim("label", "label")
        self._claim("id", "id")

    def _claim(self, role: Role, name: str | None) -> None:
        if name is not None and role not in self.roles:
            index = find_column(self._header, [name]) if role in ("type", "label") else None
            index = self._free_column(name) if index is None else index
            if index is not None:
                self.roles[role] = index

    def _free_column(self, name: str) -> int | None:
        """A column without a role that has this name, exactly or else in another case."""
        free = {
            i: cell.strip() for i, cell in enumerate(self._header) if i not in self.roles.values()
        }
        matches = [index for index, cell in free.items() if cell.lower() == name]
        return min(matches, key=lambda index: free[index] != name, default=None)

    def read_into(self, graph: GraphBuilder) -> None:
        evidence = self._gather_evidence()
        direction = self._free_column("type") if self._table.holds == "edges" else None
        if direction is not None and evidence[direction].fits("direction"):
            self.roles["direction"], direction = direction, None
        keys = self._attribute_keys(
            [index for index in evidence if index not in self.roles.values()]
        )
        readings = {
            index: self._reading(index, key, evidence[index]) for index, key in keys.items()
        }
        for rows in self._batches(self._rows):
            elements = Elements(len(rows.lines), rows.place, self._ctx)
            for index, key in keys.items():
                elements.attributes[key] = self._values(rows, index, key, readings[index])
            if direction is not None:
                self._warn_of_lost_directions(rows, direction)
            self._add(elements, rows, graph)

    def _warn_of_lost_directions(self, rows: Rows, index: int) -> None:
        for row, cell in enumerate(rows.columns[index]):
            if cell and cell.lower() == "undirected":
                message = (
                    f"the column {quote(self._header[index])} has cells other than Directed and "
                    "Undirected, so it is read as an attribute, and sets no direction"
                )
                self._ctx.warn("mixed-column", message, rows.place(row))

    def _add(self, elements: Elements, rows: Rows, graph: GraphBuilder) -> None:
        cells = {role: self._plain(rows.columns[index]) for role, index in self.roles.items()}
        elements.labels = cells.get("label", ())
        elements.types = [[name] if name else [] for name in cells.get("type", ())]
        ids = self._ids(cells.get("id", ()), rows)
        if self._table.holds == "nodes":
            elements.add_as_nodes(graph, ids)
            return
        default = "directed" if self._ctx.option(options.DIRECTED) else "undirected"
        words = cells.get("direction") or [None] * len(rows.lines)
        undirected = [(word or default).strip().lower() == "undirected" for word in words]
        sources, targets = self._ids(cells["source"], rows), self._ids(cells["target"], rows)
        elements.add_as_edges(graph, sources, targets, ids, undirected)

    def _ids(self, cells: Sequence[Cell], rows: Rows) -> list[Cell]:
        for row, cell in enumerate(cells):
            if cell and cell.strip() != cell:
                message = f"the id {quote(cell)} keeps the spaces around it, as RFC 4180 asks"
                self._ctx.warn("padded-id", message, rows.place(row))
        return [cell or None for cell in cells]

    def _batches(self, reader: RowReader) -> Iterator[Rows]:
        missing = self._ctx.option(options.MISSING)
        ids = {index for role, index in self.roles.items() if role in ("id", "source", "target")}
        for rows in reader.batches(len(self._header)):
            for index, cells in enumerate(rows.columns):
                if missing is not None and index not in ids:
                    rows.columns[index] = [None if cell == missing else cell for cell in cells]
            yield rows

    def _gather_evidence(self) -> dict[int, Evidence]:
        """About each column that has no role yet."""
        others = [index for index in range(len(self._header)) if index not in self.roles.values()]
        evidence = {index: Evidence() for index in others}
        # Faults in the rows are reported when they are read in earnest.
        reader = RowReader(self._table.source, self._table.dialect, self._ctx.muted())
        if self._ctx.option(options.HEADER):
            reader.header()
        for rows in self._batches(reader):
            for index, column in evidence.items():
                column.add(rows.columns[index], rows.place)
            if not any(column.fitting for column in evidence.values()):
                break
        return evidence

    def _attribute_keys(self, indexes: list[int]) -> dict[int, str]:
        names = {index: header.split_type(self._header[index])[0] for index in indexes}
        for usual in header.USUAL_KEYS:
            if usual not in names.values() and (index := self._free_column(usual)) is not None:
                names[index] = usual
        for index, name in names.items():
            if not name or header.note_part(self._header[index]):
                names[index] = f"column{index + 1}"
        keys = distinct_keys(list(names.values()), self._ctx, self._place)
        return dict(zip(names, keys, strict=True))

    def _reading(self, index: int, key: str, evidence: Evidence) -> Reading:
        declared = header.split_type(self._header[index])[1]
        if declared not in (None, "number"):
            return declared
        if declared is None and not self._ctx.option(options.INFER_TYPES):
            return "string"
        spelling = evidence.number_spelling(key, self._table.dialect.delimiter, self._ctx)
        if spelling or declared:
            return spelling or "point"
        if evidence.odd_one and not evidence.fitting:
            text, place = evidence.odd_one
            message = (
                f"the column {quote(key)} is read as text, since {quote(text)} is not a number; "
                f"the header {quote(key + ':number')} reads the other cells as numbers"
            )
            self._ctx.warn("mixed-column", message, place, group=key)
        return "boolean" if evidence.fits("boolean") else "string"

    def _values(self, rows: Rows, index: int, key: str, reading: Reading) -> Sequence[Json]:
        cells = self._plain(rows.columns[index])
        if reading == "string":
            return cells
        if reading == "json":
            return [
                read_json(cell, key, rows.place(row), self._ctx) if cell else None
                for row, cell in enumerate(cells)
            ]
        is_right = re.compile(PATTERNS[reading]).fullmatch
        strays = {cell for cell in set(cells) if cell and not is_right(cell)}
        regular = [None if cell in strays else cell for cell in cells] if strays else cells
        values: list[Json]
        if reading == "boolean":
            values = [cell.strip().lower() == "true" if cell else None for cell in regular]
        else:
            values = read_numbers(with_point(regular, reading), rows.place, self._ctx)
        for row, cell in enumerate(cells if strays else ()):
            if cell and cell in strays:
                values[row] = cell
                self._report_stray(cell, key, reading, rows.place(row))
        return values

    def _report_stray(self, cell: str, key: str, reading: Reading, place: Place) -> None:
        what = "true or false" if reading == "boolean" else "a number"
        message = f"{quote(cell)} in the column {quote(key)} is not {what}, and is read as text"
        if cell in GAPS:
            advice = f"-O missing={cell} reads it as no value"
            self._ctx.warn("missing-value", f"{message}; {advice}", place, group=key)
        else:
            self._ctx.repair("bad-cell", message, place, group=key)
