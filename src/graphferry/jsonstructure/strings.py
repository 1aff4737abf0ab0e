"""The `pattern` and `format` keywords of the Validation extension."""

import ipaddress
import re
from collections.abc import Callable
from typing import Any

from graphferry.jsonstructure.primitives import POINTER, PRIMITIVES, Test, text_matching

_TOKEN = re.compile(r"(?s)\\[pP]\{\w+\}|\\.|\[(?:\\.|[^\]\\])*+\]|\{(\d+)(?:,\d*)?\}|.")
_ASCII_CLASSES = {r"\d": "0-9", r"\w": "A-Za-z0-9_"}
_AS_IN_ECMASCRIPT = {
    "$": r"\Z",
    "[^]": r"[\s\S]",
    "[]": "(?!)",
    **{escape: f"[{members}]" for escape, members in _ASCII_CLASSES.items()},
    **{escape.upper(): f"[^{members}]" for escape, members in _ASCII_CLASSES.items()},
}
# The regex package writes counted repeats out in full, and compiling has no time limit.
_MOST_ATOMS = 100_000


def compile_pattern(pattern: str) -> Any:
    """An ECMAScript pattern as one whose matches can be timed. Raises ValueError."""
    import regex

    tokens = list(_TOKEN.finditer(pattern))
    if _atoms(tokens) > _MOST_ATOMS:
        raise ValueError(f"its counted repeats come to more than {_MOST_ATOMS:,} characters")
    try:
        return regex.compile("".join(_translated(token[0]) for token in tokens))
    except (regex.error, RecursionError, OverflowError, LookupError) as error:
        raise ValueError(getattr(error, "msg", "it cannot be compiled")) from None


def _translated(token: str) -> str:
    if token in _AS_IN_ECMASCRIPT or not token.startswith("["):
        return _AS_IN_ECMASCRIPT.get(token, token)
    return re.sub(r"(?s)\\.", lambda escape: _ASCII_CLASSES.get(escape[0], escape[0]), token)


def _atoms(tokens: list[re.Match[str]]) -> int:
    """How long the pattern is with every counted repeat written out."""
    open_groups, last = [0], 0
    for token in tokens:
        if token[0] == "(":
            open_groups.append(0)
        elif token[1] is not None:
            repeated = min(last * max(int(token[1][:12]), 1), _MOST_ATOMS + 1)
            open_groups[-1] += repeated - last
            last = repeated
        else:
            last = open_groups.pop() if token[0] == ")" and len(open_groups) > 1 else 1
            open_groups[-1] += last
    return sum(open_groups)


def _parses(parse: Callable[[str], object]) -> Test:
    def test(text: str) -> bool:
        try:
            parse(text)
        except ValueError:
            return False
        return True

    return test


_LABEL = r"(?!-)[A-Za-z\d-]{1,63}(?<!-)"
_is_hostname = text_matching(rf"(?=.{{1,253}}\.?\Z){_LABEL}(?:\.{_LABEL})*\.?")
_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]++"
_is_mailbox = text_matching(rf'{_ATOM}(?:\.{_ATOM})*+|"(?:[ !#-\[\]-~]|\\[ -~])*+"')


def _is_idn_hostname(text: str) -> object:
    try:
        return len(text) <= 255 and _is_hostname(text.encode("idna").decode())
    except UnicodeError:
        return False


def _is_email(text: str) -> object:
    mailbox, _, host = text.rpartition("@")
    return _is_mailbox(mailbox) and _is_hostname(host)


def _is_idn_email(text: str) -> object:
    mailbox, _, host = text.rpartition("@")
    return _is_mailbox(_as_ascii(mailbox)) and _is_idn_hostname(host)


def _as_ascii(text: str) -> str:
    """International forms allow other scripts wherever the plain ones allow an underscore."""
    return re.sub(r"[^\x00-\x9f]", "_", text)


def _is_iri_reference(text: str) -> object:
    return PRIMITIVES["uri"].accepts(_as_ascii(text))


is_absolute = text_matching(r"(?s)[A-Za-z][A-Za-z\d+.-]*:.*")
_VARIABLE = r"(?:[\w.]|%[\da-fA-F]{2})++(?::[1-9]\d{0,3}|\*)?"

FORMATS: dict[str, Test] = {
    "ipv4": _parses(ipaddress.IPv4Address),
    "ipv6": _parses(ipaddress.IPv6Address),
    "email": _is_email,
    "idn-email": _is_idn_email,
    "hostname": _is_hostname,
    "idn-hostname": _is_idn_hostname,
    "iri": lambda text: is_absolute(text) and _is_iri_reference(text),
    "iri-reference": _is_iri_reference,
    "uri-template": text_matching(
        rf"(?:[^\x00- \"<>\\^`{{|}}]|\{{[+#./;?&]?{_VARIABLE}(?:,{_VARIABLE})*+\}})*+"
    ),
    "relative-json-pointer": text_matching(rf"(?:0|[1-9]\d*+)(?:#|{POINTER})"),
    "regex": _parses(compile_pattern),
}
