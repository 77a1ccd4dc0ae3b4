"""The time that an upgrade takes, and the reference buildings of 23.2 against the bundled ones."""

import os
import time
from pathlib import Path

from glazing_core.idf.document import Model, version_text
from glazing_core.idf.upgrade import upgrade
from validation.model_difference import differences
from validation.upgraded_models import BUNDLED, MODELS, large_model, unexplained

from .harness import REFERENCE_BUILDINGS, row


def versions(folder: Path) -> None:
    row("from", "to", "MB", "objects", "s, with the reading of the schemas")
    (folder / "large.idf").write_text(large_model().source)
    model = Model.read(folder / "large.idf")
    start = time.perf_counter()
    upgrade(model, BUNDLED)
    seconds = time.perf_counter() - start
    row("8.9", version_text(BUNDLED), len(model.source) / 1e6, model.source.count(";"), seconds)
    if "OLDER_ENERGYPLUS" not in os.environ:
        print("Set OLDER_ENERGYPLUS to the folder of the 23.2 wheel to compare its reference buildings.")
        return
    row("building", "differences", "unexplained")
    for path in sorted((Path(os.environ["OLDER_ENERGYPLUS"]) / MODELS).glob("*.idf")):
        ours, theirs = upgrade(Model.read(path), BUNDLED)[0], Model.read(REFERENCE_BUILDINGS / path.name)
        row(path.stem, len(differences(ours, theirs)), len(unexplained(ours, theirs)))
