"""The programs that turn a model into one that the engine reads."""

import shutil
import subprocess
from pathlib import Path

from ..errors import InputError, SimulationError
from .installation import Engine


def expand_templates(engine: Engine, folder: Path) -> str:
    """Turn the HVACTemplate objects of `in.idf` into ordinary ones. Returns the new file's name."""
    program = shutil.which("ExpandObjects", path=engine.library.parent)
    if program is None:
        raise InputError(
            f"the model has HVACTemplate objects, but {engine.library.parent} has no ExpandObjects program."
        )
    ranges = engine.library.parent / "Energy+.idd"
    if ranges.is_file():
        shutil.copyfile(ranges, folder / ranges.name)
    done = subprocess.run([program], cwd=folder, capture_output=True, stdin=subprocess.DEVNULL, check=False)
    (folder / ranges.name).unlink(missing_ok=True)
    if done.returncode or not (folder / "expanded.idf").is_file():
        log = folder / "expandedidf.err"
        said = log.read_bytes() if log.is_file() else done.stdout + done.stderr
        raise SimulationError(f"ExpandObjects failed: {said.decode(errors='replace').strip()[-800:]}")
    return "expanded.idf"
