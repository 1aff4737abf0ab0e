"""A JSON-LD 1.1 processor with the interface of PyLD.

It fetches nothing unless asked, reports all that it drops as a `LossWarning`,
and never modifies its inputs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from graphferry.jsonld.errors import JsonLdError

__all__ = [
    "JsonLdError",
    "compact",
    "expand",
    "flatten",
    "frame",
    "from_rdf",
    "get_document_loader",
    "normalize",
    "requests_document_loader",
    "set_document_loader",
    "to_rdf",
]

if TYPE_CHECKING:
    from graphferry.jsonld.api import (
        compact,
        expand,
        flatten,
        frame,
        from_rdf,
        get_document_loader,
        normalize,
        requests_document_loader,
        set_document_loader,
        to_rdf,
    )
else:
    # Telling formats apart imports this package for its options, and should not pay for the rest.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("graphferry.jsonld.api"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
