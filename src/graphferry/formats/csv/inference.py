"""What a column holds, told from all of its cells.

One cell such as `007` or `n/a yet` makes the whole column text. The writer asks the same
question of its text columns, and gives the type in the header where the answer would be wrong.
"""

import re
from collections.abc import Sequence
from itertools import filterfalse
from typing import Literal, TypeAlias

from graphferry.context import Context
from graphferry.diagnostics import NOWHERE, Place
from graphferry.formats.csv.options import DECIMAL
from graphferry.io.csv_cells import Cell
from graphferry.names import quote
from graphferry.stream.graph_builder import Locate

# "point" is 1234.5, "grouped" is 1,234.5 and "comma" is 1234,5 or 1.234,5.
Spelling: TypeAlias = Literal["point", "grouped", "comma", "boolean", "direction"]

# What other tools put for a number that is missing. These stay text, among the numbers.
GAPS = frozenset({"NA", "N/A", "n/a", "#N/A", "null", "NULL", "None", "-", "?", "\\N"})


def _number(point: str, group: str = "") -> str:
    groups = f"|[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+" if group else ""
    digits = f"(?:0|[1-9][0-9]*{groups})(?:{point}[0-9]+)?|{point}[0-9]+"
    return f" *(?:[-\u2212]?(?:(?:{digits})(?:[eE][-+]?[0-9]+)?|inf|Inf|Infinity)|NaN|nan) *"


PATTERNS: dict[Spelling, str] = {
    "point": _number(r"\."),
    "grouped": _number(r"\.", ","),
    "comma": _number(",", r"[. \u00a0\u202f]"),
    "boolean": "(?ai) *(?:true|false) *",
    "direction": "(?ai) *(?:directed|undirected) *",
}


class Evidence:
    """The spellings that fit every cell of a column so far."""

    def __init__(self) -> None:
        self.fitting = list(PATTERNS)
        self.has_values = False
        # The first cell that is no number, in a column that otherwise seemed to hold them.
        self.odd_one: tuple[str, Place] | None = None
        # The first cell with each mark, to show in a message.
        self._examples: dict[str, tuple[str, Place]] = {}

    def add(self, cells: Sequence[Cell], locate: Locate = lambda _: NOWHERE) -> None:
        if not self.fitting:
            return
        texts = [text for text in dict.fromkeys(cells) if text and text not in GAPS]
        was_numeric = "point" in self.fitting
        self.fitting = [
            name for name in self.fitting if all(map(re.compile(PATTERNS[name]).fullmatch, texts))
        ]
        if was_numeric and "point" not in self.fitting:
            odd = list(filterfalse(re.compile(PATTERNS["point"]).fullmatch, texts))
            # Digits alone, with a zero in front, are a code: that is no cause for doubt.
            if (self.has_values or 2 * len(odd) < len(texts)) and not odd[0].isdecimal():
                self.odd_one = odd[0], locate(cells.index(odd[0]))
        self.has_values |= bool(texts)
        for mark in ",.":
            if mark not in self._examples and (found := [t for t in texts if mark in t]):
                self._examples[mark] = found[0], locate(cells.index(found[0]))

    def fits(self, spelling: Spelling) -> bool:
        return self.has_values and spelling in self.fitting

    @property
    def is_plainly_text(self) -> bool:
        return not self.odd_one and not any(self.fits(n) for n in PATTERNS if n != "direction")

    def number_spelling(self, column: str, delimiter: str, ctx: Context) -> Spelling | None:
        """How the column spells numbers, if it holds them. A doubt is reported."""
        if decimal := ctx.option(DECIMAL):
            allowed: list[Spelling] = ["comma"] if decimal == "comma" else ["point", "grouped"]
            return next(filter(self.fits, allowed), None)

        def doubt(mark: str, reading: str) -> None:
            text, place = self._examples[mark]
            message = (
                f"{quote(text)} in the column {quote(column)} is read {reading}; "
                "-O decimal=comma or -O decimal=point settles it, "
                f"and the header {quote(column + ':string')} keeps it as text"
            )
            ctx.warn("ambiguous-number", message, place, group=column)

        # Spreadsheets part cells by semicolons where the comma is the decimal mark.
        if self.fits("point"):
            if delimiter == ";" and self.fits("comma") and "." in self._examples:
                doubt(".", "with a decimal point, though the point may mark thousands")
            return "point"
        if "," not in self._examples:
            return None
        if self.fits("comma") and self.fits("grouped"):
            if delimiter != ";":
                doubt(",", "as text, since the comma may mark thousands or decimals")
                return None
            doubt(",", "with a decimal comma, though the comma may mark thousands")
        elif self.fits("grouped"):
            doubt(",", "as a number whose commas mark thousands")
            return "grouped"
        elif self.fits("comma") and delimiter == ",":
            doubt(",", "as a number with a decimal comma")
        elif self.fits("comma") and "," not in self._examples.get(".", ",")[0]:
            doubt(".", "as a number whose points mark thousands")
        return "comma" if self.fits("comma") else None


def with_point(cells: Sequence[Cell], spelling: Spelling) -> list[Cell]:
    """Numbers respelt as Python reads them."""
    if spelling == "point":
        return [cell and cell.strip().replace("\u2212", "-") for cell in cells]
    if spelling == "comma":
        table = str.maketrans("\u2212,", "-.", ". \u00a0\u202f")
    else:
        table = str.maketrans("\u2212", "-", ", ")
    return [cell and cell.translate(table) for cell in cells]
