"""What the three syntaxes share: what they can hold, and their rules about ids (section 2)."""

from collections.abc import Sequence

from graphferry.capabilities import NOTHING, Capabilities, Slots
from graphferry.context import Context
from graphferry.model import Data, Edge, Json, Node
from graphferry.names import quote
from graphferry.stream.builder import Locate
from graphferry.values import JSON_KINDS, Kinds

# A property with one value is that value, so a list of one cannot be told from it.
_UNHELD: Kinds = frozenset({"null", "object", "empty list", "one-item list", "nested list"})

PROPERTY_GRAPH = Capabilities(
    graph=NOTHING,
    node=Slots(types="many"),
    edge=Slots(types="many"),
    empty_names=False,
    values=JSON_KINDS - _UNHELD,
)


def as_data(properties: dict[str, list[Json]]) -> Data:
    """A property with one value is that value. This changes `properties` in place."""
    data: Data = properties
    for key, values in properties.items():
        if len(values) == 1:
            data[key] = values[0]
    return data


def as_properties(data: Data) -> dict[str, list[Json]]:
    properties = {}  # before Python 3.12, a comprehension takes twice as long
    for key, value in data.items():
        properties[key] = value if type(value) is list else [value]
    return properties


def merge_nodes(declarations: list[Node]) -> Node:
    """Sections 3.3.1 and 3.6.2: labels are joined, and values are appended."""
    properties: dict[str, list[Json]] = {}
    for node in declarations:
        for key, values in as_properties(node.data).items():
            properties.setdefault(key, []).extend(values)
    labels = dict.fromkeys(label for node in declarations for label in node.types)
    return Node(declarations[0].id, list(labels), as_data(properties))


class UniqueIds:
    """Refuses a repeated id. The builder would repair it, which the specification forbids."""

    def __init__(self, ctx: Context) -> None:
        self._ctx = ctx
        self._seen: set[str] = set()

    def check(self, elements: Sequence[Node | Edge], locate: Locate) -> None:
        """Report each repeat, and keep the builder from reporting it again."""
        ids = [element.id for element in elements if element.id is not None]
        if len(set(ids)) == len(ids) and self._seen.isdisjoint(ids):
            self._seen.update(ids)
            return
        for index, element in enumerate(elements):
            if element.id is None:
                continue
            message = f"id {quote(element.id)} is repeated"
            if element.id not in self._seen:
                self._seen.add(element.id)
            elif isinstance(element, Node):
                self._ctx.error("duplicate-node", f"the node {message}", locate(index))
            else:
                self._ctx.error("duplicate-edge-id", f"the edge {message}", locate(index))
                element.id = None
