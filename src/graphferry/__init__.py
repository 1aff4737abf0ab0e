"""Read, write, validate, compare and convert graphs, and never lose anything silently."""

from graphferry.api import convert, dumps, loads, read, validate, write
from graphferry.diagnostics import Diagnostic, Report
from graphferry.errors import GraphferryError, InvalidInputError, LossError, LossWarning, UsageError
from graphferry.model import Document, Edge, Endpoint, Graph, Node, Port, Text

__version__ = "0.1.0"

__all__ = [
    "Diagnostic",
    "Document",
    "Edge",
    "Endpoint",
    "Graph",
    "GraphferryError",
    "InvalidInputError",
    "LossError",
    "LossWarning",
    "Node",
    "Port",
    "Report",
    "Text",
    "UsageError",
    "convert",
    "dumps",
    "loads",
    "read",
    "validate",
    "write",
]
