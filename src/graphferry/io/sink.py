"""An output that appears whole or not at all."""

from __future__ import annotations

import os
from typing import IO, Self, TypeAlias

from graphferry.errors import usage_error
from graphferry.io import compression
from graphferry.io.staging import Held, Staged, StagedFile, StagedFolder, is_stream

Destination: TypeAlias = str | os.PathLike[str] | IO[bytes]


class Sink:
    """Where a writer writes. Nothing reaches the destination before `commit`.

    Use `write` for one file, or `member` for the files of a folder; not both.
    """

    def __init__(self, destination: Destination) -> None:
        # `path` is None for a stream, which cannot become a folder or have files beside it.
        self.path: str | None = None
        self.name: str | None = None
        self._destination = destination
        if isinstance(destination, str | os.PathLike):
            self.name = os.fspath(destination)
            self.path = None if is_stream(self.name) else self.name
        elif not hasattr(destination, "write"):
            message = f"expected a path or a binary file, not {type(destination).__name__}"
            raise usage_error("cannot-write", message)
        elif isinstance(name := getattr(destination, "name", None), str):
            self.name = name
        self._staged: Staged | None = None
        self._file: IO[bytes] | None = None
        self._compressor: IO[bytes] | None = None
        self._companions: list[Sink] = []

    @property
    def plain_name(self) -> str:
        """The lower-case file name without a compression suffix, to match extensions against."""
        name = os.path.basename((self.name or "").rstrip("/\\"))
        return compression.split_suffix(name)[0].lower()

    @property
    def names_a_folder(self) -> bool:
        """Whether the destination is a folder already, or ends in a slash."""
        return self.path is not None and (self.path[-1:] in "/\\" or os.path.isdir(self.path))

    def write(self, content: str | bytes) -> None:
        self.binary().write(content.encode() if isinstance(content, str) else content)

    def binary(self) -> IO[bytes]:
        """The file to write to, for a library that wants one. The sink closes it."""
        if self._file is None:
            if self.names_a_folder:
                message = "it is a folder, and this format is a file"
                raise usage_error("cannot-write", message, self.name)
            staged = Held(self._destination) if self.path is None else StagedFile(self.path)
            self._staged, self._file = staged, staged.file
            is_named = isinstance(self._destination, str | os.PathLike)
            if is_named and (suffix := compression.split_suffix(self.name or "")[1]):
                self._file = self._compressor = compression.opened(staged.file, suffix, "wb")
        return self._file

    def member(self, name: str) -> Sink:
        """A file of the destination folder. `name` never comes from a document."""
        if self.path is None:
            message = "this format is a folder of files, so it needs the path of a folder"
            raise usage_error("cannot-write", message, self.name)
        if not isinstance(self._staged, StagedFolder):
            self._staged = StagedFolder(self.path)
        return self.beside(os.path.join(self._staged.path, name))

    def beside(self, path: str) -> Sink:
        """Another file that appears only if this one does. `path` never comes from a document."""
        self._companions.append(Sink(path))
        return self._companions[-1]

    def commit(self) -> None:
        self._finish()  # all that can fail for lack of space, before anything is replaced
        self._publish()

    def _finish(self) -> None:
        if self._staged is None:
            self.binary()
        for companion in self._companions:
            companion._finish()
        if self._compressor:
            self._compressor.close()
        if self._staged:
            self._staged.finish()

    def _publish(self) -> None:
        for companion in self._companions:
            companion._publish()
        if self._staged:
            self._staged.publish()

    def close(self) -> None:
        """Remove whatever was not committed."""
        for companion in self._companions:
            companion.close()
        try:
            if self._compressor:
                self._compressor.close()
        except OSError:
            pass  # the disk is full, and this output is being thrown away
        finally:
            if self._staged:
                self._staged.discard()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
