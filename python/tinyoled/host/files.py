# SPDX-License-Identifier: GPL-2.0-only
"""Reads the kernel's files, takes locks, and replaces files so that a crash loses nothing."""

from __future__ import annotations

import contextlib
import errno
import fcntl
import grp
import os
import pwd
import stat
from collections.abc import Iterator, Mapping
from pathlib import Path

from ..errors import NoPermissionError, UserError

SYS, DEV, PROC, MODULES = Path("/sys"), Path("/dev"), Path("/proc"), Path("/lib/modules")

DRAFT_SUFFIX = ".tinyoled-new"
CURES = {errno.ENOSPC: ": free some space there", errno.EROFS: ": remount it read-write",
         errno.EACCES: ": run this with sudo"}


def strings(path: Path) -> list[str]:
    """A device-tree property's strings, or an attribute's one. Empty if the file is missing."""
    try:
        return path.read_bytes().decode(errors="replace").rstrip("\0\n").split("\0")
    except OSError:
        return []


def text(path: Path) -> str:
    """Empty if the file is missing, since devices come and go while we look."""
    return "".join(strings(path)).strip()


def _how_to_join_video() -> str:
    """Names the user, who for a service is not the one that reads this. Empty for a member."""
    with contextlib.suppress(KeyError):
        if os.geteuid() and grp.getgrnam("video").gr_gid not in (os.getegid(), *os.getgroups()):
            return (f" (`sudo adduser {pwd.getpwuid(os.geteuid()).pw_name} video` cures that, "
                    "from the next login or start of the service)")
    return ""


def opened(path: Path, flags: int) -> int:
    """Opens a panel's node or attribute."""
    try:
        return os.open(path, flags)
    except PermissionError as error:
        raise NoPermissionError(error.errno, f"{error.strerror}{_how_to_join_video()}",
                                str(path)) from None


@contextlib.contextmanager
def folder_of(path: Path) -> Iterator[int]:
    folder = os.open(path.resolve().parent, os.O_RDONLY | os.O_DIRECTORY)
    try:
        yield folder
    finally:
        os.close(folder)


@contextlib.contextmanager
def folder_locked(path: Path) -> Iterator[None]:
    """Keeps other runs from editing a file. The folder is locked, as the file gets replaced."""
    with folder_of(path) as folder:
        fcntl.flock(folder, fcntl.LOCK_EX)
        yield


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes a folder of state in /run, and keeps other runs out. Only root can hold this lock."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(os.open(folder / "lock", os.O_WRONLY | os.O_CREAT, 0o600), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _write_draft(draft: Path, data: bytes, like: os.stat_result | None) -> None:
    draft.parent.mkdir(parents=True, exist_ok=True)
    if os.path.lexists(draft):  # from a power cut
        draft.unlink()
    with draft.open("xb") as file:
        # FAT has neither owners nor modes, and refuses both.
        with contextlib.suppress(OSError):
            if like:
                os.fchown(file.fileno(), like.st_uid, like.st_gid)
        with contextlib.suppress(OSError):
            os.fchmod(file.fileno(), stat.S_IMODE(like.st_mode) if like else 0o644)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def replace(contents: Mapping[Path, bytes], like: Path | None = None) -> None:
    """Writes files so that a crash leaves each old or new. All are on disk before any is renamed.

    They get the owner and mode of the file `like`, which must not be write-protected.
    """
    drafts = {path: Path(f"{path}{DRAFT_SUFFIX}") for path in contents}
    try:
        if like:
            os.close(os.open(like, os.O_WRONLY))
        for path, draft in drafts.items():
            _write_draft(draft, contents[path], like.stat() if like else None)
        for path, draft in drafts.items():
            os.replace(draft, path)
            # FAT writes a file's size and first cluster to its new name only when it is synced.
            with path.open("rb") as file, folder_of(path) as folder:
                os.fsync(file.fileno())
                os.fsync(folder)
    except OSError as error:
        raise UserError(f"cannot write {list(contents)[-1]} ({error.strerror})"
                        f"{CURES.get(error.errno or 0, '')}") from None
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()
