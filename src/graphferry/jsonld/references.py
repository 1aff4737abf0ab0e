"""A short way through expansion for references to nodes, which are most of a graph."""

from typing import Any

from graphferry.jsonld.active import ActiveContext
from graphferry.jsonld.syntax import Object


class Ids(dict[str, str | None]):
    """Expanded ids, so that each is worked out and stored once however often it is used."""

    def __init__(self, active: ActiveContext) -> None:
        self._active = active

    def __missing__(self, name: str) -> str | None:
        self[name] = iri = self._active.expand(name, relative=True)
        return iri


def references(value: Any, ids: Ids, *, strings_too: bool) -> list[Object] | None:
    """The expansion of a value that only refers to nodes by id, or None for any other."""
    links = []
    for item in value if type(value) is list else (value,):
        if type(item) is dict and len(item) == 1:
            item = item.get("@id")
        elif not strings_too:
            return None
        if type(item) is not str or (iri := ids[item]) is None:
            return None
        links.append({"@id": iri})
    return links
