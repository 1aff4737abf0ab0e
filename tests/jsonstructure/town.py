"""A schema that puts identified objects in every kind of place, and seeded instances of it."""

import uuid

from tests.jsonstructure.schemas import (
    array,
    obj,
    pointer,
    ref,
    relation,
    schema_of,
    target,
    tuple_of,
)

PERSON = {
    "id": "uuid",
    "label": "string",
    "_index": "int8",
    "notes": "any",
    "pet": "Pet",
    "rooms": array("Room"),
}
TOWN = schema_of(
    obj(
        {
            "name": "string",
            "residents": array("Person"),
            "visitors": array("Person", "map"),
            "spots": array("Spot", "set"),
            "fleet": array({"type": "choice", "choices": {"van": ref("Van"), "bus": ref("Bus")}}),
            "depot": obj({"parked": array("Vehicles"), "note": "string"}),
            "jumble": array({"type": ["string", target("Pet"), array("Pet")]}),
            "trips": array("Trip"),
        },
        required=["residents"],
    ),
    Person=obj(
        PERSON,
        identity=["id"],
        relations={
            "knows": relation("Person", "residents visitors", qualifier="Since"),
            "drives": relation("Vehicle", "fleet depot/properties/parked", "single", "Mileage"),
            "bank": relation("Bank", cardinality="single"),
        },
    ),
    Pet=obj({"tag": "int32"}, identity=["tag"]),
    Room=obj({"number": "int8", "pet": "Pet"}, identity=["number"]),
    Spot=tuple_of({"x": "double", "y": "decimal", "pets": array("Pet")}, identity=["x", "y"]),
    Vehicle=obj({"plate": "string"}, abstract=True, identity=["plate"]),
    Van=obj({"load": "uint16"}, extends=pointer("Vehicle")),
    Bus=obj({"seats": "uint8"}, extends=pointer("Vehicle"), additionalProperties=False),
    Vehicles={
        "type": "choice",
        "$extends": pointer("Vehicle"),
        "selector": "kind",
        "choices": {"van": ref("Van"), "bus": ref("Bus")},
    },
    Trip=obj({"day": "date"}, relations={"stops": relation("Spot", "spots")}),
    Bank=obj({"code": "uuid"}, identity=["code"]),
    Since=obj({"year": "int16", "_in": "string"}),
    Mileage={"type": "int32"},
)
BANK = "0f8fad5b-d9cb-469f-a165-70867728950e"


def make_town(rng):
    def some(make, most=3):
        return [make() for _ in range(rng.randint(0, most))]

    def few(required=(), **members):
        return {k: v for k, v in members.items() if k in required or rng.random() < 0.6}

    def pet():
        return {"tag": rng.randrange(10**9)}

    def any_case(text):
        return rng.choice([text, text.upper()])

    def reference(identity, qualifier):
        return few(["identity"], identity=identity, qualifier=qualifier)

    plates = rng.sample(["A 1", "b/2", "C:3", "7"], 4)
    spots = [[rng.choice([x, x + 0.0]), "1.50", some(pet)] for x in rng.sample(range(9), 3)]
    ids = [str(uuid.UUID(int=rng.getrandbits(128))) for _ in range(5)]

    def person(own_id):
        since = few(year=2001, _in="spring")
        return {"id": any_case(own_id)} | few(
            label="text",
            _index=7,
            notes=rng.choice([None, [], ["one"], {"a": {}}, ""]),
            pet=pet(),
            rooms=[{"number": n} | few(pet=pet()) for n in rng.sample(range(3), rng.randrange(3))],
            knows=some(lambda: reference(any_case(rng.choice(ids)), since)),
            drives=reference(rng.choice(plates), 1200),
            bank={"identity": any_case(BANK)},
        )

    def trip():
        stops = some(lambda: {"identity": [rng.choice(spots)[0], rng.choice(["1.5", "1.50"])]})
        return few(day="2025-01-01", stops=stops)

    parked = [{"kind": rng.choice(["van", "bus"]), "plate": plate} for plate in plates[2:]]
    return {
        "residents": [person(one) for one in ids[:3]],
        "visitors": {rng.choice([one, one[:4], f"a/{one}"]): person(one) for one in ids[3:]},
        "spots": spots,
        "fleet": [{rng.choice(["van", "bus"]): {"plate": plate}} for plate in plates[:2]],
        "depot": few(["parked"], parked=parked, note="gate 2"),
    } | few(
        name="Town",
        jumble=some(lambda: rng.choice(["text", pet(), some(pet)]), 5),
        trips=some(trip),
        _value="not a mark",
    )
