"""RDF Dataset Canonicalization (RDFC-1.0): names for blank nodes that depend on the data alone."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Sequence
from functools import lru_cache
from itertools import permutations
from typing import Any, TypeAlias

from graphferry.context import Context
from graphferry.errors import usage_error
from graphferry.limits import CANONICAL_WORK
from graphferry.rdf.nquads import line, term
from graphferry.rdf.terms import Quad

_ALGORITHMS: dict[str, Callable[[bytes], Any]] = {
    "sha256": hashlib.sha256,
    "sha384": hashlib.sha384,
    "sha512": hashlib.sha512,
}
# Work in proportion to the input is no threat, so size alone never passes the limit.
_FREE_STEPS_PER_QUAD = 16

# Temporary labels by blank node, in the order of their issue.
_Issued: TypeAlias = dict[str, str]
_Result: TypeAlias = tuple[str, _Issued]
# A walk yields the node that it wants hashed and is sent the result. Python's own stack
# would overflow on a long list.
_Walk: TypeAlias = Generator[tuple[str, _Issued], _Result, _Result]


def canonical_labels(
    quads: Iterable[Quad], ctx: Context, algorithm: str = "sha256"
) -> dict[str, str]:
    """Each blank node's canonical name, from "_:name" to "_:c14nN", in the order of issue."""
    return _Canonicaliser(dict.fromkeys(quads), ctx, algorithm).run()


def canonical_nquads(quads: Iterable[Quad], ctx: Context, algorithm: str = "sha256") -> str:
    """The dataset as sorted, canonical N-Quads (section 5). A repeated quad counts once."""
    dataset = dict.fromkeys(quads)
    labels = _Canonicaliser(dataset, ctx, algorithm).run()
    return "".join(sorted(map(line, relabelled(dataset, labels))))


def relabelled(quads: Iterable[Quad], labels: dict[str, str]) -> list[Quad]:
    """The quads with their blank nodes renamed."""
    name = labels.get
    return [
        (name(s, s), name(p, p), name(o, o) if isinstance(o, str) else o, g and name(g, g))
        for s, p, o, g in quads
    ]


