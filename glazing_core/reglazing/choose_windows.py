"""Which windows each `--only` takes."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from ..errors import InputError, choose, located
from ..idf.document import Model
from ..idf.geometry import FACINGS, Opening, openings

_FACING = "facing:"


def _matching(windows: list[Opening], only: str | None) -> list[Opening]:
    """A name comes first, since a window's own may begin like a direction."""
    pattern = (only or "*").lower()

    def matches(name: str) -> bool:
        return name.lower() == pattern or fnmatchcase(name.lower(), pattern)

    named = [x for x in windows if matches(x.name) or matches(x.entry.text("construction_name"))]
    if named or not pattern.strip().startswith(_FACING):
        return named
    with located("--only"):
        facing = choose("direction", pattern.partition(":")[2], FACINGS)
    return [x for x in windows if x.facing == facing]


def _none_matches(windows: list[Opening], only: str) -> str:
    if only.lower().strip().startswith(_FACING):
        facings = {x.facing for x in windows}
        return f"no exterior window matches --only '{only}'. They face: {', '.join(x for x in FACINGS if x in facings)}"
    names = ", ".join(sorted({x.entry.text("construction_name") for x in windows})[:8])
    return f"no exterior window or construction matches --only '{only}' (* is any text). There are: {names}"


def windows_of_each(model: Model, patterns: Sequence[str | None]) -> list[list[Opening]]:
    """The first pattern that matches a window takes it. None matches all."""
    exterior = [opening for opening in openings(model) if opening.is_reglazable]
    if not exterior:
        raise InputError(f"{model.path}: the model has no exterior windows.")
    left, taken = set(exterior), []
    for number, only in enumerate(patterns, start=1):
        if not (matching := _matching(exterior, only)):
            raise InputError(f"{model.path}: {_none_matches(exterior, only or '')}.")
        if left.isdisjoint(matching):
            which = f", with --only '{only}'," if only else ""
            raise InputError(
                f"{model.path}: glazing {number}{which} takes no window, since earlier glazings have taken all that it "
                "matches. Put it before them, or leave it out."
            )
        taken.append([x for x in matching if x in left])
        left.difference_update(matching)
    return taken
