"""How JSON numbers and JSON literals are spelt in RDF (API, section 8.6; RFC 8785)."""

import json
from decimal import Decimal
from math import isfinite
from typing import Any

_string = json.JSONEncoder(ensure_ascii=False).encode


def integer_text(number: int) -> str:
    # str() refuses an integer of some thousands of digits.
    return str(number) if number.bit_length() < 2000 else f"{Decimal(number):f}"


def rounded_double(number: float) -> str:
    """The specification's form of a finite double, which keeps 16 digits of a possible 17."""
    mantissa, _, exponent = f"{number:.15E}".partition("E")
    digits = mantissa.rstrip("0")
    return f"{digits}{'0' * digits.endswith('.')}E{int(exponent)}"


def canonical_json(value: Any) -> str:
    """The JSON Canonicalization Scheme, except that an integer keeps all of its digits."""
    if isinstance(value, dict):
        keys = sorted(value, key=lambda key: key.encode("utf-16-be", "surrogatepass"))
        return (
            "{" + ",".join([f"{_string(key)}:{canonical_json(value[key])}" for key in keys]) + "}"
        )
    if isinstance(value, list):
        return "[" + ",".join([canonical_json(item) for item in value]) + "]"
    if isinstance(value, float) and isfinite(value):
        return _as_in_javascript(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return integer_text(value)
    return _string(value)


def _as_in_javascript(number: float) -> str:
    """RFC 8785, section 3.2.2.3."""
    if number == 0:
        return "0"
    text = repr(number)
    if 1e-6 <= abs(number) < 1e21:
        return f"{Decimal(text):f}".removesuffix(".0")
    mantissa, _, exponent = text.partition("e")
    return f"{mantissa}e{int(exponent):+}"
