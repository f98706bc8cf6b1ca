# SPDX-License-Identifier: MIT
"""The fresh clone that all of these tests start from."""

import pytest

from system import TOP, run


@pytest.fixture(scope="session")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone") / "ledstrip"
    run("git", "clone", "--quiet", "--no-hardlinks", TOP, folder)
    return folder
