"""What N-Triples and N-Quads share."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from graphferry.context import Context
from graphferry.formats.linked_data import datasets, parsing
from graphferry.io.sink import Sink
from graphferry.io.source import Source
from graphferry.options import Option, yes_or_no
from graphferry.rdf import nquads
from graphferry.rdf import options as rdf_options
from graphferry.rdf.canon import canonical_nquads
from graphferry.rdf.holding import Syntax
from graphferry.rdf.terms import Quad, Resource
from graphferry.rdf.vocabulary import ANNOTATION, EMPTY_GRAPH
from graphferry.stream import Builder, Stream
from graphferry.stream.builder import batched

if TYPE_CHECKING:
    from graphferry.formats.base import Transfer

CANONICAL = Option("canonical", False, yes_or_no, "write the form of RDFC-1.0", "write")
OPTIONS = (*rdf_options.OPTIONS, CANONICAL)
SYNTAXES = {"ntriples": Syntax(named_graphs=False), "nquads": Syntax(named_graphs=True)}

# What the fast way of copying lines cannot be trusted with. A false alarm only costs time.
_UNUSUAL = (b"<<(", b"--ltr", b"--rtl", EMPTY_GRAPH[2].encode())


def read(source: Source, out: Builder, ctx: Context, syntax: Syntax) -> None:
    blocks = _parsed_blocks(source, syntax, ctx)
    quads = (quad for block in blocks for quad in parsing.plain_quads(block, ctx))
    datasets.add_dataset(out, quads, {}, ctx)


def _parsed_blocks(source: Source, syntax: Syntax, ctx: Context) -> Iterator[list[Any]]:
    from pyoxigraph import RdfFormat

    format = RdfFormat.N_QUADS if syntax.named_graphs else RdfFormat.N_TRIPLES
    for first_line, text in source.line_blocks():
        parsing.check_depth(text, ctx, first_line)
        parsed = parsing.parse(text, format, None, ctx)
        parsing.report_faults(parsed.faults, ctx, first_line)
        yield parsed.quads


def write(stream: Stream, sink: Sink, ctx: Context, syntax: Syntax) -> None:
    quads = datasets.dataset_of(stream, syntax, ctx)
    if ctx.option(CANONICAL):
        sink.write(canonical_nquads(quads, ctx))
        return
    for batch in batched(quads):
        sink.write(as_text(batch))


def as_text(quads: Iterable[Quad]) -> str:
    return "".join(map(nquads.line, quads))


def is_plain_copy(transfer: Transfer) -> bool:
    """Whether the general route would write the input's own quads, in a line syntax."""
    reading, writing = transfer.reading, transfer.writing
    return (
        transfer.target in SYNTAXES
        and not writing.lossless
        and not writing.option(CANONICAL)
        and reading.option(rdf_options.NAMES) == "full"
        and reading.option(rdf_options.LABEL_PREDICATE)
        == writing.option(rdf_options.LABEL_PREDICATE)
    )


def copy_directly(transfer: Transfer, syntax: Syntax) -> bool:
    """From one line syntax to another, a block at a time."""
    from pyoxigraph import RdfFormat, serialize

    source, ctx = transfer.source, transfer.reading
    if not is_plain_copy(transfer) or any(ANNOTATION in text for _, text in source.line_blocks()):
        return False
    must_merge = syntax.named_graphs and not SYNTAXES[transfer.target].named_graphs
    graph_names: dict[Any, None] = {}
    for block in _parsed_blocks(source, syntax, ctx):
        statements = block
        if must_merge:
            graph_names.update(dict.fromkeys([quad.graph_name for quad in block]))
            statements = [quad.triple for quad in block]
        content = serialize(statements, format=RdfFormat.N_QUADS) or b""
        if any(mark in content for mark in _UNUSUAL):
            quads = parsing.plain_quads(block, ctx)
            content = as_text(datasets.merged(quads) if must_merge else quads).encode()
        transfer.sink.write(content)
    datasets.report_merged([_name(term) for term in graph_names if _name(term)], transfer.writing)
    return True


def _name(graph_name: object) -> Resource:
    """The IRI or blank node that pyoxigraph's term stands for; "" for the default graph."""
    return re.sub(r"^<|>$|^DEFAULT$", "", str(graph_name))
