"""Lines and columns in a text that is held whole."""

from graphferry.diagnostics import Place


def count_line_breaks(text: str) -> int:
    """LF, CR and CRLF each count once."""
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


class Positions:
    """Quick when asked in order, since it counts on from the last answer."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._offset, self._line, self._line_start = 0, 1, 0

    def at(self, offset: int) -> Place:
        text, last = self._text, self._offset
        if offset >= last:
            self._line += text.count("\n", last, offset)
            self._line_start = text.rfind("\n", last, offset) + 1 or self._line_start
        elif offset < self._line_start:
            self._line -= text.count("\n", offset, last)
            self._line_start = text.rfind("\n", 0, offset) + 1
        self._offset = offset
        return Place(self._line, offset - self._line_start + 1)
