"""Time JSON Structure validation: `python -m benchmarks.structure [--objects N]`.

Both validators get the same parsed document, at a quarter, half and all of the size. Ours
checks types, identities and references; the `json-structure` package checks types alone.
"""

import argparse
import gc
import random
import time
import uuid
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from graphferry.jsonstructure import Schema

Json = Any
# Half of the objects are books, so this makes five references for each object.
AUTHORS_PER_BOOK = 10


def _array_of(name: str) -> Json:
    return {"type": "array", "items": {"type": {"$ref": f"#/definitions/{name}"}}}


def _entity(identity: str, **types: str) -> Json:
    properties = {name: {"type": type_} for name, type_ in types.items()}
    return {
        "type": "object",
        "properties": properties,
        "required": [*types],
        "identity": [identity],
    }


def make_schema() -> Json:
    authors = {
        "cardinality": "multiple",
        "targettype": {"$ref": "#/definitions/Author"},
        "scope": "#/definitions/Library/properties/authors",
    }
    collections = {"authors": _array_of("Author"), "books": _array_of("Book")}
    book = _entity("isbn", isbn="string", title="string", pages="int32")
    return {
        "$schema": "https://json-structure.org/meta/core/v0/#",
        "$id": "https://example.org/schemas/benchmark",
        "name": "Library",
        "$root": "#/definitions/Library",
        "definitions": {
            "Library": {"type": "object", "properties": collections},
            "Author": _entity("id", id="uuid", name="string"),
            "Book": book | {"relations": {"authors": authors}},
        },
    }


def make_document(objects: int) -> Json:
    rng = random.Random(objects)
    ids = [str(uuid.UUID(int=rng.getrandbits(128), version=4)) for _ in range(objects // 2)]
    books = [
        {
            "isbn": f"978-{number:09d}",
            "title": f"Title {number}",
            "pages": rng.randrange(20, 900),
            "authors": [{"identity": one} for one in rng.choices(ids, k=AUTHORS_PER_BOOK)],
        }
        for number in range(objects - len(ids))
    ]
    return {"authors": [{"id": one, "name": f"Name {one[:8]}"} for one in ids], "books": books}


def our_faults(document: Json) -> int:
    return len(Schema(make_schema()).validate(document).errors)


def peer_faults(document: Json) -> int:
    validator = import_module("json_structure").InstanceValidator(make_schema())
    return len(validator.validate_instance(document))


def best_time(count_faults: Callable[[], int], runs: int) -> float:
    """The least CPU time of several runs over a valid document."""
    times = []
    for _ in range(runs):
        gc.collect()
        start = time.process_time()
        faults = count_faults()
        times.append(time.process_time() - start)
        if faults:
            raise SystemExit(f"a validator found {faults} faults in a valid document")
    return min(times)


def confirm_that_faults_are_found(validators: dict[str, Callable[[Json], int]]) -> None:
    """A validator that skipped the work would make the comparison meaningless."""
    mistyped, dangling = make_document(100), make_document(100)
    mistyped["books"][-1]["pages"] = "many"
    dangling["books"][-1]["authors"][-1]["identity"] = str(uuid.UUID(int=0))
    for name, count_faults in validators.items():
        if not count_faults(mistyped):
            raise SystemExit(f"{name} missed a value of the wrong type")
    if not our_faults(dangling):
        raise SystemExit("graphferry missed a dangling reference")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--objects", type=int, default=200_000, help="at the largest size")
    parser.add_argument("--runs", type=int, default=3, help="of which the best counts")
    arguments = parser.parse_args()
    validators: dict[str, Callable[[Json], int]] = {"graphferry": our_faults}
    if find_spec("json_structure"):
        validators["json-structure"] = peer_faults
    else:
        print("The json-structure package is not installed, so there is nothing to compare with.\n")
    confirm_that_faults_are_found(validators)

    print("| Objects | References | Graphferry | Per object | json-structure | Times faster |")
    print("|--:|--:|--:|--:|--:|--:|")
    for objects in (max(arguments.objects // share, 2) for share in (4, 2, 1)):
        document = make_document(objects)
        ours, *peer = (best_time(partial(v, document), arguments.runs) for v in validators.values())
        references = AUTHORS_PER_BOOK * len(document["books"])
        cells = [
            f"{objects:,}",
            f"{references:,}",
            f"{ours:.2f} s",
            f"{ours / objects * 1e6:.1f} µs",
        ]
        cells += [f"{peer[0]:.2f} s", f"{peer[0] / ours:.2f}"] if peer else ["", ""]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
