"""Every JSON example of the draft, numbered in order of appearance."""

import json
import re
from functools import cache

import pyoxigraph
import pytest

from graphferry import jsonld2011
from graphferry.rdf.nquads import parse
from graphferry.rdf.terms import XSD
from tests.jsonld2011.helpers import canonical, quads_of
from tests.support.shared import shared

FOAF, DC = "http://xmlns.com/foaf/0.1/", "http://purl.org/dc/terms/"
PREFIXES = {"foaf": FOAF, "dc": DC, "xsd": XSD, "sioc": "http://rdfs.org/sioc/ns#", "e": "urn:e:"}
# What the fragments take for granted.
ASSUMED = {
    **PREFIXES,
    **{
        term: FOAF + term
        for term in ("name", "homepage", "avatar", "age", "nick", "knows", "Person")
    },
    **dict.fromkeys(("measure", "space", "chem", "sensor"), "urn:e:"),
    "modified": f"{DC}modified",
    "dateTime": f"{XSD}dateTime",
}


@cache
def blocks():
    text = shared("specs/json-ld-2011-draft.txt").read_text(encoding="utf-8")
    return [match[0] for match in re.finditer(r"^(\[?\{|\[)\n.*?^(\}\]?|\])$", text, re.S | re.M)]


def example(number):
    """The example as JSON, without its ellipses and comments, and with its punctuation mended."""
    text = re.sub(r"^ *(\.\.\.|//.*)\n", "", blocks()[number], flags=re.M)
    text = text.replace("{,", "{").replace("document-location", '"http://example.org/doc"')
    text = re.sub(r'(["}])(\s*\n\s*")', r"\1,\2", text)
    text = re.sub(r",(\s*[}\]])", r"\1", text)
    return json.JSONDecoder().raw_decode(text)[0]  # one has a closing brace too many


def graph(turtle):
    header = "".join(f"PREFIX {name}: <{iri}> " for name, iri in PREFIXES.items())
    triples = pyoxigraph.parse(f"{header}{turtle} .", pyoxigraph.RdfFormat.TURTLE)
    return canonical(parse("".join(f"{triple} .\n" for triple in triples)))


