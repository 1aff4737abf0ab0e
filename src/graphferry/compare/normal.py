"""The normal form of a document: full names, and every node declared."""

from collections.abc import Callable
from typing import TypeAlias

from msgspec.structs import replace

from graphferry.model import Data, Document, Edge, Graph, Holder, Node, Port
from graphferry.names import expand
from graphferry.values import canonical_text
from graphferry.walk import all_graphs, rebuilt

Rename: TypeAlias = Callable[[str], str]


def normal_form(document: Document) -> Document:
    if document.prefixes:
        prefixes = document.prefixes
        document = _expanded(document, lambda name: expand(name, prefixes))
    graphs = [_with_implied_declared(graph) for graph in document.graphs]
    if len(graphs) == 1 and replace(graphs[0], directed=None, hints={}) == Graph():
        graphs = []  # most formats cannot tell an empty graph from none
    return Document(graphs, document.data)


def renamed(element: Holder, rename: Rename) -> Holder:
    """A copy with new names wherever a blank node can stand: ids, types and endpoints."""
    new_id = None if element.id is None else rename(element.id)
    element = replace(element, id=new_id, types=list(map(rename, element.types)))
    if isinstance(element, Edge):
        element.endpoints = [replace(end, node=rename(end.node)) for end in element.endpoints]
    return element


def _expanded(document: Document, full: Rename) -> Document:
    def full_keys(data: Data) -> Data:
        expanded = {full(key): value for key, value in data.items()}
        if len(expanded) == len(data):
            return expanded
        # Two spellings of one name: both values count, whichever spelling each had.
        expanded = {}
        for key, value in sorted(data.items(), key=lambda item: canonical_text(item[1])):
            name = full(key)
            while name in expanded:
                name += "\0"
            expanded[name] = value
        return expanded

    def full_port(port: Port) -> Port:
        return replace(port, data=full_keys(port.data), ports=list(map(full_port, port.ports)))

    def change(element: Holder) -> Holder:
        element = renamed(element, full)
        element.data = full_keys(element.data)
        if isinstance(element, Node):
            element.ports = list(map(full_port, element.ports))
        for end in element.endpoints if isinstance(element, Edge) else ():
            end.type, end.data = None if end.type is None else full(end.type), full_keys(end.data)
        return element

    return Document([rebuilt(graph, change) for graph in document.graphs], full_keys(document.data))


def _with_implied_declared(top: Graph) -> Graph:
    graphs = list(all_graphs([top]))
    declared = {node.id for graph in graphs for node in graph.nodes}
    named = [end.node for graph in graphs for edge in graph.edges for end in edge.endpoints]
    implied = dict.fromkeys(name for name in named if name not in declared)
    return replace(top, nodes=top.nodes + [Node(name) for name in implied])
