import pytest
import rdflib
from rdflib.compare import isomorphic

import graphferry as gf

EX = rdflib.Namespace("https://example.org/")
PREFIXES = f"@prefix ex: <{EX}> . @prefix xsd: <{rdflib.XSD}> .\n"
TURTLE = f"""{PREFIXES}
ex:gull a ex:Bird ; ex:name "Gull"@en, "Möwe"@de ; ex:age 3 ; ex:seen "2024-05-01"^^xsd:date ;
  ex:eats [ ex:name "sprat" ] ; ex:route ( ex:jetty ex:island ) .
"""


def test_it_agrees_with_rdflibs_own_parser():
    theirs, ours = rdflib.Graph().parse(data=TURTLE), gf.loads(TURTLE, format="turtle")
    graph = gf.to_rdflib(ours, strict=True)
    assert type(graph) is rdflib.Graph
    assert isomorphic(graph, theirs)
    assert "ex:gull" in graph.serialize()
    document = gf.from_rdflib(theirs, strict=True)
    assert not gf.diff(document, ours)
    assert document.prefixes["ex"] == str(EX)
    assert "foaf" not in document.prefixes


def test_literals_keep_their_spelling():
    literals = '"007"^^xsd:integer, "1.50"^^xsd:decimal, " a  b"^^xsd:token, "1"^^xsd:boolean'
    document = gf.loads(f"{PREFIXES} ex:a ex:p {literals} .", format="turtle")
    graph = gf.to_rdflib(document, strict=True)
    assert sorted(map(str, graph.objects())) == [" a  b", "007", "1", "1.50"]
    assert not gf.diff(gf.from_rdflib(graph, strict=True), document)


def test_named_graphs_make_a_dataset_even_if_empty():
    dataset = rdflib.Dataset()
    dataset.add((EX.a, EX.p, EX.b))
    dataset.graph(EX.full).add((EX.a, EX.p, rdflib.Literal(1)))
    dataset.graph(EX.empty)
    document = gf.from_rdflib(dataset, strict=True)
    assert [graph.id for graph in document.graphs] == [None, f"{EX}empty", f"{EX}full"]
    back = gf.to_rdflib(document, strict=True)
    assert set(back.quads()) == set(dataset.quads())
    assert EX.empty in [graph.identifier for graph in back.graphs()]
    assert gf.from_rdflib(dataset.graph(EX.full)).graphs[0].id == f"{EX}full"


def test_options():
    document = gf.loads("a -> b :eats", format="pg")
    dataset = gf.to_rdflib(document, dataset=True, base=str(EX))
    assert type(dataset) is rdflib.Dataset
    assert (EX.a, EX.eats, EX.b) in dataset
    assert not gf.diff(gf.from_rdflib(dataset, names="local"), document)


def test_statements_that_are_not_rdf_are_reported():
    graph = rdflib.Graph().add((rdflib.Literal("x"), EX.p, EX.b)).add((EX.a, EX.p, EX.b))
    with pytest.warns(gf.LossWarning, match="Literal, URIRef, URIRef"):
        assert len(gf.from_rdflib(graph).graphs[0].edges) == 1
