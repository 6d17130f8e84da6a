# SPDX-License-Identifier: GPL-2.0-only
"""The fixtures that several suites use, and the line that closes a run."""

import pytest

from lib.boards import watched
from lib.raw import Bench, raw_board
from rig import kernel


@pytest.fixture
def module(guest, request):
    """A panel of the suite's own `guest`, as boards.on() chooses it."""
    with watched(guest, request.param) as module:
        yield module


@pytest.fixture(scope="module")
def raw_guest(request):
    """The suite's PANELS, with no driver."""
    with raw_board(kernel.stock(), request.module.PANELS) as guest:
        yield guest


@pytest.fixture
def bench(raw_guest, panel):
    return Bench.fresh(raw_guest, panel)


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or hasattr(config, "workerinput"):
        return

    def tests(*outcomes):
        return {report.nodeid for outcome in outcomes for report in reporter.stats.get(outcome, [])}

    # A test whose checks at teardown fail has not passed.
    failed = tests("failed", "error")
    skipped = f", {len(tests('skipped'))} skipped" if tests("skipped") else ""
    print(f"{len(tests('passed') - failed)} passed, {len(failed)} failed{skipped}")
