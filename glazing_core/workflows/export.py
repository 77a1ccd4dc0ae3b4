"""A user's own model with its panes split, for any EnergyPlus and any workflow."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError
from ..formats.arguments import ModelSource
from ..formats.text import read_bytes
from ..idf.document import MODEL_LIMIT_MB, Entry
from ..idf.geometry import Opening
from ..notes import Note, combined
from ..prepare.options import Options
from ..prepare.stages import Preparation
from ..printing import Noted, remarks
from ..results.window_method import WindowMethod
from ..splitting.apply import split_panes
from ..splitting.notes import split_notes
from ..splitting.plan import ConstructionFamily, SplitPlan
from ..storage.signed_file import UNSIGNED_WELD, require_free, signed
from ..windows.constructions import SHADE_KINDS, layer_names
from ..windows.model_windows import ModelWindows, named_construction
from ..windows.simple_glazing import MatchedGlazing
from ..wording import counted
from ..writing import write_whole

_RATING_CHANGES = Note(
    "rating_changes",
    "",
    "EnergyPlus's Envelope Summary now gives the SHGC of the exact model, which differs from that of the original "
    "model. If you use that table to show compliance, take it from a run of the original.",
)


@dataclass(frozen=True)
class ExportedPane:
    """One pane of an exported construction.

    Attributes
    ----------
    material : str
        The name of its material in the original model.
    beta_over_alpha : float
        Where it absorbs: 1 is at the outer face, 0.5 in the middle, and 0 at the inner face.
    split : bool
        Whether it is split. A pane that is left whole keeps the built-in model.
    """

    material: str
    beta_over_alpha: float
    split: bool


@dataclass(frozen=True)
class ExportedConstruction:
    """One window construction of an `Export`.

    Attributes
    ----------
    name : str
        Its name in the model.
    windows : tuple of str
        The names of the windows that use it.
    share : float
        The share of the correction that it gets, from 0 to 1.
    reason : str or None
        Why that share is less than 1.
    panes : tuple of ExportedPane
        From outdoors in.
    """

    name: str
    windows: tuple[str, ...]
    share: float
    reason: str | None
    panes: tuple[ExportedPane, ...]


@dataclass(frozen=True, repr=False)
class Export(Noted):
    """The result of `export`. Printing it shows what the command shows. It can be used as the path of the new file.

    Attributes
    ----------
    path : pathlib.Path
        The file that was written.
    model : str
        The file name of the original model.
    version : str or None
        The version of EnergyPlus that both files are for.
    changed : bool
        False if the model was split already. The file is then a copy of it.
    constructions : tuple of ExportedConstruction
        What was done to each construction.
    windows : tuple of WindowMethod
        Each window, and whether it has split panes.
    simple_glazing : tuple of MatchedGlazing
        The real panes that replaced simple glazing.
    notes : tuple of Note
        Every assumption, change to the model and warning.
    assumptions : tuple of str
        The same notes as sentences.
    """

    path: Path
    model: str
    version: str | None
    changed: bool
    constructions: tuple[ExportedConstruction, ...]
    windows: tuple[WindowMethod, ...]
    simple_glazing: tuple[MatchedGlazing, ...]

    def __fspath__(self) -> str:
        return str(self.path)

    def _lines(self) -> Iterator[str]:
        for x in self.constructions:
            use = counted(len(x.windows), "window") if x.windows else "unused"
            yield f"{x.name} ({use}) gets {100 * x.share:.1f} % of the correction. {x.reason or ''}".rstrip()
            for pane in x.panes:
                yield f"  {pane.material}: β/α = {pane.beta_over_alpha:.3f}, {'split' if pane.split else 'left whole'}"
        yield ""
        yield from remarks(self.notes, self.windows)
        served = f"{sum(bool(x.method) for x in self.windows)} of {counted(len(self.windows), 'window')}"
        if self.changed:
            yield f"Wrote {self.path}, with split panes in {served}."
        else:
            yield f"Wrote {self.path}, an unchanged copy: the panes of {served} were already split."


def _plan(windows: ModelWindows) -> SplitPlan:
    """A Python plugin can put any construction in a window, so with one the unused bare ones are split too."""
    model = windows.model
    if not model.first("PythonPlugin:Instance"):
        return SplitPlan(windows, windows.openings)
    used = {x for opening in windows.openings for x in windows.constructions(opening)}
    unused = [x for x in windows.reader.window_constructions if x.kind == "Construction" and x not in used]
    bare = [x for x in unused if not any(model.find(name, *SHADE_KINDS) for name in layer_names(x))]
    return SplitPlan(windows, windows.openings, bare)


def _constructions(
    plan: SplitPlan, changed: dict[Entry, ConstructionFamily], after: ModelWindows
) -> Iterator[ExportedConstruction]:
    """With the copies for windows that stay whole, which only the model `after` the split has."""
    families = {x: family for family in plan.families for x in family.constructions} | changed
    for construction, family in families.items():
        windows = tuple(x.name for x in family.windows if construction in plan.windows.constructions(x))
        own = plan.reader.first_glazing(construction).panes if family.panes else ()  # a switched one has other panes
        panes = tuple(
            ExportedPane(x.name, y.beta_over_alpha, y.is_split) for x, y in zip(own, family.panes, strict=True)
        )
        yield ExportedConstruction(construction.name, windows, round(family.share, 4), _text(family.reason), panes)
    whole: dict[str, list[Opening]] = {}
    for opening, now in zip(plan.windows.openings, after.openings, strict=True):
        if opening in plan.reasons:
            whole.setdefault(named_construction(now.entry).name, []).append(opening)
    for name in (x for x in whole if all(x != listed.name for listed in families)):
        reason = combined(plan.reasons[x] for x in whole[name])
        yield ExportedConstruction(name, tuple(x.name for x in whole[name]), 0.0, _text(reason), ())


def _text(reason: Note | None) -> str | None:
    return reason.text if reason else None


def export_model(source: ModelSource, output: Path, options: Options) -> Export:
    prepared = Preparation(source, options, _plan)
    if output.suffix.lower() in {".idf", ".epjson"} - {(suffix := prepared.model.suffix).lower()}:
        raise InputError(f"{output}: the export keeps the model's own format. End the name with {suffix}.")
    plan = prepared.find_windows()
    model = prepared.model.duplicate()
    changed, edit_notes = split_panes(plan, model, UNSIGNED_WELD)
    notes = [*prepared.notes, *split_notes(plan), *edit_notes, *([_RATING_CHANGES] if changed else [])]
    is_copy = not model.is_edited and isinstance(source, str | os.PathLike)
    data = read_bytes(model.path, MODEL_LIMIT_MB) if is_copy else signed(model)
    require_free(output, model.path, data)
    write_whole(output, data, "-o")
    after, reasons = ModelWindows(model), [plan.reasons.get(x) for x in plan.windows.openings]
    return Export(
        path=output,
        model=model.path.name,
        version=prepared.own_version,
        changed=model.is_edited,
        constructions=tuple(_constructions(plan, changed, after)),
        windows=tuple(
            WindowMethod.of(x, x.entry.text("construction_name"), None if reason else "split", reason)
            for x, reason in zip(after.openings, reasons, strict=True)
        ),
        simple_glazing=tuple(prepared.matches),
        notes=tuple(notes),
    )
