"""A glazing from any of its sources. A model's code is imported only for a model, so that `rate` starts quickly."""

import os
import re
from pathlib import Path

from ..formats.arguments import GlazingSource
from ..formats.glazing_file import read_glazing
from ..glazing.unit import Glazing

_IN_A_MODEL = re.compile(r"(.*?\.(?:idf|epjson|expidf))(?:#(.*))?", re.IGNORECASE | re.DOTALL)


def construction_in(source: object) -> tuple[Path, str | None] | None:
    """The file and the name in `FILE.idf#NAME`, or in `FILE.idf`. None for any other source."""
    if not isinstance(source, str | os.PathLike) or not (found := _IN_A_MODEL.fullmatch(os.fsdecode(source))):
        return None
    if found[2] is not None and os.path.isfile(source):  # the sign is part of the file's own name
        return (Path(source), None) if _IN_A_MODEL.fullmatch(found[2]) else None
    return Path(found[1]), found[2] or None


def load_glazing(source: GlazingSource | Glazing) -> Glazing:
    if place := construction_in(source):
        from ..reglazing.as_glazing import construction_as_glazing

        return construction_as_glazing(*place)
    return read_glazing(source)
