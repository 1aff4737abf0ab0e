"""The values of list types: "[a, b]" since GEXF 1.3, and "a|b" before it."""

import re

_ITEM = r"""(?s)\s*+(?:"((?:[^"\\]|\\.)*+)"|'((?:[^'\\]|\\.)*+)'|([^,]*+))\s*+(,|\Z)"""
_NEEDS_NO_QUOTES = r"[\w.+-]++(?: [\w.+-]++)*+"
# What Gephi writes for a list with no items.
_EMPTY = "<empty>"


def split(text: str) -> list[str | None]:
    """The items as text. In brackets, a bare `null` is None."""
    text = text.strip()
    if text[:1] + text[-1:] == "[]":
        return _bracketed(text[1:-1]) if text[1:-1].strip() else []
    if text in ("", _EMPTY):
        return []
    return [item.strip() for item in re.split(r"\|" if "|" in text else "[,;]", text)]


def _bracketed(inside: str) -> list[str | None]:
    items: list[str | None] = []
    for match in re.finditer(_ITEM, inside):
        double_quoted, single_quoted, bare, comma = match.groups()
        if bare is None:
            items.append(re.sub(r"""\\(["'\\])""", r"\1", double_quoted or single_quoted or ""))
        else:
            items.append(None if bare.rstrip() == "null" else bare.rstrip())
        if not comma:
            break
    return items


def join(items: list[str]) -> str:
    return f"[{', '.join(map(_quoted, items))}]"


def _quoted(item: str) -> str:
    if item != "null" and re.fullmatch(_NEEDS_NO_QUOTES, item):
        return item
    return '"' + item.replace("\\", "\\\\").replace('"', '\\"') + '"'
