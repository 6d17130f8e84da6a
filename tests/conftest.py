# SPDX-License-Identifier: GPL-2.0-only
"""The fixtures that several suites use, and the line that closes a run."""

import contextlib

import pytest

from lib.boards import assert_no_warning, checked
from lib.raw import Bench, raw_board
from rig import kernel
from rig.cache import packages
from tinyoled.draw import lettering


@pytest.fixture
def last_checks():
    """What a fixture puts on this stack runs as the end of the test, and can fail it."""
    with contextlib.ExitStack() as stack:
        yield stack


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    with item.funcargs.get("last_checks", contextlib.nullcontext()):
        return (yield)


@pytest.fixture
def module(guest, request, last_checks):
    """A panel of the suite's own `guest`, as boards.on() chooses it."""
    return last_checks.enter_context(checked(guest, request.param))


@pytest.fixture(scope="module")
def raw_guest(request):
    """The suite's PANELS, with no driver."""
    with raw_board(kernel.stock(), request.module.PANELS) as guest:
        yield guest


@pytest.fixture
def bench(raw_guest, panel, last_checks):
    last_checks.callback(assert_no_warning, raw_guest)
    return Bench.fresh(raw_guest, panel)


@pytest.fixture
def fonts(monkeypatch):
    """The guest's, for drawing on the host."""
    monkeypatch.setenv("XDG_DATA_DIRS", str(packages("guest") / "usr/share"))
    monkeypatch.setattr(lettering, "FOLDER", packages("guest") / "usr/share/fonts/X11/misc")


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or hasattr(config, "workerinput"):
        return

    def tests(*outcomes):
        return {report.nodeid for outcome in outcomes for report in reporter.stats.get(outcome, [])}

    # A test whose teardown fails has not passed.
    failed = tests("failed", "error")
    skipped = f", {len(tests('skipped'))} skipped" if tests("skipped") else ""
    print(f"{len(tests('passed') - failed)} passed, {len(failed)} failed{skipped}")
