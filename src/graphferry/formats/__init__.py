"""The formats: one table, and a module or folder for each row. None imports another.

The names here are what another package needs to add a format; see docs/architecture.md.
"""

from graphferry.capabilities import NOTHING, Capabilities, Slots
from graphferry.diagnostics import Place
from graphferry.formats.base import Format, Match
from graphferry.options import Option

__all__ = ["NOTHING", "Capabilities", "Format", "Match", "Option", "Place", "Slots"]
