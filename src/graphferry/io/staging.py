"""Keeping output aside until it is complete, then putting it in place in one step."""

import codecs
import errno
import io
import os
import re
import stat
import sys
from contextlib import suppress
from typing import IO, Any, Protocol

from graphferry.io.scratch import scratch_file

_CHUNK = 2**20
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


class Staged(Protocol):
    def finish(self) -> None: ...
    def publish(self) -> None: ...
    def discard(self) -> None: ...


def _descriptor_named(path: str) -> int | None:
    """The open descriptor that a path such as /dev/stdout stands for."""
    if not path.startswith(("/dev/", "/proc/")):
        return None
    if match := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d+)", path):
        return int(match[1])
    return {"/dev/stdout": 1, "/dev/stderr": 2}.get(path)


def is_stream(path: str) -> bool:
    """Whether the path is a pipe or a device, which is written to rather than replaced."""
    if _descriptor_named(path) is not None:
        return True
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


def _hidden_beside(path: str) -> str:
    return os.path.join(os.path.dirname(path), f".graphferry-{os.urandom(6).hex()}.tmp")


def _copy_ownership(original: str, replacement: str | int) -> None:
    with suppress(FileNotFoundError):
        status = os.stat(original)
        if stat.S_IFMT(status.st_mode) != stat.S_IFMT(os.stat(replacement).st_mode):
            return  # a file's permissions would lock a folder
        if hasattr(os, "chown"):
            with suppress(PermissionError):
                os.chown(replacement, status.st_uid, status.st_gid)
        os.chmod(replacement, stat.S_IMODE(status.st_mode))


class Held:
    """Output for a stream. It waits in a scratch file, so a failed run writes nothing."""

    def __init__(self, destination: Any) -> None:
        self._destination = destination
        in_memory = isinstance(destination, io.BytesIO | io.StringIO)
        self.file: IO[bytes] = io.BytesIO() if in_memory else scratch_file()

    def finish(self) -> None:
        self.file.seek(0)

    def publish(self) -> None:
        if not isinstance(self._destination, str | os.PathLike):
            self._copy_to(self._destination)
            return
        path = os.fspath(self._destination)
        # Opening /dev/stdout anew would truncate a file that the shell is appending to.
        descriptor = _descriptor_named(path)
        with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
            self._copy_to(stream)

    def _copy_to(self, stream: Any) -> None:
        chunks = iter(lambda: self.file.read(_CHUNK), b"")
        wants_text = isinstance(stream, io.TextIOBase)
        for chunk in codecs.iterdecode(chunks, "utf-8") if wants_text else chunks:
            stream.write(chunk)
        stream.flush()

    def discard(self) -> None:
        with suppress(OSError):
            self.file.close()


class StagedFile:
    """A new file in the target's folder. Where the system allows, it has no name until the end."""

    def __init__(self, path: str) -> None:
        self._target = os.path.realpath(path)  # so that a symbolic link stays one
        self._hidden = _hidden_beside(self._target)
        if os.path.exists(self._target) and not os.access(self._target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        descriptor = self._open_nameless()
        self._is_nameless = descriptor is not None
        self.file: IO[bytes] = (
            open(self._hidden, "xb") if descriptor is None else open(descriptor, "wb")  # noqa: SIM115
        )
        _copy_ownership(self._target, self._hidden if descriptor is None else descriptor)

    def _open_nameless(self) -> int | None:
        if sys.platform == "linux" and os.path.isdir("/proc/self/fd"):
            with suppress(OSError):  # not every file system can
                return os.open(os.path.dirname(self._target), os.O_TMPFILE | os.O_WRONLY, 0o666)
        return None

    def finish(self) -> None:
        self.file.flush()
        os.fsync(self.file.fileno())
        if self._is_nameless:
            descriptors = os.open("/proc/self/fd", os.O_RDONLY)
            try:
                os.link(str(self.file.fileno()), self._hidden, src_dir_fd=descriptors)
            finally:
                os.close(descriptors)
        self.file.close()

    def publish(self) -> None:
        os.replace(self._hidden, self._target)

    def discard(self) -> None:
        with suppress(OSError):
            self.file.close()
        with suppress(FileNotFoundError):
            os.unlink(self._hidden)


class StagedFolder:
    """A new folder beside the target. Files in the target that it does not replace are kept."""

    def __init__(self, path: str) -> None:
        self._target = os.path.realpath(path)
        if os.path.isfile(self._target):
            raise NotADirectoryError(errno.ENOTDIR, "it is a file, and this format is a folder")
        self._stays_put = os.path.isdir(self._target) and (
            os.path.ismount(self._target)
            or os.path.samefile(self._target, ".")
            or not os.access(os.path.dirname(self._target), os.W_OK)
        )
        self.path = _hidden_beside(
            os.path.join(self._target, "") if self._stays_put else self._target
        )
        os.mkdir(self.path)
        _copy_ownership(self._target, self.path)

    def finish(self) -> None:
        """Nothing is left to do: each file of the folder finishes itself."""

    def publish(self) -> None:
        if not os.path.exists(self._target):
            os.rename(self.path, self._target)
            return
        names = os.listdir(self.path)
        for name in names:
            _copy_ownership(os.path.join(self._target, name), os.path.join(self.path, name))
        replaces_all = not self._stays_put and set(os.listdir(self._target)) <= set(names)
        if not (replaces_all and _exchange(self.path, self._target)):
            for name in names:
                _replace(os.path.join(self.path, name), os.path.join(self._target, name))

    def discard(self) -> None:
        import shutil

        shutil.rmtree(self.path, ignore_errors=True)


def _replace(new: str, old: str) -> None:
    """As `os.replace`, also where either is a folder. The old one may be left beside `new`."""
    if not os.path.lexists(old) or not (os.path.isdir(new) or os.path.isdir(old)):
        os.replace(new, old)
    elif not _exchange(new, old):
        os.rename(old, aside := _hidden_beside(new))
        try:
            os.rename(new, old)
        except OSError:
            os.rename(aside, old)
            raise


def _exchange(one: str, other: str) -> bool:
    """Swap two folders in one step, if the system can."""
    if sys.platform != "linux":
        return False
    import ctypes

    rename = getattr(ctypes.CDLL(None), "renameat2", None)
    arguments = _AT_FDCWD, os.fsencode(one), _AT_FDCWD, os.fsencode(other), _RENAME_EXCHANGE
    return rename is not None and bool(rename(*arguments) == 0)
