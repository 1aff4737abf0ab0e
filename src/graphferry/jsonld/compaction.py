"""The Compaction Algorithm (API, section 6.1) and Value Compaction (section 6.3)."""

from typing import Any

from msgspec import UNSET

from graphferry.jsonld.active import ActiveContext, Term
from graphferry.jsonld.contexts import Contexts
from graphferry.jsonld.errors import JsonLdError, fault, pointer_of
from graphferry.jsonld.inverse import Names
from graphferry.jsonld.run import Run, place_of
from graphferry.jsonld.syntax import Object, as_list, is_graph_object
from graphferry.names import quote

_KEPT_AS_THEY_ARE = frozenset({"@direction", "@index", "@language", "@value"})
_MAPS = ("@language", "@index", "@id", "@type")


def _add(holder: Object, key: str, value: Any, as_array: bool) -> None:
    """The specification's "add value"."""
    if key not in holder and not as_array and not isinstance(value, list):
        holder[key] = value
        return
    values = as_list(holder.get(key, []))
    if isinstance(value, list):
        values += value
    else:
        values.append(value)
    holder[key] = values[0] if len(values) == 1 and not as_array else values


class Compactor:
    """Compacts one expanded document. In framed input, None among a property's values is null."""

    def __init__(self, run: Run, contexts: Contexts) -> None:
        self._run = run
        self._contexts = contexts
        self._settings = run.settings
        self._always_arrays = not run.settings.compact_arrays
        self._names: dict[ActiveContext, Names] = {}

    def names(self, active: ActiveContext) -> Names:
        if (names := self._names.get(active)) is None:
            names = self._names[active] = Names(active, self._settings)
        return names

    def document(self, active: ActiveContext, expanded: list[Object], *, graph: bool) -> Object:
        """The top-level object, which with `graph` has a @graph however few nodes there are."""
        names = self.names(active)
        nodes = [self._item(names, None, node) for node in expanded]
        if graph or len(nodes) > 1 or (nodes and self._always_arrays):
            return {names.word("@graph"): nodes}
        return nodes[0] if nodes else {}

    def _item(self, names: Names, key: str | None, item: Object, in_index: bool = False) -> Any:
        """One expanded object as a value of `key`. In an index map, its @index is the map's key."""
        active = names.active
        term = active.term(key)
        is_reference = "@id" in item and len(item) == 1 + (in_index and "@index" in item)
        if active.previous is not None and not is_reference and "@value" not in item:
            names = self.names(active.previous)
        if term.context is not UNSET:
            names = self.names(self._contexts.scoped(names.active, term, None))
            term = names.active.term(key)
        if "@value" in item:
            if (in_index or "@index" not in item) and _is_implied(names.active, term, item):
                return item["@value"]
        elif is_reference and term.type in ("@id", "@vocab") and item["@id"] is not None:
            return names.id(item["@id"]) if term.type == "@id" else names.word(item["@id"])
        elif "@list" in item:
            return self._list(self.names(active), key, item, in_index)
        try:
            return self._object(names, item, in_index)
        except JsonLdError as error:
            if error.pointer is not None:
                raise
            pointer = pointer_of(self._run.origins.path(item))
            raise JsonLdError(error.message, code=error.code, pointer=pointer) from None

    def _list(self, names: Names, key: str | None, item: Object, in_index: bool) -> Any:
        members = [self._item(names, key, member) for member in item["@list"]]
        has_index = "@index" in item and not in_index
        if "@list" in names.active.term(key).container and not has_index:
            return members
        result: Object = {names.word("@list"): members}
        if has_index:
            result[names.word("@index")] = item["@index"]
        return result

    def _object(self, names: Names, item: Object, in_index: bool) -> Object:
        types = [names.word(iri) for iri in as_list(item["@type"])] if "@type" in item else []
        outer = names.active
        for name in sorted(types):
            if (term := outer.term(name)).context is not UNSET:
                names = self.names(self._contexts.scoped(names.active, term, None, by_type=True))
        result: Object = {}
        for iri in self._settings.in_order(item):
            values = item[iri]
            if iri[0] != "@":
                self._property(names, result, iri, values)
            elif iri == "@id":
                result[names.word(iri)] = values and names.id(values)
            elif iri == "@type":
                alias = names.word(iri)
                is_set = "@set" in names.active.term(alias).container and not self._settings.is_1_0
                as_array = (is_set or self._always_arrays) and "@value" not in item
                _add(result, alias, types, as_array)
            elif iri == "@reverse":
                self._reverse(names, result, values)
            elif iri not in _KEPT_AS_THEY_ARE:
                self._nodes(names, result, iri, values)
            elif not (iri == "@index" and in_index):
                result[names.word(iri)] = values
        return result

    def _nodes(self, names: Names, result: Object, keyword: str, nodes: list[Object]) -> None:
        """The contents of @graph or @included."""
        alias = names.word(keyword)
        is_set = "@set" in names.active.term(alias).container
        as_array = is_set or self._always_arrays or alias == "@graph"
        _add(result, alias, [self._item(names, alias, node) for node in nodes], as_array)

    def _reverse(self, names: Names, result: Object, properties: Object) -> None:
        compacted: Object = {}
        for iri in self._settings.in_order(properties):
            self._property(names, compacted, iri, properties[iri], reverse=True)
        for key in list(compacted):
            if names.active.term(key).is_reverse:
                result[key] = compacted.pop(key)
        if compacted:
            result[names.word("@reverse")] = compacted

    def _property(
        self, names: Names, result: Object, iri: str, values: list[Any], reverse: bool = False
    ) -> None:
        """Steps 12.7 and 12.8."""
        if not values:
            key = names.key(iri, None, reverse)
            self._holder(names, result, names.active.term(key), reverse).setdefault(key, [])
        for item in values:
            key = names.key(iri, item, reverse)
            term = names.active.term(key)
            holder = result if term.nest is None else self._holder(names, result, term, reverse)
            container = term.container
            as_array = self._always_arrays or "@set" in container
            if item is None:
                holder.setdefault(key, [] if as_array else None)
            elif term.type == "@json" or "@list" in container:
                self._sole_value(names, result, holder, key, iri, item)
            elif "@graph" in item and is_graph_object(item):
                self._graph(names, holder, key, item, as_array)
            elif container and container != {"@set"} and "@graph" not in container:
                self._map_entry(names, holder.setdefault(key, {}), key, item, as_array)
            else:
                _add(holder, key, self._item(names, key, item), as_array)

    def _holder(self, names: Names, result: Object, term: Term, reverse: bool) -> Object:
        """The object that takes the term's values: `result`, or one nested in it."""
        if term.nest is None or reverse:
            return result
        if names.active.expand(term.nest, vocab=True) != "@nest":
            message = f"{quote(term.nest)} is used to nest properties, but does not stand for @nest"
            raise JsonLdError(message, code="invalid @nest value")
        nested: Object = result.setdefault(term.nest, {})
        return nested

    def _sole_value(
        self, names: Names, result: Object, holder: Object, key: str, iri: str, item: Object
    ) -> None:
        """A term for a list or for JSON holds one value. Others go under a key that is no term."""
        is_json = names.active.term(key).type == "@json"
        if is_json and "@list" in item:
            fits = len(item["@list"]) == 1 and "@list" in names.active.term(key).container
            value = item["@list"][0] if fits else item
        else:
            fits, value = "@list" in item or ("@value" in item and "@index" not in item), item
        if fits and key not in holder:
            holder[key] = value["@value"] if is_json else self._item(names, key, item)
            return
        path = self._run.origins.path(item)
        if self._settings.is_1_0 and "@list" in item:
            message = f"the term {quote(key)} can hold only one list"
            raise fault("compaction to list of lists", message, path)
        if (other := names.without_term(iri)) in names.active.terms:
            message = (
                f"a value of {quote(iri)} is dropped: the context leaves it no key to go under"
            )
            self._run.ctx.loss("value-dropped", message, place_of(path), group=iri)
        else:
            _add(result, other, self._item(names, other, item), self._always_arrays)

    def _graph(self, names: Names, holder: Object, key: str, item: Object, as_array: bool) -> None:
        """Step 12.8.8."""
        container = names.active.term(key).container
        nodes: Any = [self._item(names, key, node) for node in self._run.nodes_in_graph(item)]
        name = item.get("@id")
        if "@graph" in container and not _holds_graph(container, name, len(nodes)):
            message = f"a graph will read back in another shape from the container {quote(key)}"
            self._run.ctx.loss("graph-reshaped", message, place_of(self._run.origins.path(item)))
        if container >= {"@graph", "@id"}:
            self._drop_index(item)
            index = names.word("@none") if name is None else names.id(name)
            _add(holder.setdefault(key, {}), index, nodes, as_array)
        elif container >= {"@graph", "@index"} and name is None:
            index = item.get("@index", names.word("@none"))
            _add(holder.setdefault(key, {}), index, nodes, as_array)
        elif "@graph" in container and name is None:
            self._drop_index(item)
            _add(holder, key, {names.word("@included"): nodes} if nodes[1:] else nodes, as_array)
        else:
            is_alone = len(nodes) == 1 and not self._always_arrays and "@set" not in container
            wrapped = {names.word("@graph"): nodes[0] if is_alone else nodes}
            if name is not None:
                wrapped[names.word("@id")] = names.id(name)
            if "@index" in container and "@graph" not in container:
                index = item.get("@index", names.word("@none"))
                _add(holder.setdefault(key, {}), index, wrapped, as_array)
                return
            if "@index" in item:
                wrapped[names.word("@index")] = item["@index"]
            _add(holder, key, wrapped, as_array)

    def _drop_index(self, item: Object) -> None:
        if "@index" in item:
            message = f"the @index {quote(item['@index'])} is dropped: its graph's term keeps none"
            self._run.ctx.loss("index-dropped", message, place_of(self._run.origins.path(item)))

    def _map_entry(
        self, names: Names, entries: Object, key: str, item: Object, as_array: bool
    ) -> None:
        """Step 12.8.9."""
        term = names.active.term(key)
        kind = next(name for name in _MAPS if name in term.container)
        index: str | None
        if kind == "@language" and "@value" in item:
            index, compacted = item.get("@language"), item["@value"]
        elif kind == "@index" and term.index is None:
            index, compacted = item.get("@index"), self._item(names, key, item, in_index=True)
        elif kind == "@id":
            index = item.get("@id") and names.id(item["@id"])
            compacted = self._item(names, key, {k: v for k, v in item.items() if k != "@id"})
        else:
            compacted = self._item(names, key, item)
            index = _take_index(names, term, item, compacted)
            is_bare = "@id" in item and isinstance(compacted, dict) and len(compacted) == 1
            if kind == "@type" and is_bare:
                compacted = self._item(names, key, {"@id": item["@id"]})
        _add(entries, names.word("@none") if index is None else index, compacted, as_array)


