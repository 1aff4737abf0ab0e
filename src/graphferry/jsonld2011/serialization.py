"""UGNA2011's serializations of the blank nodes around a node (sections 6.11.9 to 6.11.14)."""

from collections.abc import Callable, Mapping
from typing import NamedTuple


class Serialization(NamedTuple):
    text: str
    # The serialization label of each node that it reached.
    labels: dict[str, str]


class _State:
    """The mapping state of section 6.11.8."""

    def __init__(self, labels: Mapping[str, str]) -> None:
        self.labels = dict(labels)
        self.counter = len(labels) + 1
        self.processed: set[str] = set()
        # By serialization label: the node, and the sorted labels of the nodes next to it.
        self.adjacent: dict[str, tuple[str, list[str]]] = {}
        self.stack: list[tuple[list[str], int]] = [(["s1"], 0)]
        self.written: set[str] = set()
        self.text = ""

    def copy(self) -> "_State":
        other = _State(self.labels)
        other.counter, other.text = self.counter, self.text
        other.processed, other.written = set(self.processed), set(self.written)
        other.adjacent, other.stack = dict(self.adjacent), list(self.stack)
        return other


class Serializer:
    """Finds the least serialization in one direction, that of `neighbours`."""

    def __init__(
        self,
        neighbours: Mapping[str, list[str]],
        canonical: Mapping[str, str],
        describe: Callable[[str], str],
        spend: Callable[[int], None],
    ) -> None:
        self._neighbours = neighbours
        self._canonical = canonical
        self._describe = describe
        self._spend = spend
        self._least = Serialization("", {})

    def serialize(self, node: str, inherited: Mapping[str, str]) -> Serialization:
        self._least = Serialization("", {})
        self._visit(node, _State(inherited))
        return self._least

    def _visit(self, node: str, state: _State) -> None:
        """Section 6.11.9."""
        if node in state.processed:
            return
        state.processed.add(node)
        self._label(node, state)
        neighbours = self._neighbours[node]
        labelled = {state.labels[other]: other for other in neighbours if other in state.labels}
        others = [other for other in neighbours if other not in state.labels]
        self._try_orders(node, state, labelled, others)

    def _label(self, node: str, state: _State) -> str:
        """Section 6.11.10."""
        if node not in state.labels:
            if node in self._canonical:
                state.labels[node] = "c" + self._canonical[node].removeprefix("_:c14n")
            else:
                state.labels[node] = f"s{state.counter}"
                state.counter += 1
        return state.labels[node]

    def _try_orders(
        self, node: str, state: _State, labelled: dict[str, str], others: list[str]
    ) -> None:
        """Section 6.11.11, step 1: label the first of `others`, and the rest in every order."""
        # Copying the state and extending its text cost more as they grow.
        self._spend(1 + (len(others) + len(state.labels)) // 32)
        if not others:
            self._descend(node, state, labelled)
            return
        first, *rest = others
        labelled = {**labelled, self._label(first, state): first}
        original = state.copy() if len(rest) > 1 else state
        for turn in range(len(rest) or 1):
            rotated = rest[-turn:] + rest[:-turn]
            self._try_orders(node, original.copy() if turn else state, labelled, rotated)

    def _descend(self, node: str, state: _State, labelled: dict[str, str]) -> None:
        """Section 6.11.11, step 2."""
        self._spend(1 + len(labelled))
        keys = sorted(labelled)
        state.adjacent[state.labels[node]] = node, keys
        self._write(state)
        if not self._could_be_least(state.text):
            return
        for key in keys:
            self._visit(labelled[key], state)
        self._write(state)
        if len(state.text) >= len(self._least.text) and self._could_be_least(state.text):
            self._least = Serialization(state.text, state.labels)

    def _could_be_least(self, text: str) -> bool:
        """Section 6.11.12."""
        least = self._least.text
        return text <= least or text.startswith(least)

    def _write(self, state: _State) -> None:
        """Section 6.11.13: extend the text as far as the nodes visited so far allow."""
        if not state.stack:
            return
        keys, start = state.stack.pop()
        for index in range(start, len(keys)):
            if (key := keys[index]) not in state.adjacent:
                state.stack.append((keys, index))
                return
            if key in state.written:
                state.text += f"_{key}"
                continue
            state.written.add(key)
            node, next_keys = state.adjacent[key]
            state.text += key + self._describe(node) + "".join(next_keys)
            state.stack.append((next_keys, 0))
            self._write(state)
