"""Temporary space."""

from typing import IO


def scratch_file() -> IO[bytes]:
    """A file with no name, which therefore disappears even if the process is killed."""
    import tempfile  # slow to import, and small files never need it

    return tempfile.TemporaryFile(prefix="graphferry-")
