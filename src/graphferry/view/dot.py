"""A scene in the DOT language.

Every name and attribute is our own. A user's text gets in only through `_text`, escaped,
so no document can make Graphviz load an image, write a link or parse markup.
"""

from collections.abc import Iterator
from html import escape
from typing import NamedTuple

from graphferry.model import Edge, Endpoint, Node
from graphferry.view.scene import Item, Scene
from graphferry.view.style import FAINT_INK, FRAME_FILL, INK, Palette, lines_of, short_name

_FONT = "Helvetica"
# Past these numbers of lines, captions would hide the graph, and curves take too long.
_MOST_CAPTIONED, _MOST_CURVED = 80, 250


class Layout(NamedTuple):
    engine: str
    settings: str


_LAYERS = Layout("dot", "rankdir=LR nodesep=0.3 ranksep=0.55 newrank=true")
_QUICK_LAYERS = Layout("dot", f"{_LAYERS.settings} nslimit=2 nslimit1=2 mclimit=0.2 splines=line")
# pygraphviz's Graphviz lacks the usual "prism" way of removing overlaps.
_SPRINGS = Layout("neato", 'overlap=vpsc sep="+6" mode=sgd start=1 pack=24')
_MANY_SPRINGS = Layout("sfdp", 'overlap=vpsc sep="+6" K=2.5 pack=24')
_FRAMED_SPRINGS = Layout("fdp", 'overlap="0:vpsc" sep="+6" K=1 maxiter=150')


def layouts_for(scene: Scene) -> list[Layout]:
    """The layout that suits the graph's shape, then one to try if Graphviz fails with that."""
    boxes, lines = sum(item.has_box for item in scene.items), _line_count(scene)
    has_frames = any(item.inside is not None for item in scene.items)
    has_flow = any(end.direction != "undir" for item in scene.items for end, _ in item.ends)
    has_ports = any(item.ports for item in scene.items)
    if has_frames:
        if lines <= _MOST_CURVED:
            return [_LAYERS, _FRAMED_SPRINGS]
        is_sparse = lines <= 1.5 * boxes
        return [_QUICK_LAYERS, _FRAMED_SPRINGS] if is_sparse else [_FRAMED_SPRINGS, _QUICK_LAYERS]
    if (has_flow or has_ports) and 0 < lines <= _MOST_CAPTIONED and boxes <= _MOST_CAPTIONED:
        return [_LAYERS, _SPRINGS]
    return [_SPRINGS, _MANY_SPRINGS] if boxes <= 500 else [_MANY_SPRINGS, _SPRINGS]


def _line_count(scene: Scene) -> int:
    return sum(len(edge.ends) if edge.has_box else 1 for edge in scene.of_kind(Edge))


def to_dot(scene: Scene, layout: Layout) -> str:
    return "\n".join(_Writer(scene, layout).statements())


def _text(text: str, size: int, colour: str = INK) -> str:
    """Text for an HTML-like label. Graphviz expands backslashes even there."""
    lines = [escape(line.replace("\\", "\\\\")) for line in lines_of(text)]
    return f'<font point-size="{size}" color="{colour}">{"<br/>".join(lines) or " "}</font>'


def _title(item: Item) -> str:
    if isinstance(item.element, Edge) and item.title == ", ".join(item.element.types):
        return ", ".join(map(short_name, item.element.types))
    return short_name(item.title)


