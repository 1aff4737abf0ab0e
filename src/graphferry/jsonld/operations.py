"""The operations of the JSON-LD API (section 9.1), reporting to a `Context`.

A document is parsed JSON, or a URL for the loader. A context may be wrapped in {"@context": ...}.
A fault is added to the report and raised as JsonLdError.
"""

from collections.abc import Iterable
from typing import Any

from graphferry.context import Context
from graphferry.jsonld.loading import Loader
from graphferry.jsonld.settings import DEFAULTS, Settings
from graphferry.rdf.terms import Quad

Object = dict[str, Any]


def expand(
    document: Any, ctx: Context, loader: Loader, settings: Settings = DEFAULTS
) -> list[Object]:
    raise NotImplementedError


def compact(
    document: Any, context: Any, ctx: Context, loader: Loader, settings: Settings = DEFAULTS
) -> Object:
    raise NotImplementedError


def compact_expanded(
    expanded: list[Object],
    context: Any,
    ctx: Context,
    loader: Loader,
    settings: Settings = DEFAULTS,
) -> Object:
    """As `compact`, for a document that is known to be in expanded form."""
    raise NotImplementedError


def flatten(
    document: Any, context: Any, ctx: Context, loader: Loader, settings: Settings = DEFAULTS
) -> list[Object] | Object:
    """The flattened document: compacted, or in expanded form if `context` is None."""
    raise NotImplementedError


def frame(
    document: Any, frame: Any, ctx: Context, loader: Loader, settings: Settings = DEFAULTS
) -> Object:
    raise NotImplementedError


def to_quads(
    document: Any, ctx: Context, loader: Loader, settings: Settings = DEFAULTS
) -> list[Quad]:
    """The document's statements, each once, in document order. Blank nodes are _:b0, _:b1..."""
    raise NotImplementedError


def from_quads(quads: Iterable[Quad], ctx: Context, settings: Settings = DEFAULTS) -> list[Object]:
    """The statements as an expanded document."""
    raise NotImplementedError


def prefixes_of(
    document: Any, ctx: Context, loader: Loader, settings: Settings = DEFAULTS
) -> dict[str, str]:
    """The prefixes that the document's top-level context defines, and its "@vocab" if any."""
    raise NotImplementedError


def from_html(text: str, ctx: Context, settings: Settings = DEFAULTS) -> tuple[Any, Settings]:
    """The JSON-LD in a page's script elements, and the settings with the page's base."""
    raise NotImplementedError
