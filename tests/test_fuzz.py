"""The fuzzing harnesses, run on their seeds. This needs no atheris."""

import json
from random import Random

import pytest

from fuzz.mutation import mutated_json, words_in
from fuzz.targets import TARGETS, modules


@pytest.mark.parametrize("name", TARGETS)
def test_seeds_are_read_and_survive_a_trip(name):
    target = TARGETS[name]
    assert [seed for seed in target.seeds(2) if not target.run(seed)] == []
    assert words_in(modules(target.patterns).values())


def test_mutated_json_is_still_json():
    body = b'{"nodes":[{"id":"a"},{"id":"b"}]}'
    results = {mutated_json(body, ["edges"], Random(seed)) for seed in range(50)}
    values = [json.loads(line) for result in results if result for line in result.splitlines()]
    assert len(set(map(repr, values))) > 25
