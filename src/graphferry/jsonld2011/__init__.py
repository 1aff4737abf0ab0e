"""JSON-LD as in the draft of 12 September 2011, which today's processors no longer read."""

from graphferry.jsonld2011.api import compact, expand, frame, normalize, triples
from graphferry.jsonld2011.errors import InvalidContext, InvalidFrame, ProcessingError

__all__ = [
    "InvalidContext",
    "InvalidFrame",
    "ProcessingError",
    "compact",
    "expand",
    "frame",
    "normalize",
    "triples",
]
