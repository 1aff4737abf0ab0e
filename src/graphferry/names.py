"""Names: expanding them, making them unique, and showing them in messages."""

from collections.abc import Container, Iterable, Mapping

from graphferry.model import Edge, Holder, Node, ends, shape_of

VOCAB = "@vocab"
_LONGEST_SHOWN = 80
_PRINTABLE_ASCII = bytes(range(0x20, 0x7F))


def expand(name: str, prefixes: Mapping[str, str]) -> str:
    """The name with its prefix, or else the vocabulary, written out."""
    prefix, colon, rest = name.partition(":")
    if not colon:
        return prefixes.get(VOCAB, "") + name
    if prefix in ("_", VOCAB) or rest.startswith("//") or prefix not in prefixes:
        return name
    return prefixes[prefix] + rest


def unique(name: str, taken: Container[str]) -> str:
    """`name` if it is free, else the first free one of `name_2`, `name_3` and so on."""
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}_{number}"
    return candidate


class FreshNames:
    """Hands out names as `unique` does, in constant time however often a name repeats."""

    def __init__(self, taken: set[str]) -> None:
        self.taken = taken
        self._last_number: dict[str, int] = {}

    def claim(self, name: str) -> str:
        candidate = name
        while candidate in self.taken:
            number = self._last_number[name] = self._last_number.get(name, 1) + 1
            candidate = f"{name}_{number}"
        self.taken.add(candidate)
        return candidate


def unprintable_in(text: str) -> list[str]:
    """The distinct control characters and the like. Quick even on long prose."""
    if text.isprintable():
        return []
    rest = text.encode(errors="surrogatepass").translate(None, _PRINTABLE_ASCII)
    return [c for c in set(rest.decode(errors="surrogatepass")) if not c.isprintable()]


def printable(text: str) -> str:
    """The text with control characters escaped, so that it cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quote(name: str) -> str:
    """A user's text as it stands in a message: quoted, printable and not too long."""
    if len(name) > _LONGEST_SHOWN:
        name = name[: _LONGEST_SHOWN - 3] + "..."
    return f'"{printable(name)}"'


def describe(element: Holder) -> str:
    """How a message names an element, such as `node "a"` or `edge "a" -> "b"`."""
    if isinstance(element, Node):
        return f"node {quote(element.id)}"
    if not isinstance(element, Edge):
        return "the graph" if element.id is None else f"graph {quote(element.id)}"
    if element.id is not None:
        return f"edge {quote(element.id)}"
    shape = shape_of(element)
    if shape in ("directed", "undirected"):
        source, target = ends(element)
        arrow = "->" if shape == "directed" else "--"
        return f"edge {quote(source.node)} {arrow} {quote(target.node)}"
    shown = [quote(endpoint.node) for endpoint in element.endpoints[:3]]
    return f"edge ({', '.join(shown + ['...'] * (len(element.endpoints) > 3))})"


def suggestion(name: str, known: Iterable[str]) -> str:
    """A "did you mean" to end a message with, or nothing."""
    from difflib import get_close_matches

    matches = get_close_matches(name, list(known), n=1)
    return f"; did you mean {quote(matches[0])}?" if matches else ""
