"""Checking a whole instance against a schema, and reporting with lines and columns."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from graphferry.context import Context
from graphferry.diagnostics import Place, pointer_to
from graphferry.io.json_cursor import load_json
from graphferry.io.locate import locate, places_of_pointers
from graphferry.io.source import Origin, Source
from graphferry.jsonstructure.building import EXTENSIONS, build, is_add_in
from graphferry.jsonstructure.checks import Compiler, in_scope
from graphferry.jsonstructure.findings import ROOT, Fault, Findings, pointer_of, shown
from graphferry.jsonstructure.keywords import is_names
from graphferry.jsonstructure.parser import pointer_in
from graphferry.jsonstructure.scopes import Scopes
from graphferry.jsonstructure.types import Model
from graphferry.model import Json
from graphferry.names import printable, quote, suggestion

# The members of an instance's root that are about the instance, not part of it.
HEADING = ("$schema", "$uses")
_MOST_SECOND_PLACES = 2000


class Checked(NamedTuple):
    """An instance with what was found in it. The rest is sound only if there are no faults."""

    document: Json
    model: Model
    compiler: Compiler
    findings: Findings
    scopes: Scopes
    faults: list[Fault]


@contextmanager
def opened(given: Origin | Json, ctx: Context) -> Iterator[tuple[Json, Context, Source | None]]:
    """The JSON in a file, or as it is given. Reports about a file get its own lines and columns."""
    if not isinstance(given, str | os.PathLike) and not hasattr(given, "read"):
        yield given, ctx.for_file(None), None
        return
    known = len(ctx.report.diagnostics)
    with Source(given, ctx) as source:
        try:
            yield load_json(source), source.ctx, source
        finally:
            locate(source, ctx.report.diagnostics[known:])


class Validator:
    """A sound schema. Making one reports its problems, and raises if any is an error."""

    def __init__(self, document: Json, ctx: Context, *, alone: bool = False) -> None:
        self._document = document
        self.model = build(document, ctx, alone=alone)
        ctx.raise_if_invalid()
        self._variants = {tuple[str, ...](): (self.model, Compiler(self.model))}

    @classmethod
    def of(cls, given: Origin | Json, ctx: Context) -> Validator:
        with opened(given, ctx) as (document, ctx, source):
            # With no name, its pointers would be looked up in an instance that has none either.
            return cls(document, ctx if source else ctx.for_file("<schema>"))

    def variant(self, uses: Json, ctx: Context) -> tuple[Model, Compiler]:
        """The schema under the `$uses` of an instance (Core, "The `$uses` Keyword")."""
        if self.model.root is None:
            message = 'the schema has neither "type" nor "$root", so it describes no document'
            raise ctx.fatal("no-root-type", message)
        if not is_names(uses):
            message = f'"$uses" must be an array of names, not {shown(uses)}'
            raise ctx.fatal("unknown-add-in", message, Place(pointer="/$uses"))
        known = [*self.model.offers, *EXTENSIONS]
        for index, name in enumerate(uses):
            if name not in known and not is_add_in(self.model.types.get(pointer_in(name) or "")):
                message = f"the schema offers no add-in {quote(name)}{suggestion(name, known)}"
                ctx.error("unknown-add-in", message, Place(pointer=pointer_to("/$uses", index)))
        if (key := tuple(uses)) not in self._variants:
            aside = ctx.muted()  # the schema's own warnings have been given
            model = build(self._document, aside, key)
            if errors := aside.report.errors:
                message = f"these add-ins cannot be used together: {errors[0].message}"
                raise ctx.fatal("unknown-add-in", message, Place(pointer="/$uses"))
            self._variants[key] = model, Compiler(model)
        return self._variants[key]

    def check(self, document: Json, ctx: Context) -> Checked:
        """Check an instance. Its faults are returned, for `report_faults`."""
        body, heading = document, {}
        if isinstance(document, dict) and not document.keys().isdisjoint(HEADING):
            body = dict(document)
            heading = {name: body.pop(name) for name in HEADING if name in body}
        if "$schema" in heading:
            self._check_schema_name(heading["$schema"], ctx)
        model, compiler = self.variant(heading.get("$uses", []), ctx)
        assert model.root is not None
        found = Findings(ctx)
        in_scope(compiler.check(model.root), "")(body, ROOT, found)
        scopes = Scopes(model, found)
        return Checked(document, model, compiler, found, scopes, found.faults + scopes.faults())

    def _check_schema_name(self, name: Json, ctx: Context) -> None:
        """Core, "`$schema` Keyword"."""
        own = self.model.id
        if own is not None and (not isinstance(name, str) or name.rstrip("#") != own.rstrip("#")):
            message = f'"$schema" is {shown(name)}, but the "$id" of the schema is {quote(own)}'
            ctx.repair("schema-mismatch", message, Place(pointer="/$schema"))


def report_faults(faults: Iterable[Fault], ctx: Context, source: Source | None = None) -> None:
    faults = list(faults)
    firsts = [fault.first for fault in faults if fault.first is not None][:_MOST_SECOND_PLACES]
    places = places_of_pointers(source, map(pointer_of, firsts)) if source and firsts else {}
    for code, message, path, first in faults:
        if first is not None:
            pointer = pointer_of(first)
            message += f"; the first is at {printable(pointer)}"
            if place := places.get(pointer):
                message += f", line {place.line}, column {place.column}"
        ctx.error(code, message, Place(pointer=pointer_of(path)))
