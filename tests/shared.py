"""Public test files that lie beside the repository, and the examples inside it."""

from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "idf_examples"
DATA = Path(__file__).parents[2] / "shared" / "data"
GLASS, MODELS = DATA / "glass", DATA / "models"

needs_shared = pytest.mark.skipif(not DATA.is_dir(), reason="the public test files are not in ../shared/data")
