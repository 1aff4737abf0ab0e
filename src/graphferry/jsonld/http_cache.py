"""Fetched responses, kept on disk. A cache that cannot be used only costs another fetch."""

import hashlib
import os
import re
import time
from contextlib import suppress
from pathlib import Path

import msgspec

from graphferry.errors import GraphferryError
from graphferry.io.sink import Sink

_DEFAULT_LIFETIME = 24 * 60 * 60


class Response(msgspec.Struct, kw_only=True):
    status: int
    media_type: str
    charset: str | None
    location: str | None
    links: str
    cache_control: str
    body: bytes


class _Entry(msgspec.Struct):
    expires: float
    response: Response


def _file_for(key: str) -> Path:
    """Named by a digest, so that no URL can choose a path."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    digest = hashlib.sha256(key.encode("utf-8", "surrogatepass")).hexdigest()
    return Path(home, "graphferry", "contexts", digest)


def _lifetime(cache_control: str) -> int:
    """The seconds for which a response stays fresh (RFC 9111, section 5.2.2)."""
    directives = cache_control.lower()
    if "no-store" in directives or "no-cache" in directives:
        return 0
    given = re.search(r"max-age=([0-9]{1,10})", directives)
    return int(given[1]) if given else _DEFAULT_LIFETIME


def cached(key: str) -> Response | None:
    try:
        entry = msgspec.msgpack.decode(_file_for(key).read_bytes(), type=_Entry)
    except (OSError, ValueError):
        return None
    return entry.response if time.time() < entry.expires else None


def keep(key: str, response: Response) -> None:
    if not (lifetime := _lifetime(response.cache_control)):
        return
    file = _file_for(key)
    with suppress(OSError, UnicodeError, GraphferryError):
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with Sink(file) as sink:
            sink.write(msgspec.msgpack.encode(_Entry(time.time() + lifetime, response)))
            sink.commit()
