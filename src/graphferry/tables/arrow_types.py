"""Arrow's types as JSON values. Dates, decimals and bytes have no equal, and are reported."""

from base64 import b64encode
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple
from uuid import UUID

from graphferry.context import Context
from graphferry.io.numbers import is_exact
from graphferry.model import Json
from graphferry.names import quote
from graphferry.tables import layout
from graphferry.values import json_text

_DECIMALS_OF_UNIT = {"s": 0, "ms": 3, "us": 6, "ns": 9}


class _Plan(NamedTuple):
    """Arrow casts a column to `type`; then `finish` is applied to each value but null."""

    type: Any
    finish: Callable[[Any], Json] | None = None

    def apply(self, value: Any) -> Json:
        return value if value is None or self.finish is None else self.finish(value)


class ColumnDecoder:
    """Gives the values of one column. A change is reported with the first that it applies to."""

    def __init__(self, field: Any, ctx: Context) -> None:
        self._field, self._ctx = field, ctx
        self._changes: dict[str, None] = {}
        self._plan = self._plan_for(field.type)

    def values(self, array: Any) -> list[Json]:
        count = len(array) - array.null_count
        if self._changes and count:
            name, fate = self._field.name, " and ".join(self._changes)
            message = f"the column {quote(name)} has the type {quote(str(self._field.type))}"
            self._ctx.loss("column-converted", f"{message}; {fate}", group=name, count=count)
        if layout.arrow().types.is_dictionary(array.type):
            array = array.dictionary_decode()
        if array.type != self._plan.type:
            array = array.cast(self._plan.type)
        values: list[Json] = array.to_pylist()
        return list(map(self._plan.apply, values)) if self._plan.finish else values

    def _plan_for(self, type: Any) -> _Plan:
        pa = layout.arrow()
        if isinstance(type, pa.BaseExtensionType):
            if type.extension_name == "arrow.uuid":
                self._changes["UUIDs are read as text"] = None
                return _Plan(type.storage_type, lambda raw: str(UUID(bytes=raw)))
            if type.extension_name != "arrow.json":
                self._changes["it is read as the type that stores it"] = None
            return self._plan_for(type.storage_type)
        if pa.types.is_dictionary(type):
            return self._plan_for(type.value_type)
        if pa.types.is_struct(type):
            return self._struct_plan(type)
        if pa.types.is_map(type):
            return self._map_plan(type)
        if hasattr(type, "value_type"):  # every kind of list
            item = self._plan_for(type.value_type)
            listed = type if item.type == type.value_type else pa.large_list(item.type)
            return _Plan(listed, item.finish and (lambda items: list(map(item.apply, items))))
        return self._scalar_plan(type)

    def _struct_plan(self, type: Any) -> _Plan:
        plans = {field.name: self._plan_for(field.type) for field in type}
        return _Plan(
            layout.arrow().struct([(name, plan.type) for name, plan in plans.items()]),
            lambda record: {name: plans[name].apply(value) for name, value in record.items()},
        )

    def _map_plan(self, type: Any) -> _Plan:
        key, item = self._plan_for(type.key_type), self._plan_for(type.item_type)
        if "string" not in str(key.type):
            self._changes["its keys are read as text"] = None

        def as_object(pairs: list[tuple[Any, Any]]) -> Json:
            members = {as_text(key.apply(name)): item.apply(value) for name, value in pairs}
            if len(members) < len(pairs):
                message = f"a map in the column {quote(self._field.name)} repeats a key"
                self._ctx.loss("duplicate-key", f"{message}; the last is kept")
            return members

        return _Plan(layout.arrow().map_(key.type, item.type), as_object)

    def _scalar_plan(self, type: Any) -> _Plan:
        pa = layout.arrow()
        types = pa.types
        if types.is_floating(type):
            return _Plan(pa.float64())
        if types.is_integer(type) or str(type) in ("null", "bool") or "string" in str(type):
            return _Plan(type)
        if types.is_decimal(type):
            self._changes["decimals are read as numbers, or as text if digits would be lost"] = None
            return _Plan(type, _number)
        if "binary" in str(type):
            self._changes["bytes are read as Base64 text"] = None
            return _Plan(type, lambda raw: b64encode(raw).decode())
        if not types.is_temporal(type) or types.is_interval(type):
            message = f"the column {quote(self._field.name)} has the type {quote(str(type))}"
            raise self._ctx.fatal("unsupported-column", f"{message}; cast it to text first")
        self._changes["dates and times are read as ISO 8601 text"] = None
        if types.is_duration(type):
            decimals = _DECIMALS_OF_UNIT[type.unit]
            return _Plan(pa.int64(), lambda count: _duration(Decimal(count).scaleb(-decimals)))
        # Arrow spells these itself, since Python's types have no nanoseconds and end in 9999.
        return _Plan(pa.string(), _iso_8601)


def as_text(value: Json) -> str:
    return value if type(value) is str else json_text(value)


def _number(decimal: Decimal) -> Json:
    text = f"{decimal:f}"
    if "." not in text:
        return int(text)
    return float(text) if is_exact(text, float(text)) else text


def _duration(seconds: Decimal) -> str:
    return f"{'-' * (seconds < 0)}PT{abs(seconds).normalize():f}S"


def _iso_8601(text: str) -> str:
    text = text.replace(" ", "T")
    has_offset = "T" in text and text[-5] in "+-"
    return f"{text[:-2]}:{text[-2:]}" if has_offset else text
