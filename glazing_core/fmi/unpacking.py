"""Where to unpack an FMU for a master that insists on naming its resources by a URI."""

import os
import re
import tempfile
from pathlib import Path

from ..errors import SimulationError

_PLAIN = re.compile(r"([A-Za-z]:)?[\w./\\-]+", re.ASCII)


def plain_place(preferred: Path) -> Path:
    """A folder whose path needs no escapes in a URI. pythonfmu does not decode them, and crashes."""
    shared = os.environ.get("PUBLIC", "/tmp")  # on Windows the temporary folder has the user's name in it
    for place in (Path(x).resolve() for x in (preferred, tempfile.gettempdir(), shared)):
        if _PLAIN.fullmatch(str(place)) and os.access(place, os.W_OK):
            return place
    raise SimulationError(
        "PyFMI can load the FMU only from a path of plain letters and digits. Set TMPDIR to such a folder, or leave "
        "out --master to use FMPy."
    )