MANU = 'foaf:name "Manu Sporny"'
HOME = "<http://manu.sporny.org/>"
HOME_TEXT = 'foaf:homepage "http://manu.sporny.org/"'
AVATAR = '"http://twitter.com/account/profile_image/manusporny"'
PROFILE = f"[] {MANU}; {HOME_TEXT}; foaf:avatar {AVATAR}"
JOE = "<http://example.org/people#joebob>"
MODIFIED = 'dc:modified "2010-05-29T14:17:39+02:00"^^xsd:dateTime'
PEOPLE = (
    "<http://example.org/people#john> a foaf:Person. <http://example.org/people#jane> a foaf:Person"
)
NICKS = f'{JOE} foaf:nick "joe", "bob", "jaybee"'
NICK_LIST = f'{JOE} foaf:nick ("joe" "bob" "jaybee")'
MASHUP = f"[] a foaf:Person; {MANU}; {HOME_TEXT}; sioc:avatar {AVATAR}"
GRAPHS = {
    0: PROFILE,
    3: PROFILE,
    4: f'[] {MANU}; foaf:homepage "http://manu.sporny.org"; sioc:avatar {AVATAR}',
    5: f"[] {MANU}",
    6: f"[] {MANU}",
    7: f"[] {MANU}",
    8: "[] foaf:homepage <http://manu.sporny.org>",
    9: f"[] foaf:homepage {HOME}",
    11: f"{JOE} a foaf:Person",
    12: '[] foaf:name "Mark Birbeck"',
    13: '[] foaf:name "花澄"@ja',
    14: f"[] {MODIFIED}",
    15: f"[] {MODIFIED}",
    16: f"{JOE} foaf:age 31",
    17: NICKS,
    18: f'<http://example.org/articles/8> {MODIFIED}, "2010-05-30T09:21:28-04:00"^^xsd:dateTime',
    28: """[] e:cups "5.3"^^xsd:double; e:astronomicUnits 6.5e+73; e:stones 4.8;
        e:protons 12; e:active true""",
    29: '[] foaf:name "John Smith"; foaf:age 41; foaf:homepage <http://example.org/home/>',
    30: f'[] {MANU}; foaf:knows [a foaf:Person; foaf:name "Gregg Kellogg"]',
    32: """PREFIX s: <http://schema.org/>
        <http://example.com/about#gregg> a s:Person; s:name "Gregg Kellogg" """,
    36: PEOPLE,
    37: PEOPLE,
    38: NICKS,
    39: NICK_LIST,
    40: NICK_LIST,
    41: NICK_LIST,
    42: ".".join(
        f'[] a foaf:Person; foaf:name "{name}"; foaf:homepage "http://example.com/{name.lower()}/"'
        for name in ("Bob", "Eve", "Manu")
    ),
    43: """PREFIX h: <http://microformats.org/profile/hcard#>
        [] a h:vcard; h:url <http://tantek.com/>; h:fn "Tantek Çelik" """,
    44: """PREFIX f: <http://purl.org/vocab/frbr/core#> BASE <http://purl.oreilly.com/>
        <works/45U8QJGZSQKDH8N> a f:Work; dc:title "Just a Geek"; dc:creator "Whil Wheaton";
            f:realization "http://purl.oreilly.com/products/9780596007683.BOOK",
                "http://purl.oreilly.com/products/9780596802189.EBOOK".
        <products/9780596007683.BOOK> a f:Expression;
            dc:type "http://purl.oreilly.com/product-types/BOOK".
        <products/9780596802189.EBOOK> a f:Expression;
            dc:type "http://purl.oreilly.com/product-types/EBOOK" """,
    45: MASHUP,
    46: f'{MASHUP}; <http://example.org/myvocab#personality> "friendly"',
}
TESTED_BY_NAME = {1, 2, 10, *range(19, 28), 31, 33, 34, 35}


def test_no_example_is_left_out():
    assert sorted([*GRAPHS, *TESTED_BY_NAME]) == list(range(len(blocks())))


@pytest.mark.parametrize("number", GRAPHS)
def test_triples(number):
    assert canonical(quads_of(example(number), ASSUMED)) == graph(GRAPHS[number])


def test_an_external_context():
    context_map = {example(2)["@context"]: example(1)}
    assert canonical(quads_of(example(2), context_map=context_map)) == graph(PROFILE)


def test_subjects():
    assert jsonld2011.expand(example(10)) == {"@subject": JOE.strip("<>")}
    assert jsonld2011.normalize(example(31)) == [{"@subject": {"@iri": "_:c14n0"}}]


def test_expansion():
    assert jsonld2011.expand(example(19)) == example(20)


def test_compaction():
    assert jsonld2011.compact(example(21), example(22)) == example(23)


def test_framing():
    # The draft's input has the library at example.com, and its output at example.org.
    expected = example(26) | {"@subject": "http://example.com/library"}
    assert jsonld2011.frame(example(24), example(25)) == expected


def test_prefixes():
    library = example(27)
    book = jsonld2011.expand(library)["http://example.org/vocab#contains"]
    assert book["http://purl.org/dc/elements/1.1/creator"] == "Plato"
    assert jsonld2011.compact(library, library["@context"]) == library


def test_normalization():
    assert json.dumps(jsonld2011.normalize(example(33))) == json.dumps(example(34))


def test_the_initial_context():
    base = example(35)["@base"]
    [(subject, _, kind, value, _, _)] = jsonld2011.triples(
        {"@subject": "", "@type": "#T"}, base=base
    )
    assert (subject, kind, value) == (base, "IRI", f"{base}#T")
