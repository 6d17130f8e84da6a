# SPDX-License-Identifier: GPL-2.0-only
"""Runs a command as the user who called sudo, and passes on its signals and its status."""

from __future__ import annotations

import contextlib
import os
import pwd
import resource
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import Any, NoReturn

PASSED_ON = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGUSR1,
             signal.SIGUSR2}
SI_KERNEL = 0x80  # <signal.h>


def uid() -> int:
    return int(os.environ.get("SUDO_UID", os.getuid()))


def credentials() -> dict[str, Any]:
    if uid() == os.getuid():
        return {}
    gid, groups, names = int(os.environ.get("SUDO_GID", uid())), [], {}
    with contextlib.suppress(KeyError):  # a user with no entry in passwd
        user = pwd.getpwuid(uid())
        groups = os.getgrouplist(user.pw_name, gid)
        names = {"HOME": user.pw_dir, "USER": user.pw_name, "LOGNAME": user.pw_name}
    return {"user": uid(), "group": gid, "extra_groups": groups, "env": {**os.environ, **names}}


@contextlib.contextmanager
def signals_held() -> Iterator[None]:
    """In here those signals end only the command. Any that come after its end are dropped."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {*PASSED_ON, signal.SIGCHLD})
    try:
        yield
    finally:
        while signal.sigtimedwait(PASSED_ON, 0):
            pass
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def run(command: Sequence[str]) -> int:
    """Call this within signals_held(). Returns the status, or minus the fatal signal."""
    early = signal.sigtimedwait(PASSED_ON, 0)
    if early:
        return -early.si_signo
    child = subprocess.Popen(command, **credentials(),
                             preexec_fn=lambda: signal.pthread_sigmask(signal.SIG_SETMASK, ()))
    while child.poll() is None:
        got = signal.sigwaitinfo({*PASSED_ON, signal.SIGCHLD})
        # The terminal sends Ctrl-C to the command itself, and a second would cut its clean-up.
        is_from_keys = got.si_code == SI_KERNEL and got.si_signo != signal.SIGHUP
        if got.si_signo in PASSED_ON and not is_from_keys:
            child.send_signal(got.si_signo)
    return child.returncode


def exit_like(status: int) -> NoReturn:
    """To systemd and to shells, death by a signal differs from any exit status."""
    if status < 0:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if status != -signal.SIGKILL:
            signal.signal(-status, signal.SIG_DFL)
        os.kill(os.getpid(), -status)
    sys.exit(status)
