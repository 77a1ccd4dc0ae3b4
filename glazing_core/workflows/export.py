"""A user's own model with its panes split, for any EnergyPlus and any workflow."""

import os
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ..coupling.survey import none_served
from ..errors import InputError
from ..formats.text import read_bytes
from ..idf.document import MODEL_LIMIT_MB, Entry, version_text
from ..idf.geometry import openings
from ..prepare.glazing_options import ModelSource, Options, glaze, load_model
from ..printing import Printed, left_on_builtin, listed
from ..splitting.apply import split_panes
from ..splitting.plan import ConstructionFamily, SplitPlan
from ..storage.signed_file import UNSIGNED_WELD, require_free, signed, write_whole
from ..windows.constructions import SHADE_KINDS, ConstructionReader
from ..windows.simple_glazing import MatchedGlazing
from ..wording import counted, some_of

_MATCH_NOTE = (
    "Simple glazing has no panes, so it is replaced by a real build-up, with its frames and shades kept. That "
    "build-up can itself move results more than the correction does."
)


@dataclass(frozen=True)
class ExportedPane:
    material: str
    beta_over_alpha: float
    split: bool


@dataclass(frozen=True)
class ExportedConstruction:
    """`share` is the part of the correction that it carries, from 0 to 1, and `reason` why that is not all."""

    name: str
    windows: tuple[str, ...]
    share: float
    reason: str | None
    panes: tuple[ExportedPane, ...]


@dataclass(frozen=True)
class ExportedWindow:
    name: str
    construction: str
    method: str | None
    reason: str | None


@dataclass(frozen=True, repr=False)
class Export(Printed):
    """`changed` is false where the model was split already; the file is then a copy of it."""

    path: Path
    model: str
    version: str | None
    changed: bool
    constructions: tuple[ExportedConstruction, ...]
    windows: tuple[ExportedWindow, ...]
    simple_glazing: tuple[MatchedGlazing, ...]
    assumptions: tuple[str, ...]

    def __fspath__(self) -> str:
        return str(self.path)

    def to_dict(self) -> dict[str, Any]:
        """What `glazing export --json` prints."""
        return asdict(self) | {"path": str(self.path)}

    def _lines(self) -> Iterator[str]:
        for x in self.constructions:
            use = counted(len(x.windows), "window") if x.windows else "unused"
            yield f"{x.name} ({use}) carries {100 * x.share:.1f} % of the correction" + f": {x.reason}" * bool(x.reason)
            for pane in x.panes:
                yield f"  {pane.material}: β/α = {pane.beta_over_alpha:.3f}, {'split' if pane.split else 'left whole'}"
        yield ""
        yield from left_on_builtin(self.windows)
        yield from listed("Assumptions", self.assumptions)
        served = f"{sum(bool(x.method) for x in self.windows)} of {counted(len(self.windows), 'window')}"
        if self.changed:
            yield f"Wrote {self.path}, with split panes in {served}."
        else:
            yield f"Wrote {self.path}, an unchanged copy: the panes of {served} were already split."


def _plan(library: ConstructionReader) -> SplitPlan:
    """A Python plugin can put any construction in a window, so with one the unused bare ones are split too."""
    model = library.model
    splits = SplitPlan(library, openings(model))
    if not model.first("PythonPlugin:Instance"):
        return splits
    used = {x for opening in openings(model) for x in splits.constructions(opening)}
    unused = [x for x in library.window_constructions() if x.kind == "Construction" and x not in used]
    bare = [x for x in unused if not any(model.find(str(name), *SHADE_KINDS) for name in x.fields.values())]
    return SplitPlan(library, openings(model), bare)


def _materials(splits: SplitPlan) -> dict[Entry, list[str]]:
    """Each construction's own panes, which in a switched one are not those of its bare one."""
    members = (x for family in splits.families if family.panes for x in family.constructions)
    return {x: [pane.name for pane in splits.library.first_glazing(x).panes] for x in members}


def _constructions(
    splits: SplitPlan, changed: dict[Entry, ConstructionFamily], materials: dict[Entry, list[str]]
) -> tuple[ExportedConstruction, ...]:
    """After the edits, so with the copies of windows that stay whole. `materials` are from before them."""
    families = {x: family for family in splits.families for x in family.constructions} | changed
    found = []
    for construction, family in families.items():
        windows = tuple(x.name for x in family.windows if construction in splits.constructions(x))
        own = materials.get(construction) or [x.pane.name for x in family.panes]
        panes = tuple(
            ExportedPane(name, x.beta_over_alpha, x.is_split) for name, x in zip(own, family.panes, strict=True)
        )
        share = round(family.share, 4)
        found.append(ExportedConstruction(construction.name, windows, share, family.reason or None, panes))
    whole: dict[str, list[Entry]] = {}
    for window in splits.reasons:
        whole.setdefault(window.word("construction_name"), []).append(window)
    listed = {x.name.lower() for x in found}
    for name, entries in whole.items():
        if name not in listed:
            reason = "; ".join(dict.fromkeys(splits.reasons[x] for x in entries))
            names = tuple(x.name for x in entries)
            found.append(ExportedConstruction(entries[0].text("construction_name"), names, 0.0, reason, ()))
    return tuple(found)


def export_model(source: ModelSource, output: Path, options: Options) -> Export:
    model = load_model(source)
    if output.suffix.lower() in {".idf", ".epjson"} - {model.suffix.lower()}:
        raise InputError(f"{output}: the export keeps the model's own format. End the name with {model.suffix}.")
    splits, notes, matches, _ = glaze(model, options, _plan, _MATCH_NOTE)
    notes = [note.removeprefix("In both runs, ") for note in notes]
    windows = openings(model)
    if not splits.is_serving:
        raise none_served(model, {x.name: splits.reasons[x.entry] for x in windows}, [str(x) for x in matches])
    notes += splits.assumptions()
    materials = _materials(splits)
    changed, spared = split_panes(splits, UNSIGNED_WELD)
    if spared:
        notes.append(f"Copies of their constructions keep the panes of these windows whole: {some_of(spared)}.")
    is_copy = not model.is_edited and isinstance(source, str | os.PathLike)
    data = read_bytes(model.path, MODEL_LIMIT_MB) if is_copy else signed(model)
    require_free(output, model.path, data)
    write_whole(output, data)
    reasons = [splits.reasons.get(x.entry) for x in windows]
    return Export(
        path=output,
        model=model.path.name,
        version=version_text(model.version) if model.version else None,
        changed=model.is_edited,
        constructions=_constructions(splits, changed, materials),
        windows=tuple(
            ExportedWindow(x.name, x.entry.text("construction_name"), None if reason else "split", reason)
            for x, reason in zip(windows, reasons, strict=True)
        ),
        simple_glazing=matches,
        assumptions=tuple(notes),
    )
