"""gzip, bzip2, xz and Zstandard: known by content on the way in, by extension on the way out."""

import re
from collections.abc import Iterator
from typing import IO, Any, cast

from graphferry.context import Context
from graphferry.limits import DECOMPRESSION_RATIO

_SIGNATURES = {
    ".gz": rb"\x1f\x8b\x08",
    ".bz2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    ".xz": rb"\xfd7zXZ\x00",
    ".zst": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
}
_CHUNK = 2**20
# Small files often compress very well, and cannot do harm.
_ALWAYS_ALLOWED = 64 * 2**20


def split_suffix(name: str) -> tuple[str, str | None]:
    """The name without its compression suffix, and that suffix."""
    for suffix in _SIGNATURES:
        if name.lower().endswith(suffix):
            return name[: -len(suffix)], suffix
    return name, None


def compression_of(head: bytes) -> str | None:
    if head[:1] not in b"\x1fB\xfd(" and head[1:4] != b"\x2a\x4d\x18":
        return None
    return next((suffix for suffix, magic in _SIGNATURES.items() if re.match(magic, head)), None)


def opened(file: IO[bytes], suffix: str, mode: str) -> IO[bytes]:
    """A view of `file` that compresses ("wb") or decompresses ("rb"), and leaves it open."""
    view: Any
    if suffix == ".gz":
        import gzip

        # No name and no time in the header, so the same input gives the same bytes.
        view = gzip.GzipFile("", mode, compresslevel=6, fileobj=file, mtime=0)
    elif suffix == ".bz2":
        import bz2

        view = bz2.open(file, mode)  # noqa: SIM115
    elif suffix == ".xz":
        import lzma

        view = lzma.open(file, mode)  # noqa: SIM115
    else:
        view = _zstd().open(file, mode)
    return cast(IO[bytes], view)


def _zstd() -> Any:
    import sys
    from importlib import import_module

    return import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")


def decompressed(file: IO[bytes], suffix: str, size: int, ctx: Context) -> Iterator[bytes]:
    allowed = max(_ALWAYS_ALLOWED, size * ctx.option(DECOMPRESSION_RATIO))
    with opened(file, suffix, "rb") as view:
        while True:
            try:
                chunk = view.read(_CHUNK)
            except Exception as error:  # each library has error types of its own
                message = f"the {suffix} compression is damaged or cut short: {error}"
                raise ctx.fatal("bad-compression", message) from error
            if not chunk:
                return
            allowed -= len(chunk)
            if allowed < 0:
                raise ctx.exceeded(DECOMPRESSION_RATIO, "the decompressed file")
            yield chunk
