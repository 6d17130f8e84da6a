# SPDX-License-Identifier: GPL-2.0-only
"""What pyproject.toml cannot say: nothing is built in here."""

import tempfile

from setuptools import setup

# setuptools would use build/, and put into the wheel whatever an earlier build left there.
with tempfile.TemporaryDirectory() as scratch:
    setup(options={"build": {"build_base": scratch}, "egg_info": {"egg_base": scratch}})
