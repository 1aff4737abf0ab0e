"""The viz module, as the attribute `viz`, laid out as networkx has it."""

from math import inf

from graphferry.context import Context
from graphferry.io.xml_elements import about
from graphferry.io.xml_output import attributes_text
from graphferry.io.xml_tree import Element
from graphferry.io.xml_values import NO_VALUE, ValueType, read_value
from graphferry.model import Json, Kind
from graphferry.values import json_text, kinds_of

PARTS = ("color", "position", "size", "thickness", "shape")

# The type and the range of each number, from viz.xsd.
_NUMBERS: dict[str, dict[str, tuple[ValueType, float, float]]] = {
    "color": dict.fromkeys("rgb", ("integer", 0, 255)) | {"a": ("float", 0, 1)},
    "position": dict.fromkeys("xyz", ("float", -inf, inf)),
    "size": {"value": ("float", 0, inf)},
    "thickness": {"value": ("float", 0, inf)},
    "shape": {},
}
_ALLOWED = {"node": ("color", "position", "size", "shape"), "edge": ("color", "thickness", "shape")}
_SHAPES = {
    "node": ("disc", "square", "triangle", "diamond", "image"),
    "edge": ("solid", "dotted", "dashed", "double"),
}
_REQUIRED = {"color": set(), "position": {"x", "y"}}


def read(part: Element, owner: Element, ctx: Context) -> Json:
    """An object of the part's attributes, or its `value` if it has nothing else."""
    fields: dict[str, Json] = dict(part.attributes)
    for name, (number_type, _, _) in _NUMBERS[part.name].items():
        if name in fields:
            fields[name] = read_value(
                fields[name],
                number_type,
                ctx,
                lambda: (f"the {part.name} of {about(owner)}", part.place),
            )
    fields = {name: value for name, value in fields.items() if value is not NO_VALUE}
    return fields["value"] if fields.keys() == {"value"} else fields


def text(looks: Json, kind: Kind) -> str | None:
    """The viz elements, if the schema allows them and they would read back as `looks`."""
    if type(looks) is not dict or not looks:
        return None
    elements = []
    for name, part in looks.items():
        if name not in _ALLOWED[kind] or (type(part) is dict and part.keys() == {"value"}):
            return None
        fields = part if type(part) is dict else {"value": part}
        if not fields.keys() >= _REQUIRED.get(name, {"value"}):
            return None
        if not all(_is_allowed(kind, name, field, value) for field, value in fields.items()):
            return None
        spelt = {field: v if type(v) is str else json_text(v) for field, v in fields.items()}
        elements.append(f"<viz:{name}{attributes_text(spelt)}/>")
    return "".join(elements)


def _is_allowed(kind: Kind, part: str, field: str, value: Json) -> bool:
    if field in _NUMBERS[part]:
        number_type, least, most = _NUMBERS[part][field]
        is_number = kinds_of(value) <= {"integer", number_type}
        return is_number and least <= value <= most
    if (part, field) == ("shape", "value"):
        return value in _SHAPES[kind]
    is_text = (part, field) == ("color", "hex") or (kind, part, field) == ("node", "shape", "uri")
    return is_text and type(value) is str
