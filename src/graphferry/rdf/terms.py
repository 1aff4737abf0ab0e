"""RDF terms as plain values, which are quick to make, hash and sort."""

from typing import NamedTuple, TypeAlias

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"

XSD_STRING = f"{XSD}string"
RDF_LANG_STRING = f"{RDF}langString"


class Literal(NamedTuple):
    """A literal, spelt as it was written. With a language, the datatype is rdf:langString."""

    value: str
    datatype: str = XSD_STRING
    language: str | None = None


# An IRI, or a blank node as "_:name".
Resource: TypeAlias = str
# Subject, predicate, object, and the graph's name (None for the default graph).
Quad: TypeAlias = tuple[Resource, Resource, Resource | Literal, Resource | None]


def is_blank(name: str) -> bool:
    return name.startswith("_:")