class _Canonicaliser:
    def __init__(self, quads: Iterable[Quad], ctx: Context, algorithm: str) -> None:
        if (hasher := _ALGORITHMS.get(algorithm.lower().replace("-", ""))) is None:
            message = f"unknown hash algorithm {algorithm!r}; use one of {', '.join(_ALGORITHMS)}"
            raise usage_error("unknown-algorithm", message)
        self._hasher = hasher
        # Walks ask for the same few relations again and again.
        self._hash_related = lru_cache(maxsize=2**16)(self._hash)
        self._ctx = ctx
        self._steps_left = ctx.option(CANONICAL_WORK)
        self._canonical: dict[str, str] = {}
        self._links: dict[str, list[tuple[str, str]]] = {}
        # Each blank node's quads, as the spellings of their terms.
        self._mentions: dict[str, list[list[str]]] = defaultdict(list)
        for quad in quads:
            if blanks := [t for t in quad if isinstance(t, str) and t.startswith("_:")]:
                terms = [term(t) for t in quad if t is not None]
                self._steps_left += _FREE_STEPS_PER_QUAD
                for node in dict.fromkeys(blanks):
                    self._mentions[node].append(terms)
        self._first_degree = {node: self._hash_first_degree(node) for node in self._mentions}

    def run(self) -> dict[str, str]:
        """Section 4.4.3: label the nodes that their own quads tell apart, then the others."""
        by_hash = defaultdict(list)
        for node, digest in self._first_degree.items():
            by_hash[digest].append(node)
        groups = [by_hash[digest] for digest in sorted(by_hash)]
        self._issue(group[0] for group in groups if len(group) == 1)
        for group in groups:
            results = [self._hash_n_degree(n) for n in group if n not in self._canonical]
            for _, reached in sorted(results, key=lambda result: result[0]):
                self._issue(reached)
        return self._canonical

    def _issue(self, nodes: Iterable[str]) -> None:
        for node in nodes:
            if node not in self._canonical:
                self._canonical[node] = f"_:c14n{len(self._canonical)}"

    def _hash(self, text: str) -> str:
        digest: str = self._hasher(text.encode()).hexdigest()
        return digest

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise self._ctx.exceeded(CANONICAL_WORK, "canonicalising this dataset")

    def _hash_first_degree(self, node: str) -> str:
        """Section 4.6."""
        lines = [
            " ".join([("_:a" if t == node else "_:z") if t[0] == "_" else t for t in terms])
            + " .\n"
            for terms in self._mentions[node]
        ]
        return self._hash("".join(sorted(lines)))

    def _hash_n_degree(self, node: str) -> tuple[str, list[str]]:
        """Run the walks of section 4.8 from `node`; give its hash and the nodes reached."""
        stack = [self._walk(node, {node: "_:b0"})]
        reply: Any = None
        while stack:
            try:
                stack.append(self._walk(*stack[-1].send(reply)))
                reply = None
            except StopIteration as finished:
                stack.pop()
                reply = finished.value
        return reply[0], list(reply[1])

    def _walk(self, node: str, issued: _Issued) -> _Walk:
        """Section 4.8.3. The caller gives up `issued`, which saves a copy at each step."""
        links = self._links_of(node)
        self._spend(len(links) // 2 or 1)
        groups: dict[str, list[str]] = {}
        for related, relation in links:
            label = self._canonical.get(related) or issued.get(related)
            digest = self._hash_related(relation + (label or self._first_degree[related]))
            groups.setdefault(digest, []).append(related)
        data = ""
        for digest in sorted(groups):
            group = groups[digest]
            if len(group) == 1 and (label := self._canonical.get(group[0]) or issued.get(group[0])):
                path = label
            elif len(group) == 1:  # as `_path` would, but this is most of the work on a list
                label = issued[group[0]] = f"_:b{len(issued)}"
                reached, issued = yield group[0], issued
                path = f"{label}{label}<{reached}>"
            elif self._order_is_immaterial(group, issued):
                path, issued = yield from self._path(group, issued, "")
            else:
                path, issued = yield from self._least_path(group, issued)
            data += digest + path
        return self._hash(data), issued

    def _links_of(self, node: str) -> list[tuple[str, str]]:
        """The blank nodes beside `node`, each with the start of its hash input (section 4.7)."""
        if (links := self._links.get(node)) is None:
            links = self._links[node] = [
                (
                    related,
                    position if position == "g" or terms[1][0] == "_" else position + terms[1],
                )
                for terms in self._mentions[node]
                for position, related in zip("spog", terms, strict=False)
                if related[0] == "_" and related != node
            ]
        return links

    def _order_is_immaterial(self, group: list[str], issued: _Issued) -> bool:
        """Whether the group is one node repeated, or unlabelled twins that can trade places."""
        if (count := len(nodes := set(group))) == 1:
            return True
        if count < len(group) or any(node in issued for node in nodes):
            return False
        self._spend(count * len(self._mentions[group[0]]))
        first = self._surroundings(group[0])
        return all(self._surroundings(node) == first for node in group[1:])

    def _surroundings(self, node: str) -> set[tuple[str, ...]]:
        return {tuple("" if t == node else t for t in terms) for terms in self._mentions[node]}

    def _least_path(self, group: list[str], issued: _Issued) -> _Walk:
        """The least path over every order of `group`, with the labels that it issued."""
        least, chosen = "", issued
        for order in permutations(group):
            self._spend(len(group) + len(issued) // 64)
            path, extended = yield from self._path(order, issued.copy(), least)
            if not least or path < least:
                least, chosen = path, extended
        return least, chosen

    def _path(self, order: Sequence[str], issued: _Issued, least: str) -> _Walk:
        """The path through the nodes in `order`, cut short once it cannot beat `least`."""
        path, new = "", []
        for node in order:
            if not (label := self._canonical.get(node) or issued.get(node)):
                label = issued[node] = f"_:b{len(issued)}"
                new.append(node)
            path += label
        for node in new:
            if least and path > least:
                break
            digest, issued = yield node, issued
            path += f"{issued[node]}<{digest}>"
        return path, issued
