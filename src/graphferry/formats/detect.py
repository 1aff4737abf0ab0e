"""Choosing a format from a name, an extension or the content."""

from graphferry.context import Context
from graphferry.errors import usage_error
from graphferry.formats import table
from graphferry.formats.base import Format, Match
from graphferry.formats.sample import Sample
from graphferry.io.sink import Sink
from graphferry.io.source import Source
from graphferry.names import quote
from graphferry.stream import Stream

SCHEMA_FORMAT = "json-structure"
_USUAL_EDGE_KEYS = ("links", "relationships", "relations", "adjacency", "arcs", "connections")


def format_given_schema(source: Source, ctx: Context, schema_is_for_output: bool) -> str | None:
    """With --schema, plain JSON is an instance whatever its keys, unless it is to become one."""
    if table.with_extension(source.plain_name):
        return None
    if schema_is_for_output:
        plain = Context(settings={k: v for k, v in ctx.settings.items() if k != "schema"})
        found, match = _best(list(table.BUILT_IN), Sample(source, plain, thorough=True))
        return found.name if match >= Match.LIKELY else None
    is_instance = table.named(SCHEMA_FORMAT).recognise(Sample(source, ctx, thorough=False))
    return SCHEMA_FORMAT if is_instance else None


def input_format(name: str | None, source: Source, ctx: Context) -> Format:
    if name is not None:
        if not (chosen := table.named(name)).reads:
            raise usage_error("unknown-format", f"{chosen.name} can be written, but not read")
        return chosen
    by_extension = [] if source.is_folder else table.with_extension(source.plain_name)
    if by_extension and not by_extension[0].reads:
        return input_format(by_extension[0].name, source, ctx)
    if not by_extension:
        return _by_content(source, ctx)
    sample = Sample(source, ctx, thorough=False)
    claimed, match = _best(by_extension, sample)
    # A file that fails to be what it claims must not pass validation as something else.
    if match >= Match.LIKELY or (match and ctx.validating):
        return claimed
    actual, better = _best(list(table.BUILT_IN), sample)
    if better < match + Match.LIKELY:
        return claimed
    message = f"the extension says {claimed.name}, but the content is {actual.name}"
    ctx.repair("wrong-extension", f"{message}; -f FORMAT settles it")
    source.format_was_guessed = True
    return actual


def _by_content(source: Source, ctx: Context) -> Format:
    source.format_was_guessed = True
    sample = Sample(source, ctx, thorough=True)
    found, match = _best(list(table.BUILT_IN), sample)
    if match < Match.CERTAIN:
        found, match = _best([found, *table.installed()], sample)
    if match >= Match.LIKELY:
        return found
    if sample.json is not None and source.plain_name.endswith((".json", ".json5")):
        from graphferry.io.json_cursor import JsonCursor

        JsonCursor.over(source).skip()  # a syntax error is the better thing to report
    message = "its format cannot be told from its name or its content; name one with -f FORMAT"
    raise usage_error("unknown-format", message, source.name)


def _best(rows: list[Format], sample: Sample) -> tuple[Format, Match]:
    best = rows[0], Match.NO
    for row in rows:
        if row.reads and (match := row.recognise(sample)) > best[1]:
            best = row, match
            if match == Match.CERTAIN:
                break
    return best


def warn_of_unread_edges(source: Source, stream: Stream, format: Format) -> None:
    """A lenient format, chosen by a guess, keeps edges under a key it does not know as data."""
    if not source.format_was_guessed or any(len(graph.edges) for graph in stream.graphs):
        return
    for data in stream.data, *(graph.head.data for graph in stream.graphs):
        for key in _USUAL_EDGE_KEYS:
            if data.get(key) and isinstance(data[key], list):
                message = f"read as {format.name}, it has no edges, and {quote(key)} is only data"
                source.ctx.warn("edges-not-read", f"{message}; -f FORMAT names another format")


def output_format(name: str | None, sink: Sink) -> Format:
    rows = table.with_extension(sink.plain_name) if name is None else [table.named(name)]
    if not rows:
        where = f"the name {quote(sink.name)}" if sink.path and sink.name else "a stream"
        message = f"the output format cannot be told from {where}; name one with -t FORMAT"
        raise usage_error("unknown-format", message)
    if not rows[0].writes:
        raise usage_error("unknown-format", f"{rows[0].name} can be read, but not written")
    return rows[0]
