# SPDX-License-Identifier: GPL-2.0-only

import pytest

from lib.computer import Computer
from lib.config_file import USUAL, ConfigFile
from tinyoled.host import files


@pytest.fixture
def config(tmp_path, tmp_path_factory, capsys, monkeypatch):
    """Beside an empty sysfs, since the host may be a Pi."""
    monkeypatch.setattr(files, "SYS", tmp_path_factory.mktemp("sys"))
    return ConfigFile(tmp_path / "config.txt", capsys).holds(USUAL)


@pytest.fixture
def computer(tmp_path, monkeypatch, capsys):
    return Computer(tmp_path, monkeypatch, capsys)
