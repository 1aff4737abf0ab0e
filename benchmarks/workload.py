"""Seeded graphs in several formats, written without the code that is being measured."""

import json
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

Data = dict[str, Any]

EDGES_PER_NODE = 5
_VOCABULARY = "https://example.org/"
_RELATIONS = ("follows", "trusts", "owes")
_TOWNS = ("Tromsø", "Valparaíso", "京都", "Cape Town", "Smith & Sons Yard", "Łódź", "Bergen")
_WORDS = ("tide", "harbour", "naïve", "<draft>", '"quoted"', "R&D", "東", "a/b", "it's", "end.\n")
_GRAPHML_TYPES = {str: "string", int: "int", float: "double", bool: "boolean"}


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _array(items: Iterable[object]) -> Iterator[str]:
    separator = "[\n"
    for item in items:
        yield separator + _json(item)
        separator = ",\n"
    yield "]"


@dataclass(frozen=True)
class Workload:
    """A social graph; with `words`, each node also has a text of that many words."""

    folder: Path
    size: int
    words: int = 0

    def nodes(self) -> Iterator[tuple[str, str, Data]]:
        rng = random.Random(11)
        for number in range(self.size):
            data = {
                "name": f"Member {rng.randint(1, 999_999)}",
                "age": rng.randint(18, 89),
                "score": rng.randint(1, 9999) / 10_000,
                "town": rng.choice(_TOWNS),
                "active": rng.choice((True, False)),
            }
            if self.words:
                data["text"] = " ".join(rng.choices(_WORDS, k=self.words)).strip()
            yield f"n{number}", "Person" if number % 5 else "Company", data

    def edges(self) -> Iterator[tuple[str, str, str, Data]]:
        rng = random.Random(12)
        for source in range(self.size):
            for target in (rng.randrange(self.size) for _ in range(EDGES_PER_NODE)):
                data = {"since": rng.randint(1990, 2025), "weight": rng.randint(1, 999) / 1000}
                yield f"n{source}", f"n{target}", rng.choice(_RELATIONS), data

    def path(self, extension: str) -> Path:
        return self.folder / f"graph-{self.size}-{self.words}.{extension}"

    def file(self, extension: str) -> Path:
        """The graph in one format, written on first use."""
        if not (path := self.path(extension)).exists():
            unfinished = path.with_suffix(".part")
            with unfinished.open("w", encoding="utf-8") as file:
                file.writelines(WRITERS[extension](self))
            unfinished.rename(path)
        return path


def _pg(graph: Workload) -> Iterator[str]:
    def rest(kind: str, data: Data) -> str:
        return f" :{kind}{''.join(f' {key}:{_json(value)}' for key, value in data.items())}\n"

    yield from (name + rest(kind, data) for name, kind, data in graph.nodes())
    yield from (f"{a} -> {b}{rest(kind, data)}" for a, b, kind, data in graph.edges())


def _pg_records(graph: Workload) -> tuple[Iterator[Data], Iterator[Data]]:
    def rest(kind: str, data: Data) -> Data:
        return {"labels": [kind], "properties": {key: [value] for key, value in data.items()}}

    return (
        ({"id": name} | rest(kind, data) for name, kind, data in graph.nodes()),
        ({"from": a, "to": b} | rest(kind, data) for a, b, kind, data in graph.edges()),
    )


def _pg_jsonl(graph: Workload) -> Iterator[str]:
    for kind, records in zip(("node", "edge"), _pg_records(graph), strict=True):
        yield from (_json({"type": kind} | record) + "\n" for record in records)


def _two_arrays(
    start: str, nodes: Iterable[Data], edges: Iterable[Data], end: str = "}"
) -> Iterator[str]:
    yield start + '"nodes":'
    yield from _array(nodes)
    yield ',"edges":'
    yield from _array(edges)
    yield end + "\n"


def _connected_json(graph: Workload) -> Iterator[str]:
    def endpoints(source: str, target: str) -> list[Data]:
        return [{"node": source, "direction": "in"}, {"node": target, "direction": "out"}]

    return _two_arrays(
        '{"connectedJson":{"versionNumber":"8.0.0"},"graphs":[{',
        ({"id": name, "types": [kind], "data": data} for name, kind, data in graph.nodes()),
        ({"type": t, "endpoints": endpoints(a, b), "data": d} for a, b, t, d in graph.edges()),
        "}]}",
    )


def _node_link(graph: Workload) -> Iterator[str]:
    return _two_arrays(
        '{"directed":true,"multigraph":true,"graph":{},',
        ({"id": name, "kind": kind} | data for name, kind, data in graph.nodes()),
        ({"source": a, "target": b, "kind": kind} | data for a, b, kind, data in graph.edges()),
    )


def _graphml(graph: Workload) -> Iterator[str]:
    def element(tag: str, identity: str, data: Data) -> str:
        texts = (escape(v, quote=False) if isinstance(v, str) else _json(v) for v in data.values())
        cells = (f'<data key="{tag[0]}_{k}">{t}</data>' for k, t in zip(data, texts, strict=True))
        return f"<{tag} {identity}>{''.join(cells)}</{tag}>\n"

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for tag, first in ("node", next(graph.nodes())[-1]), ("edge", next(graph.edges())[-1]):
        for key, value in ({"kind": ""} | first).items():
            declared = f'attr.name="{key}" attr.type="{_GRAPHML_TYPES[type(value)]}"'
            yield f'<key id="{tag[0]}_{key}" for="{tag}" {declared}/>\n'
    yield '<graph edgedefault="directed">\n'
    for name, kind, data in graph.nodes():
        yield element("node", f'id="{name}"', {"kind": kind} | data)
    for source, target, kind, data in graph.edges():
        yield element("edge", f'source="{source}" target="{target}"', {"kind": kind} | data)
    yield "</graph>\n</graphml>\n"


def _json_ld(graph: Workload) -> Iterator[str]:
    def subjects() -> Iterator[Data]:
        edges = graph.edges()
        for name, kind, data in graph.nodes():
            subject = {"@id": f"ex:{name}", "@type": kind} | data
            for _, target, relation, _ in (next(edges) for _ in range(EDGES_PER_NODE)):
                subject.setdefault(relation, []).append(f"ex:{target}")
            yield subject

    context: Data = {"@vocab": _VOCABULARY, "ex": _VOCABULARY}
    context |= {relation: {"@type": "@id"} for relation in _RELATIONS}
    yield f'{{"@context":{_json(context)},"@graph":'
    yield from _array(subjects())
    yield "}\n"


def _n_triples(graph: Workload) -> Iterator[str]:
    for name, _, data in graph.nodes():
        for key, value in data.items():
            yield f"<{_VOCABULARY}{name}> <{_VOCABULARY}{key}> {_json(str(value))} .\n"
    for source, target, kind, _ in graph.edges():
        yield f"<{_VOCABULARY}{source}> <{_VOCABULARY}{kind}> <{_VOCABULARY}{target}> .\n"


WRITERS: dict[str, Callable[[Workload], Iterator[str]]] = {
    "pg": _pg,
    "pg.jsonl": _pg_jsonl,
    "pg.json": lambda graph: _two_arrays("{", *_pg_records(graph)),
    "cj.json": _connected_json,
    "node-link.json": _node_link,
    "graphml": _graphml,
    "jsonld": _json_ld,
    "nt": _n_triples,
}
