#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: resident_python.py FOLDER UID GID

Runs each program that is written to the FIFO FOLDER/in, all in one namespace, since loading
Pillow is dear in a guest. What one prints, or its traceback, goes to the FIFO FOLDER/out.
"""

import contextlib
import os
import sys
import traceback

folder, uid, gid = sys.argv[1:]
sys.path.insert(0, "/usr/local/python")
os.setgroups([])
os.setgid(int(gid))
os.setuid(int(uid))


def fork(program):
    if pid := os.fork():
        return pid
    os.close(out.fileno())
    sys.stdout = sys.stderr = open(f"/tmp/said-{os.getpid()}", "w", 1)
    try:
        exec(program, names)
    except SystemExit as end:
        os._exit(end.code or 0)
    except BaseException:
        traceback.print_exc()
    os._exit(0)


def stop(pid, signal):
    os.kill(pid, signal)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


names = {"__name__": "__main__", "fork": fork, "stop": stop}
while True:
    with open(f"{folder}/in") as file:
        program = file.read()
    with open(f"{folder}/out", "w") as out, \
            contextlib.redirect_stdout(out), contextlib.redirect_stderr(out):
        try:
            exec(program, names)
        except BaseException:
            traceback.print_exc()
