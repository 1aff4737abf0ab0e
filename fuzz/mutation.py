"""Mutations that tend to keep the syntax whole, since changed bytes rarely get past it."""

import ast
import json
import re
from collections.abc import Iterable, Iterator
from copy import deepcopy
from pathlib import Path
from random import Random

from graphferry.model import Json

_ODD_VALUES: list[Json] = [
    None, True, False, 0, 1, -1, 2, 0.5, -0.0, 1e308, 2**63, 10**400, float("nan"), float("inf"),
    "", " ", "a", "0", "_:b", "a:b", "#/", "@x", "\x00", "\ud800", "²", "https://example.org/a",
    [], [[]], [None], [{}], ["a", "a"], {}, {"": {}},
]  # fmt: skip
_ODD_TEXTS = [
    "", " ", "0", "-0", "+1", "1e999", "1e-999", "1_0", "0x1", "NaN", "-INF", "9" * 30, "²", "٣",
    "true", "_:b", "a:b", ":", "[]", "[1,a]", "{}", "&#0;", "&#xD800;", "&#9999999;", "\\ud800",
    "\\U00110000", "\\", "%", "\x00", "_graphferry", "gf1:0:", "label", "labels", "parent",
]  # fmt: skip
# What is between quotes or tags, or a word.
_TOKEN = re.compile(rb'(?<==")[^"]*(?=")|(?<=>)[^<>\n]+(?=</)|[\w.+-]+')
# Ends a key until it is written, so that an object can have the key twice.
_AGAIN = "(again)"


def words_in(sources: Iterable[Path]) -> list[str]:
    """The short string literals of these source files: the keywords that they know."""
    words = set()
    for path in sources:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                words.add(node.value)
            elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
                words.add(node.target.id)  # a struct's field is a key
    return sorted(word for word in words if 0 < len(word) < 30 and " " not in word)


def mutated_text(body: bytes, words: list[str], rng: Random) -> bytes:
    """The text with a token replaced, once or everywhere, or with a line copied or dropped."""
    tokens, lines = list(_TOKEN.finditer(body)), body.splitlines(keepends=True)
    if not tokens:
        return body
    if rng.random() < 0.25:
        start = rng.randrange(len(lines))
        lines[start : start + rng.randrange(2)] = rng.choices(lines, k=rng.randrange(2))
        return b"".join(lines)
    old, word = rng.choice(tokens), rng.choice(rng.choice([words, _ODD_TEXTS]))
    new = rng.choice(tokens)[0] if rng.random() < 0.3 else word.encode(errors="replace")
    if old[0] and rng.random() < 0.3:
        return body.replace(old[0], new)
    return body[: old.start()] + new + body[old.end() :]


def mutated_json(body: bytes, words: list[str], rng: Random) -> bytes | None:
    """One JSON text, or one on each line, changed in a few places. None if it is not JSON."""
    for texts in [body], body.splitlines():
        try:
            values = [json.loads(text) for text in texts]
            for _ in range(rng.choice([1, 1, 2, 4])):
                _change(values, words, rng)
            text = "\n".join(json.dumps(value, separators=(",", ":")) for value in values)
        except (ValueError, RecursionError):
            continue
        return text.replace(_AGAIN, "").encode()
    return None


def _places(holder: Json) -> Iterator[tuple[Json, Json]]:
    if isinstance(holder, list | dict):
        for key in range(len(holder)) if isinstance(holder, list) else holder:
            yield holder, key
            yield from _places(holder[key])


def _change(values: list[Json], words: list[str], rng: Random) -> None:
    if not (places := list(_places(values))):
        return
    (holder, key), (other, other_key) = rng.choice(places), rng.choice(places)
    old, borrowed = holder[key], deepcopy(other[other_key])
    name = rng.choice([rng.choice(words), rng.choice(words), str(other_key)])
    new = rng.choice([deepcopy(rng.choice(_ODD_VALUES)), borrowed, rng.choice(words), name])
    match rng.randrange(9):
        case 0:
            del holder[key]
        case 1 if isinstance(holder, list):
            holder.insert(rng.randint(0, len(holder)), deepcopy(old))
        case 1:
            holder[key + _AGAIN] = rng.choice([deepcopy(old), new])
        case 2:
            holder[key] = rng.choice([[old], [old, new], {name: old}])
        case 3 if isinstance(holder, dict):
            holder[name] = holder.pop(key)
        case 4 | 5 if isinstance(holder, dict):
            holder[name] = new
        case 6:  # what the same key holds elsewhere is likely to be accepted
            holder[key] = deepcopy(rng.choice([h[k] for h, k in places if k == key]))
        case _:
            holder[key] = new
