"""Showing things to a person."""

import os
import sys
import unicodedata
from collections.abc import Iterable
from typing import TextIO

from graphferry.diagnostics import Diagnostic
from graphferry.names import printable

_STYLES = {"bold": "1", "dim": "2", "red": "31", "green": "32", "yellow": "33", "magenta": "35"}
_SEVERITY_STYLES = {"error": "red", "warning": "yellow", "loss": "magenta"}


def wants_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    return bool(os.environ.get("FORCE_COLOR")) or (
        stream.isatty() and os.environ.get("TERM") != "dumb"
    )


def styled(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if colour else text


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def print_json(value: object) -> None:
    sys.stdout.write(json_report(value))


def json_report(value: object) -> str:
    import json

    text = json.dumps(value, indent=2, ensure_ascii=False, allow_nan=False)
    return text.encode(errors="backslashreplace").decode() + "\n"  # lone surrogates


def show_diagnostics(diagnostics: Iterable[Diagnostic]) -> None:
    colour = wants_colour(sys.stderr)
    for entry in diagnostics:
        print(_rendered(entry, colour), file=sys.stderr)


def _rendered(entry: Diagnostic, colour: bool) -> str:
    style, tag = _SEVERITY_STYLES[entry.severity], f"{entry.severity}[{entry.code}]"
    lines = [printable(str(entry)).replace(tag, styled(tag, style, colour), 1)]
    if entry._source_line and entry._source_line.strip():
        text = entry._source_line.replace("\t", " ")
        margin, lead = f"{entry.line:>5} | ", "..." if entry._source_line_start > 1 else ""
        lines.append(styled(margin, "dim", colour) + lead + printable(text))
        if entry.column:
            before = lead + printable(text[: entry.column - entry._source_line_start])
            gutter = styled("| ".rjust(len(margin)), "dim", colour)
            lines.append(gutter + " " * _width(before) + styled("^", style, colour))
    lines += [styled(f"    also {printable(more)}", "dim", colour) for more in entry.examples]
    return "\n".join(lines)


def _width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )
