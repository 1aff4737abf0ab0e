"""Where remote contexts come from: nowhere, unless the user maps them to files or allows fetching."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from graphferry.context import Context
from graphferry.options import Option, as_given, yes_or_no

# Called with a URL and options; gives contentType, contextUrl, documentUrl and document.
Loader: TypeAlias = Callable[[str, dict[str, Any]], Mapping[str, Any]]

CONTEXT: Option[Any] = Option("context", None, as_given, "a JSON-LD context: a file, a URL or JSON")
CONTEXT_MAP: Option[Mapping[str, Any]] = Option(
    "context-map", {}, dict, "local files that stand for remote contexts, by URL"
)
FETCH_CONTEXTS = Option("fetch-contexts", False, yes_or_no, "fetch remote contexts over http(s)")
# Declare all of these in a format's OPTIONS; the limits on fetching will join them.
LOADING_OPTIONS: tuple[Option[Any], ...] = (CONTEXT, CONTEXT_MAP, FETCH_CONTEXTS)


def loader_for(ctx: Context) -> Loader:
    """The loader that the run's options ask for."""
    raise NotImplementedError


def given_context(ctx: Context) -> Any:
    """The `context` option as a context (a file is read; a URL stays one), or None."""
    raise NotImplementedError


def load_json_document(url: str, ctx: Context, loader: Loader) -> Any:
    """The parsed JSON at `url`, such as an external context. Raises JsonLdError."""
    raise NotImplementedError
