"""Comparing RDF through pyoxigraph's parser and canonical form, apart from the product's own."""

import io

import pyoxigraph
from pyoxigraph import CanonicalizationAlgorithm, Dataset, RdfFormat

import graphferry as gf

SYNTAXES = {
    "turtle": RdfFormat.TURTLE,
    "trig": RdfFormat.TRIG,
    "ntriples": RdfFormat.N_TRIPLES,
    "nquads": RdfFormat.N_QUADS,
    "rdfxml": RdfFormat.RDF_XML,
    "jsonld": RdfFormat.JSON_LD,
}
PREFIXES = """\
@prefix : <https://example.org/> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix gf: <urn:graphferry:> .
"""


def statements(text, format="trig"):
    """The quads as sorted lines, which are the same exactly for isomorphic datasets."""
    dataset = Dataset(pyoxigraph.parse(text, SYNTAXES[format]))
    dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return sorted(map(str, dataset))


def converted(text, source, target, **options):
    """The output of a conversion, and its report."""
    output = io.BytesIO()
    report = gf.convert(io.StringIO(text), output, from_format=source, to_format=target, **options)
    return output.getvalue().decode(), report


def problems(text, format, **options):
    report = gf.validate(io.StringIO(text), format=format, **options)
    return [(entry.code, entry.line, entry.column) for entry in report.errors]
