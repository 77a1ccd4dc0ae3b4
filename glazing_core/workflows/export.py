"""A user's own model with the exact model in it, as split panes or as a plugin, for their own EnergyPlus."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, get_args

from ..coupling.plugin_objects import PLUGIN_NAME
from ..coupling.shifted_outputs import shifted_requests
from ..coupling.survey import Survey
from ..errors import InputError, choose
from ..formats.arguments import ExportMethod, ModelSource, Progress
from ..formats.text import read_bytes
from ..idf.document import MODEL_LIMIT_MB, Entry, Model
from ..idf.geometry import Opening
from ..native.library import native_libraries, require_extra
from ..notes import Note, combined
from ..plugin.folder import folder_of, write_folder
from ..plugin.install import install_plugin, require_plugin_calls
from ..prepare.options import Options
from ..prepare.stages import Preparation
from ..printing import Noted, remarks
from ..reglazing.simple_glazing import MatchedGlazing
from ..results.window_method import WindowMethod
from ..splitting.apply import WELD_NAME, split_panes
from ..splitting.notes import split_notes
from ..splitting.plan import ConstructionFamily, SplitPlan
from ..storage.signed_file import UNSIGNED, require_free, signed
from ..thermal.assembly import PANE_MODELS
from ..windows.constructions import SHADE_KINDS, layer_names
from ..windows.model_windows import ModelWindows, named_construction
from ..wording import counted
from ..writing import write_whole

_NO_PLUGIN = "No window can use the plugin, so the export has split panes only."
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
        What was done to each construction that is to be split.
    windows : tuple of WindowMethod
        Each window, and how it gets the exact model.
    plugin : pathlib.Path or None
        The folder that must stay beside the file. None if the model has no plugin.
    pane_model : {"exact", "transient"}
        The pane model of the plugin. Split panes always have the exact model.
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
    plugin: Path | None = None
    pane_model: str = "exact"

    def __fspath__(self) -> str:
        return str(self.path)

    def _lines(self) -> Iterator[str]:
        for x in self.constructions:
            use = counted(len(x.windows), "window") if x.windows else "unused"
            yield f"{x.name} ({use}) gets {100 * x.share:.1f} % of the correction. {x.reason or ''}".rstrip()
            for pane in x.panes:
                yield f"  {pane.material}: β/α = {pane.beta_over_alpha:.3f}, {'split' if pane.split else 'left whole'}"
        yield from [""] if self.constructions else []
        yield from remarks(self.notes, self.windows)
        methods = [x.method for x in self.windows]
        served = f"{methods.count('split')} of {counted(len(methods), 'window')}"
        if self.plugin:
            yield (
                f"Wrote {self.path} and the folder {self.plugin}. The plugin gives the {self.pane_model} model to "
                f"{methods.count('plugin')} of {counted(len(methods), 'window')}."
            )
            yield from [f"Split panes are used in {served}."] if "split" in methods else []
        elif self.changed:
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


def _require_same_format(model: Model, output: Path) -> None:
    if output.suffix.lower() in {".idf", ".epjson"} - {model.suffix.lower()}:
        raise InputError(f"{output}: the export keeps the model's own format. End the name with {model.suffix}.")


def _result(
    prepared: Preparation[Any], plan: SplitPlan, changed: dict[Entry, ConstructionFamily], model: Model, output: Path
) -> Export:
    """Of the split panes in `model`."""
    after, reasons = ModelWindows(model), [plan.reasons.get(x) for x in plan.windows.openings]
    return Export(
        path=output,
        model=model.path.name,
        version=prepared.own_version,
        changed=model.is_edited or model.origin is not None,
        constructions=tuple(_constructions(plan, changed, after)),
        windows=tuple(
            WindowMethod.of(x, x.entry.text("construction_name"), None if reason else "split", reason)
            for x, reason in zip(after.openings, reasons, strict=True)
        ),
        simple_glazing=tuple(prepared.matches),
        notes=(*prepared.notes, *split_notes(plan), *([_RATING_CHANGES] if changed else [])),
    )


def _export_split(source: ModelSource, output: Path, options: Options) -> Export:
    prepared = Preparation(source, options, _plan)
    _require_same_format(prepared.model, output)
    plan = prepared.find_windows()
    model = prepared.model.duplicate()
    changed, edit_notes = split_panes(plan, model, f"{WELD_NAME} {UNSIGNED}")
    result = _result(prepared, plan, changed, model, output)
    is_copy = not result.changed and isinstance(source, str | os.PathLike)
    data = read_bytes(model.path, MODEL_LIMIT_MB) if is_copy else signed(model, WELD_NAME)
    require_free(output, model.path, data)
    write_whole(output, data, "-o")
    return replace(result, notes=(*result.notes, *edit_notes))


def _export_plugin(source: ModelSource, output: Path, options: Options, progress: Progress | None) -> Export:
    prepared, pane_model = Preparation(source, options, Survey), options.pane_model
    _require_same_format(prepared.model, output)
    require_plugin_calls(prepared.model)
    require_extra()
    survey = prepared.find_windows()
    notes = survey.method_notes(pane_model)
    if not survey.shifted:
        result = _export_split(source, output, options)
        return replace(result, notes=(Note("plugin_unused", "", _NO_PLUGIN), *result.notes, *notes))
    model, folder = prepared.model.duplicate(), folder_of(output)
    changed, edit_notes = split_panes(survey.splits, model)
    files, plugin_notes = install_plugin(survey, model, folder, pane_model, native_libraries(progress))
    data = signed(model, PLUGIN_NAME)
    require_free(output, model.path, data)
    write_folder(folder, files)
    write_whole(output, data, "-o")
    result = _result(prepared, survey.splits, changed, model, output)
    windows = tuple(
        WindowMethod.of(x.opening, now.construction, "plugin" if x.method == "fmu" else x.method, x.reason)
        for x, now in zip(survey.surveyed, result.windows, strict=True)
    )
    notes += [*edit_notes, *survey.notes(), *shifted_requests(prepared.model, survey.shifted), *plugin_notes]
    return replace(result, windows=windows, plugin=folder, pane_model=pane_model, notes=(*result.notes, *notes))


def export_model(source: ModelSource, output: Path, options: Options, method: str, progress: Progress | None) -> Export:
    method = choose("method", method, get_args(ExportMethod))
    pane_model = choose("pane model", options.pane_model, [x for x in PANE_MODELS if x != "uniform"])
    if method == "plugin":
        return _export_plugin(source, output, replace(options, pane_model=pane_model), progress)
    if pane_model == "transient":
        raise InputError("split panes store no heat. For the transient model, add --method plugin.")
    return _export_split(source, output, options)
