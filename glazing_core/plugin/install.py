"""Putting the plugin into a model."""

from collections.abc import Mapping
from pathlib import Path

from ..coupling.model_edits import add_coupling_objects
from ..coupling.plugin_objects import PLUGIN_NAME, add_instance, request_variables
from ..coupling.survey import Survey
from ..coupling.wiring import Wiring
from ..errors import InputError
from ..idf.document import Model, version_text
from ..idf.zone_equipment import radiant_kinds
from ..notes import Note, applying
from ..storage.signed_file import UNSIGNED
from ..windows.own_plugins import unread_modules
from .folder import PLAN, digest, plugin_files

_OLDEST = (24, 2)  # the first in which a plugin can find the model's file
_SEARCH_FLAGS = ("add_input_file_directory_to_search_path", "add_epin_environment_variable_to_search_path")
_ADDED = (
    "The model now has a PythonPlugin:Instance, and Output:Variable objects that report nothing. Keep the folder {} "
    "beside it. If you edit its windows, export it again: until then the plugin stops the run."
)
_SEARCH_PATHS = "PythonPlugin:SearchPaths now includes the model's own folder, so that EnergyPlus finds the plugin."
_OWN_PLUGINS = "The model's own plugins are not copied. Keep them where EnergyPlus finds them."
_UNREAD = (
    "This plugin's file was not found, so it is unknown whether it changes a window's construction or outdoor air. "
    "Put it beside the model, and export again."
)


def require_plugin_calls(model: Model) -> None:
    if model.version and model.version < _OLDEST:
        raise InputError(
            f"{model.path}: the plugin needs EnergyPlus {version_text(_OLDEST)} or later, and the model is for "
            f"{version_text(model.version)}. Upgrade a copy with EnergyPlus's IDFVersionUpdater. Or use --method "
            "split, which works in every version, or `glazing run --pane-model transient` for stored heat."
        )


def _search_own_folder(model: Model) -> bool:
    """Whether the model had to be changed for that."""
    closed = [(x, key) for x in model.all("PythonPlugin:SearchPaths") for key in _SEARCH_FLAGS if x.word(key) == "no"]
    for entry, key in closed:
        model.update(entry, None, **{key: "Yes"})
    return bool(closed)


def install_plugin(
    survey: Survey, model: Model, folder: Path, pane_model: str, libraries: Mapping[str, bytes]
) -> tuple[dict[str, bytes], list[Note]]:
    """Edits `model`, a duplicate of the survey's. Returns the files of the plugin's folder."""
    has_templates = any(kind.lower().startswith("hvactemplate:zone:") for kind in model.kinds())  # of baseboards too
    plans = add_coupling_objects(model, survey)
    wiring = Wiring(
        plans,
        is_transient=pane_model == "transient",
        has_radiant_heating=has_templates or bool(radiant_kinds(model.kinds())),
        keeps_true_outputs=False,
    )
    request_variables(model, wiring.variables())
    notes = applying(
        (True, "plugin_added", _ADDED.format(folder.name)),
        (_search_own_folder(model), "search_paths_changed", _SEARCH_PATHS),
        (model.first("PythonPlugin:Instance"), "own_plugins", _OWN_PLUGINS),
    )
    notes += [Note("plugin_unread", name, _UNREAD) for name in unread_modules(model)]
    files = plugin_files(survey, model, plans, wiring, pane_model, libraries)
    add_instance(model, f"{PLUGIN_NAME} {UNSIGNED} {digest(files[PLAN])[:8]}", folder.name)
    return files, notes
