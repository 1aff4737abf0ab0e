"""Working out how a text file is encoded."""

import codecs
import re

from graphferry.options import Option

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_XML_DECLARATION = rb"""\s*<\?xml[^>]*?\sencoding\s*=\s*["']([A-Za-z][\w.-]*)["']"""


def codec_name(name: object) -> str:
    """Python's name for a character encoding. Raises LookupError for anything else."""
    codec = codecs.lookup(str(name))
    if codec.name in ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"):
        raise LookupError(f"unknown encoding: {name}")
    "".encode(codec.name)  # refuses codecs such as base64, which are not for text
    return codec.name


ENCODING: Option[str | None] = Option(
    "encoding", None, codec_name, "the input's character encoding, such as cp1252", "read"
)


def marked_encoding(head: bytes) -> tuple[str, int] | None:
    """The encoding that a byte-order mark gives, and the mark's length."""
    return next(((name, len(mark)) for mark, name in _MARKS if head.startswith(mark)), None)


def unmarked_wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by the zero bytes of ASCII punctuation."""
    head = head[:400]
    if head.count(0) * 4 < len(head) or len(head) < 2:
        return None
    if head[1:4] == b"\0\0\0" and head[0]:
        return "utf-32-le"
    if head[:3] == b"\0\0\0" and head[3:4].strip(b"\0"):
        return "utf-32-be"
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= 4 * min(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def declared_encoding(head: bytes) -> str | None:
    """The encoding that an XML declaration names, as it is spelt there."""
    match = re.match(_XML_DECLARATION, head) if b"<?xml" in head[:64] else None
    # A declaration that could be read byte by byte is wrong if it claims to be wide.
    if match is None or re.match(rb"(?i)utf-?(16|32)|ucs", match[1]):
        return None
    return match[1].decode()
