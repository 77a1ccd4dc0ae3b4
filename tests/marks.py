"""Marks for tests that need more than the plain install."""

import os

import pytest

from validation.public_data import DATA

# .ci/run sets this where it sees the folder. A test that cannot find its files then fails, and is not skipped.
IS_DATA_REQUIRED = bool(os.environ.get("REQUIRE_SHARED_DATA"))

needs_shared = pytest.mark.skipif(
    not (IS_DATA_REQUIRED or DATA.is_dir()), reason="the public test files are not in ../shared/data"
)
