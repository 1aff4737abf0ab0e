"""Which files hold the nodes and the edges, and where their headers are."""

from typing import Literal, NamedTuple

from graphferry.context import Context
from graphferry.diagnostics import Place
from graphferry.errors import GraphferryError
from graphferry.formats.base import Match
from graphferry.formats.csv.options import HEADER
from graphferry.formats.sample import Sample
from graphferry.io.csv_dialect import (
    DELIMITER,
    Dialect,
    find_header,
    first_row,
    head_of,
    stem,
    table_names,
)
from graphferry.io.source import Source
from graphferry.names import quote
from graphferry.tables.columns import (
    EDGE_TABLES,
    NODE_TABLES,
    find_ends,
    find_id,
    is_surely_nodes,
    missing_columns,
    warn_of_node_table,
)

Holds = Literal["nodes", "edges"]


class Table(NamedTuple):
    source: Source
    dialect: Dialect
    holds: Holds


def recognise(sample: Sample) -> Match:
    if sample.source.is_folder:
        return _recognise_folder(sample.source, sample.ctx)
    if sample.text.lstrip().startswith(("{", "[", "<")):
        return Match.NO
    dialect = find_header(sample.text, lambda names: find_ends(names, sample.ctx) is not None)
    if dialect is None:
        return Match.NO
    # Further down, or as a comment, such a line may be part of any other format.
    if not dialect.titles and not dialect.header[0].startswith("#"):
        return Match.CERTAIN
    return Match.LIKELY if len(dialect.titles) <= 3 else Match.POSSIBLE


def _recognise_folder(folder: Source, ctx: Context) -> Match:
    named = _named_files(folder)
    try:
        if named:
            found = [_with_header(folder.member(name), holds, ctx) for name, holds in named.items()]
            return Match.CERTAIN if all(found) else Match.LIKELY
        found = [_with_header(folder.member(name), "edges", ctx) for name in table_names(folder)]
    except GraphferryError:
        return Match.NO
    return Match.LIKELY if any(found) else Match.NO


def _named_files(folder: Source) -> dict[str, Holds]:
    names = table_names(folder)
    nodes: dict[str, Holds] = {name: "nodes" for name in names if stem(name) in NODE_TABLES}
    return nodes | {name: "edges" for name in names if stem(name) in EDGE_TABLES}


def tables_in(source: Source) -> list[Table]:
    """The tables to read, nodes first."""
    if not source.is_folder:
        table = _table(source, "nodes" if stem(source.plain_name) in NODE_TABLES else None)
        return [table] if table else []
    named, names = _named_files(source), table_names(source)
    if not names:
        raise source.ctx.fatal("no-tables", "the folder has no .csv or .tsv file")
    if set(named.values()) == {"nodes", "edges"}:
        for name in names:
            if name not in named:
                message = f"{quote(name)} is not read, since other files are named as the tables"
                source.ctx.warn("file-not-read", message)
        names = list(named)
    tables = [_table(source.member(name), named.get(name)) for name in names]
    return sorted(filter(None, tables), key=lambda table: table.holds != "nodes")


def _table(source: Source, holds: Holds | None) -> Table | None:
    """The file as a table, or None if it is empty or has been reported."""
    ctx = source.ctx
    if (first := first_row(head_of(source), ctx.option(DELIMITER))) is None:
        if any(text.strip(' \t\n",;|') for text in source.blocks()):
            ctx.error("missing-column", "the file has no header near its start", Place(1, 1))
        else:
            ctx.repair("missing-column", "the file has no header and no rows", Place(1, 1))
        return None
    if not ctx.option(HEADER):
        return Table(source, first, holds or "edges")
    if table := _with_header(source, holds or "edges", ctx):
        return table
    table = _with_header(source, "nodes", ctx) if holds is None else None
    if table and is_surely_nodes(table.dialect.header, ctx):
        warn_of_node_table(ctx)
        return table
    message = missing_columns(first.header, ctx, of_nodes=holds == "nodes")
    if len(first.header) == 1:
        message += "; -O delimiter=CHARACTER says what parts the cells"
    place = Place(first.lines_before + 1, 1)
    ctx.error("missing-column", f"{message}; -O header=no reads a file with no header", place)
    return None


def _with_header(source: Source, holds: Holds, ctx: Context) -> Table | None:
    find = find_id if holds == "nodes" else find_ends
    head, delimiter = head_of(source), ctx.option(DELIMITER)
    dialect = find_header(head, lambda names: find(names, ctx) is not None, delimiter)
    return Table(source, dialect, holds) if dialect else None
