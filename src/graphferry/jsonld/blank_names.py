"""Generate Blank Node Identifier (API, section 7.4)."""

from typing import Any

from graphferry.jsonld.settings import Settings


class BlankNames:
    """Numbers blank nodes in the order in which they are met."""

    def __init__(self, settings: Settings) -> None:
        self._issuer = settings.identifier_issuer
        self._given: dict[str, str] = {}
        self._count = 0

    def fresh(self) -> str:
        if self._issuer is not None:
            return str(self._issuer.get_id())
        self._count += 1
        return f"_:b{self._count - 1}"

    def renamed(self, name: str) -> str:
        """The new name of a blank node. An IRI stays as it is."""
        if not name.startswith("_:"):
            return name
        if name not in self._given:
            issuer = self._issuer
            self._given[name] = self.fresh() if issuer is None else str(issuer.get_id(name))
        return self._given[name]


class KeptBlankNames(BlankNames):
    """Leaves named blank nodes alone, and gives the others names that the document does not use."""

    def __init__(self, settings: Settings, document: Any) -> None:
        super().__init__(settings)
        self._document = document
        self._taken: set[str] | None = None

    def fresh(self) -> str:
        if self._taken is None:
            self._taken = _blank_names_in(self._document)
        while (name := super().fresh()) in self._taken:
            pass
        return name

    def renamed(self, name: str) -> str:
        return name


def _blank_names_in(document: Any) -> set[str]:
    names, waiting = set(), [document]
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            if value.startswith("_:"):
                names.add(value)
        elif isinstance(value, dict):
            waiting += (*value, *value.values())
        elif isinstance(value, list):
            waiting += value
    return names
