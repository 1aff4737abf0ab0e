"""RDF datasets as PyLD gives them: sorted N-Quads, or triples of dictionaries by graph name."""

from collections.abc import Iterable, Mapping
from typing import Any

from graphferry.jsonld.errors import JsonLdError
from graphferry.jsonld.node_map import DEFAULT_GRAPH
from graphferry.jsonld.syntax import Object, shown
from graphferry.rdf import nquads
from graphferry.rdf.terms import RDF_LANG_STRING, XSD_STRING, Literal, Quad, is_blank


class _Spellings(dict[str | Literal, str]):
    def __missing__(self, term: str | Literal) -> str:
        self[term] = spelling = nquads.term(term)
        return spelling


def sorted_nquads(quads: Iterable[Quad]) -> str:
    """The lines of `nquads.line` in order, with each term spelt only once."""
    spelt = _Spellings()
    lines = [
        f"{spelt[s]} {spelt[p]} {spelt[o]} .\n"
        if g is None
        else f"{spelt[s]} {spelt[p]} {spelt[o]} {spelt[g]} .\n"
        for s, p, o, g in quads
    ]
    lines.sort()
    return "".join(lines)


def dataset_of(quads: Iterable[Quad]) -> dict[str, list[Object]]:
    dataset: dict[str, list[Object]] = {}
    for subject, predicate, value, graph in quads:
        triple = {"subject": _term(subject), "predicate": _term(predicate), "object": _term(value)}
        dataset.setdefault(graph or DEFAULT_GRAPH, []).append(triple)
    return dataset


def _term(term: str | Literal) -> Object:
    if isinstance(term, str):
        return {"type": "blank node" if is_blank(term) else "IRI", "value": term}
    literal = {"type": "literal", "value": term.value, "datatype": term.datatype}
    return literal if term.language is None else {**literal, "language": term.language}


def quads_in(dataset: Any) -> list[Quad]:
    if not isinstance(dataset, Mapping):
        raise _not_a_dataset(f"expected N-Quads or triples by graph name, not {shown(dataset)}")
    try:
        return [
            (
                _name(triple["subject"]["value"]),
                _name(triple["predicate"]["value"]),
                _object(triple["object"]),
                None if graph == DEFAULT_GRAPH else _name(graph),
            )
            for graph, triples in dataset.items()
            for triple in triples
        ]
    except (KeyError, TypeError):
        problem = "a triple must have a subject, a predicate and an object, with type and value"
        raise _not_a_dataset(problem) from None


def _name(value: Any) -> str:
    if not isinstance(value, str) or value[:1] in ("", "@"):
        raise _not_a_dataset(f"{shown(value)} is neither an IRI nor a blank node")
    return value


def _object(term: Any) -> str | Literal:
    if term["type"] != "literal":
        return _name(term["value"])
    value, language = term["value"], term.get("language") or None
    if not isinstance(value, str) or not isinstance(language, str | None):
        raise _not_a_dataset("the value and the language of a literal must be strings")
    datatype = RDF_LANG_STRING if language else _name(term.get("datatype") or XSD_STRING)
    return Literal(value, datatype, language)


def _not_a_dataset(problem: str) -> JsonLdError:
    return JsonLdError(f"not an RDF dataset: {problem}", "jsonld.RdfError", code="invalid input")