class _Writer:
    def __init__(self, scene: Scene, layout: Layout) -> None:
        self._scene, self._layout, self._palette = scene, layout, Palette(scene)
        self._has_captions = _line_count(scene) <= _MOST_CAPTIONED

    def statements(self) -> Iterator[str]:
        yield "digraph {"
        yield f"graph [fontname={_FONT} pad=0.3 outputorder=edgesfirst {self._layout.settings}]"
        if self._layout.engine != "dot" and self._has_captions:
            yield "graph [splines=true]"
        yield f'node [fontname={_FONT} shape=box style="rounded,filled" penwidth=1.2]'
        yield 'node [width=0.4 height=0.32 margin="0.12,0.05"]'
        length = 1.5 if self._has_captions else 2.4
        yield f"edge [fontname={_FONT} arrowsize=0.7]"
        if self._layout.engine == "neato":
            yield f"edge [len={length}]"
        yield from self._boxes(self._scene.top)
        for edge in self._scene.of_kind(Edge):
            yield from self._lines(edge)
        yield "}"

    def _boxes(self, items: list[Item]) -> Iterator[str]:
        for item in items:
            if item.inside is not None:
                yield from self._frame(item, item.inside)
            elif item.has_box:
                yield self._box(item)

    def _frame(self, item: Item, inside: list[Item]) -> Iterator[str]:
        """An element that edges reach has a box inside its frame; any other has a heading."""
        heading = '""' if item.has_box or not item.title else f"<{_text(_title(item), 12)}>"
        yield f"subgraph cluster_{item.key} {{"
        yield f'graph [id="{item.key}_frame" label={heading} labeljust=l margin=14 penwidth=1]'
        line = self._palette.colour(item.element).line
        yield f'graph [style="rounded,filled" color="{line}" fillcolor="{FRAME_FILL}"]'
        if item.has_box:
            yield self._box(item)
        elif not any(inner.has_box or inner.inside is not None for inner in inside):
            yield f"{item.key} [shape=point style=invis]"  # Graphviz leaves out an empty frame
        yield from self._boxes(inside)
        yield "}"

    def _box(self, item: Item) -> str:
        line, fill = self._palette.colour(item.element)
        common = f'id={item.key} color="{line}" fillcolor="{fill}"'
        if isinstance(item.element, Node):
            return f"{item.key} [{common} label=<{self._node_label(item)}>]"
        caption = f" xlabel=<{_text(_title(item), 10, FAINT_INK)}>" if item.title else ""
        shape = 'shape=diamond style=filled width=0.22 height=0.22 fixedsize=true label=""'
        return f"{item.key} [{common} {shape}{caption}]"

    def _node_label(self, item: Item) -> str:
        title = _text(_title(item), 12)
        if not item.ports:
            return title
        line = self._palette.colour(item.element).line
        cell = f'border="1" color="{line}" bgcolor="white"'
        rows = [f"<td>{title}</td>"] + [
            f'<td port="p{number}" {cell}>{_text(port, 9, FAINT_INK)}</td>'
            for number, port in enumerate(item.ports)
        ]
        return f'<table border="0" cellspacing="2"><tr>{"</tr><tr>".join(rows)}</tr></table>'

    def _lines(self, edge: Item) -> Iterator[str]:
        """One line, or for an edge with a hub, one for each endpoint."""
        line = self._palette.colour(edge.element).line
        colour = f'color="{line}{"" if self._has_captions else "99"}"'
        if not edge.has_box:
            (first, source), (second, target) = edge.ends
            captions = self._captions(label=_title(edge), taillabel=first.type)
            captions += self._captions(headlabel=second.type)
            how = f"id={edge.key} {colour} {_arrow(second)}{captions}"
            yield f"{_place(first, source)} -> {_place(second, target)} [{how}]"
            return
        for number, (end, node) in enumerate(edge.ends):
            way = [_place(end, node), edge.key][:: -1 if end.direction == "out" else 1]
            how = f"id={edge.key}_{number} {colour} {_arrow(end)}{self._captions(label=end.type)}"
            yield f"{way[0]} -> {way[1]} [{how}]"

    def _captions(self, **texts: str | None) -> str:
        return "".join(
            f" {name}=<{_text(short_name(text), 10, FAINT_INK)}>"
            for name, text in texts.items()
            if text and self._has_captions
        )


def _place(end: Endpoint, node: Item) -> str:
    return node.key if end.port is None else f"{node.key}:p{node.ports.index(end.port)}"


def _arrow(end: Endpoint) -> str:
    return "dir=none" if end.direction == "undir" else "dir=forward"