def _holds_graph(container: frozenset[str], name: str | None, size: int) -> bool:
    """Expansion makes a graph of each value in a graph container, named only by an id map."""
    if name is not None:
        return "@id" in container and size > 0
    return size == 1 or (size > 1 and not container & {"@id", "@index"})


def _take_index(names: Names, term: Term, item: Object, compacted: Any) -> str | None:
    """Remove and return the first value of the property, or the type, that a map is keyed by."""
    if not isinstance(compacted, dict) or "@value" in item:
        return None
    key = names.word("@type") if term.index is None else term.index
    if key not in compacted and (iri := names.active.expand(key, vocab=True)) and item.get(iri):
        key = names.key(iri, item[iri][0])
    values = as_list(compacted.get(key, []))
    if not values or not isinstance(values[0], str):
        return None
    if values[1:]:
        compacted[key] = values[1:] if values[2:] else values[1]
    else:
        del compacted[key]
    return values[0]


def _is_implied(active: ActiveContext, term: Term, value: Object) -> bool:
    """Whether the term says all there is to say about a value, so that it can stand bare."""
    if "@type" in value:
        return bool(value["@type"] == term.type)
    if term.type is not None and term.type not in ("@id", "@vocab"):
        return False
    if not isinstance(value["@value"], str):
        return "@direction" not in value
    if term.type is not None or value.get("@direction") != active.direction_of(term):
        return False
    language, implied = value.get("@language"), active.language_of(term)
    return language == implied or bool(language and implied and language.lower() == implied.lower())
