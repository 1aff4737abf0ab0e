"""The nodes or the edges of one graph, kept in memory or on disk."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Collection, Iterator
from copy import copy
from functools import cache
from itertools import chain
from typing import Any, Generic, NamedTuple, TypeVar, cast

import msgspec

from graphferry.io.scratch import scratch_file
from graphferry.model import HOLDER_KINDS, Edge, Node
from graphferry.stream.survey import Survey
from graphferry.walk import with_descendants

E = TypeVar("E", Node, Edge)
R = TypeVar("R")


class Spooled(NamedTuple):
    offset: int
    size: int
    is_pickled: bool


@cache
def _decoder(element_type: Any) -> msgspec.msgpack.Decoder[Any]:
    return msgspec.msgpack.Decoder(list[element_type])


class Spool:
    """A scratch file of batches. It goes when the last stream that uses it does."""

    def __init__(self) -> None:
        self._file = scratch_file()
        self._size = 0
        weakref.finalize(self, self._file.close)

    def put(self, batch: list[E]) -> Spooled:
        try:
            content, is_pickled = msgspec.msgpack.encode(batch), False
        except (OverflowError, UnicodeError):  # a huge integer, or a lone surrogate
            import pickle

            content, is_pickled = pickle.dumps(batch), True
        self._file.seek(self._size)
        self._file.write(content)
        self._size += len(content)
        return Spooled(self._size - len(content), len(content), is_pickled)

    def get(self, spooled: Spooled, element_type: type[E]) -> list[E]:
        self._file.seek(spooled.offset)
        content = self._file.read(spooled.size)
        if spooled.is_pickled:
            import pickle

            return cast(list[E], pickle.loads(content))
        return cast(list[E], _decoder(element_type).decode(content))


class Batches(Generic[E]):
    """Lists of top-level elements, none of them empty. Elements hold their nested graphs whole.

    The elements may be a caller's own, so they are never changed in place.
    """

    def __init__(self, element_type: type[E], spool: Spool | None) -> None:
        self._element_type: type[E] = element_type
        self._spool = spool
        self._stored: list[list[E] | Spooled] = []
        self._count = 0
        self._change: Callable[[list[E]], list[E]] | None = None
        self._survey = Survey()
        self._unsurveyed: list[list[E]] = []
        # Told the size of each batch that is handed out, to show progress.
        self.on_batch: Callable[[int], None] | None = None

    def append(self, batch: list[E]) -> None:
        if not batch:
            return
        self._count += len(batch)
        self._unsurveyed.append(batch)
        if self._spool is None:
            self._stored.append(batch)
        else:
            self._survey_the_rest()  # now, while the batch is at hand
            self._stored.append(self._spool.put(batch))

    def _survey_the_rest(self) -> None:
        add: Any = self._survey.add_nodes if self._element_type is Node else self._survey.add_edges
        for batch in self._unsurveyed:
            add(batch)
        self._unsurveyed = []

    @property
    def survey(self) -> Survey:
        self._survey_the_rest()
        return self._survey

    def uses_keys(self, keys: Collection[str]) -> bool:
        """Whether any element has one of the attributes. Quicker than a survey."""
        if any(k in self._survey[kind].columns for kind in HOLDER_KINDS for k in keys):
            return True
        for batch in self._unsurveyed:
            elements = with_descendants(batch) if any([e.graphs for e in batch]) else batch
            if not set(keys).isdisjoint(chain.from_iterable([e.data for e in elements])):
                return True
        return False

    def __len__(self) -> int:
        """The number of top-level elements."""
        return self._count

    def __iter__(self) -> Iterator[list[E]]:
        for stored in self._stored:
            batch = self._load(stored)
            if self.on_batch:
                self.on_batch(len(batch))
            yield batch

    def _load(self, stored: list[E] | Spooled) -> list[E]:
        if isinstance(stored, Spooled):
            assert self._spool is not None
            stored = self._spool.get(stored, self._element_type)
        return self._change(stored) if self._change else stored

    def elements(self) -> Iterator[E]:
        return chain.from_iterable(self)

    def render(self, to_output: Callable[[list[E]], R]) -> Iterator[R]:
        """Each batch as output, in order.

        `to_output` must have no side effects, since it may run in another process.
        """
        return map(to_output, self)

    def followed_by(self, batch: list[E]) -> Batches[E]:
        longer = self._with_survey(Survey.of([self.survey]))
        longer._stored = list(self._stored)
        longer.append(batch)
        return longer

    def viewed(self, change: Callable[[list[E]], list[E]], survey: Survey) -> Batches[E]:
        """These batches as `change` makes them each time they are read; `survey` describes that."""
        assert self._change is None
        view = self._with_survey(survey)
        view._change = change
        return view

    def _with_survey(self, survey: Survey) -> Batches[E]:
        other = copy(self)
        other._survey, other._unsurveyed = survey, []
        return other
