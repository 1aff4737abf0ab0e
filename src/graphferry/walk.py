"""Ways to visit and rebuild the nested parts of the model."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar, cast

from msgspec.structs import replace

from graphferry.model import Edge, Graph, Holder, Node, Port

H = TypeVar("H", bound=Holder)


def members(graph: Graph) -> list[Node | Edge]:
    return [*graph.nodes, *graph.edges]


def with_descendants(holders: Iterable[Holder]) -> Iterator[Holder]:
    """The holders and every graph, node and edge inside them, each before its own contents."""
    for holder in holders:
        yield holder
        if isinstance(holder, Graph):
            yield from with_descendants(members(holder))
        if holder.graphs:
            yield from with_descendants(holder.graphs)


def all_graphs(graphs: Iterable[Graph]) -> Iterator[Graph]:
    return (element for element in with_descendants(graphs) if isinstance(element, Graph))


def all_ports(ports: Iterable[Port]) -> Iterator[Port]:
    for port in ports:
        yield port
        yield from all_ports(port.ports)


def rebuilt(holder: H, change: Callable[[Holder], Holder]) -> H:
    """A copy with `change` applied to the holder and to all inside it, innermost first."""
    element: Holder = holder
    if isinstance(element, Graph):
        nodes = [rebuilt(node, change) for node in element.nodes]
        element = replace(element, nodes=nodes, edges=[rebuilt(e, change) for e in element.edges])
    if element.graphs:
        element = replace(element, graphs=[rebuilt(graph, change) for graph in element.graphs])
    return cast(H, change(element))
