"""The steps between a syntax's quads and the stream, which all the syntaxes share."""

from collections.abc import Collection, Iterable, Mapping

from graphferry.context import Context
from graphferry.formats.base import Transfer
from graphferry.names import FreshNames, quote
from graphferry.rdf import prefixes
from graphferry.rdf.canon import relabelled
from graphferry.rdf.from_model import to_quads
from graphferry.rdf.holding import Syntax
from graphferry.rdf.iris import as_blank_label
from graphferry.rdf.options import BASE, LABEL_PREDICATE, NAMES, namespace_of
from graphferry.rdf.shortening import shorten
from graphferry.rdf.terms import Quad, Resource, is_blank
from graphferry.rdf.to_model import from_quads
from graphferry.rdf.vocabulary import DEFAULT_BASE, EMPTY_GRAPH
from graphferry.stream import Builder, Stream


def add_dataset(
    out: Builder, quads: Iterable[Quad], own_prefixes: Mapping[str, str], ctx: Context
) -> None:
    document = from_quads(quads, own_prefixes, ctx)
    shorten(document, ctx)
    out.add_document(document)


def dataset_of(stream: Stream, syntax: Syntax, ctx: Context) -> list[Quad]:
    """The stream's quads, as the syntax can spell them."""
    quads = to_quads(stream, ctx)
    names = [graph.head.id for graph in stream.graphs if graph.head.id is not None]
    if names and not syntax.named_graphs:
        report_merged(names, ctx)
        quads = merged(quads)
    blank = set(filter(is_blank, stream.ids()))
    if unspellable := sorted(name for name in blank if not syntax.is_blank_label(name)):
        fresh = FreshNames(prefixes.iris_in(quads))
        quads = relabelled(quads, {name: fresh.claim(as_blank_label(name)) for name in unspellable})
    return quads


def merged(quads: Iterable[Quad]) -> list[Quad]:
    """The distinct triples of all the graphs, in the default graph."""
    kept = ((s, p, o, None) for s, p, o, name in quads if name is None or (s, p, o) != EMPTY_GRAPH)
    return list(dict.fromkeys(kept))


def report_merged(graph_names: Collection[Resource], ctx: Context) -> None:
    for name in graph_names:
        message = f"graph {quote(name)} is merged into the default graph, and loses its name"
        ctx.loss("graphs-merged", f"{message}; trig, nquads and jsonld keep named graphs")


def prefixes_for(stream: Stream, names: set[str], ctx: Context) -> dict[str, str]:
    namespace = namespace_of(ctx.option(BASE) or DEFAULT_BASE)
    return prefixes.for_writing(stream.prefixes, names, namespace)


def default_base(ctx: Context) -> str:
    """The base for a file that has relative IRIs, when none was given."""
    message = f"relative IRIs are resolved against {DEFAULT_BASE}; choose with --base IRI"
    ctx.warn("default-base", message)
    return DEFAULT_BASE


def leaves_quads_alone(job: Transfer) -> bool:
    """Whether the options would have the general route write the quads that it read."""
    reading, writing = job.reading, job.writing
    same_labels = reading.option(LABEL_PREDICATE) == writing.option(LABEL_PREDICATE)
    return same_labels and reading.option(NAMES) == "full" and not writing.lossless
