# SPDX-License-Identifier: GPL-2.0-only

import pytest

from rig.cache import packages
from tinyoled.draw import lettering


@pytest.fixture
def fonts(monkeypatch):
    """The guest's, for drawing on the host."""
    monkeypatch.setenv("XDG_DATA_DIRS", str(packages("guest") / "usr/share"))
    monkeypatch.setattr(lettering, "FOLDER", packages("guest") / "usr/share/fonts/X11/misc")
