"""Looking objects up and following relations from Python."""

from pathlib import Path

import pytest

import graphferry as gf
from graphferry.jsonstructure import Schema
from tests.jsonstructure.schemas import array, obj, relation, schema_of, to, tuple_of
from tests.support.trips import codes

EXAMPLES = Path(__file__).parents[2] / "examples"
LIBRARY = Schema(EXAMPLES / "library.struct.json")
PEERS = Schema(
    schema_of(
        obj({"here": array("Peer"), "there": array("Peer"), "spots": array("Spot")}),
        Peer=obj(
            {"id": "int8"},
            identity=["id"],
            relations={"near": relation("Peer", "here"), "far": relation("Peer")},
        ),
        Spot=tuple_of({"x": "int8", "y": "int8"}, identity=["y", "x"]),
    )
)


def test_finding_and_following():
    library = LIBRARY.read(EXAMPLES / "library.json")
    book = library.find("Book", "CAR-1")
    assert (book.type, book.pointer, book["year"]) == ("Book", "/books/0", 1865)
    links = book.follow("contributors")
    assert [(link.target["name"], link.qualifier) for link in links] == [
        ("Lewis Carroll", {"role": "author"}),
        ("John Tenniel", {"role": "illustrator"}),
    ]
    assert links[0].target is library.find("Person", "carroll")
    assert book.follow("sequelTo") == []
    assert library.find("Book", "CAR-9") is None
    assert [entity.identity for entity in library.entities("Copy")] == [1041]


def test_identities_keep_their_types():
    peers = PEERS.read({"here": [{"id": 1}], "spots": [[3, 4]]})
    assert peers.find("Peer", True) is None
    assert peers.find("Spot", (3, 4)) is None
    assert peers.find("Spot", (4, 3))["x"] == 3


def test_an_identity_in_two_collections_needs_a_place():
    peers = PEERS.read({"here": [{"id": 1}], "there": [{"id": 1}]})
    assert peers.find("Peer", 1, within="/there").pointer == "/there/0"
    with pytest.raises(gf.UsageError, match="/here/0 and /there/0"):
        peers.find("Peer", 1)


def test_wrong_names_get_a_suggestion():
    peers = PEERS.read({"here": [{"id": 1}]})
    with pytest.raises(gf.UsageError, match='did you mean "Peer"'):
        peers.entities("Pier")
    for call in peers.find("Peer", 1).follow, peers.find("Peer", 1).reachable:
        with pytest.raises(gf.UsageError, match='did you mean "near"'):
            list(call("nearr"))


def test_an_invalid_instance_raises_with_every_fault():
    with pytest.raises(gf.InvalidInputError) as raised:
        LIBRARY.read(EXAMPLES / "library-faulty.json")
    assert codes(raised.value) == ["wrong-type", "duplicate-identity", "dangling-reference"]
    assert [entry.line for entry in raised.value.diagnostics] == [11, 5, 12]


def test_cycles_end_also_through_the_resolver():
    asked = []

    def resolver(type_name, identity):
        asked.append((type_name, identity))
        return {"id": identity, "far": to(15 - identity), "near": to(1)}

    ring = [{"id": 1, "near": to(2, 1)}, {"id": 2, "near": to(1), "far": to(7, 7)}]
    start = PEERS.read({"here": ring}, resolver=resolver).find("Peer", 1)
    assert [peer.identity for peer in start.reachable("near")] == [2]
    assert asked == []
    assert [(peer.identity, peer.pointer) for peer in start.reachable()] == [
        (2, "/here/1"),
        (7, None),
        (8, None),
    ]
    assert asked == [("Peer", 7), ("Peer", 8)]


def far_link(resolver):
    peers = PEERS.read({"here": [{"id": 1, "far": to(2)}, {"id": 2}]}, resolver=resolver)
    return peers.find("Peer", 1).follow("far")[0]


def test_only_the_resolver_matches_across_documents():
    link = far_link(None)
    assert (link.target, link.identity, link.external) == (None, 2, True)
    other = PEERS.read({"there": [{"id": 2}]})
    assert far_link(other.find).target is other.find("Peer", 2)


@pytest.mark.parametrize("answer", [{"id": 3}, {"id": "2"}, {"id": 2, "near": 1}, "two"])
def test_the_resolvers_answer_is_checked(answer):
    with pytest.raises(gf.InvalidInputError) as raised:
        far_link(lambda *_: answer)
    assert "bad-resolver" in codes(raised.value)


def test_an_unknown_option_is_refused():
    with pytest.raises(gf.UsageError, match="max_patern_time"):
        Schema(EXAMPLES / "library.struct.json", max_patern_time=1)
