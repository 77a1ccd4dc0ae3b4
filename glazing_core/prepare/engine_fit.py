"""Bringing a model to an engine: its version, and what cannot run there."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import InputError, error_at
from ..idf.document import Model, Version, version_text
from ..idf.upgrade import NEWEST, OLDEST, upgrade
from ..notes import Note

_OUTSIDE_PROGRAMS = {
    "ExternalInterface": (
        "another program",
        "In a copy, replace each ExternalInterface schedule with a Schedule:Constant of the same name. Replace each "
        "ExternalInterface variable or actuator that an EMS program reads with an "
        "EnergyManagementSystem:GlobalVariable, and give it a value in that program. Then remove the other "
        "ExternalInterface objects.",
    ),
    "PythonPlugin:Instance": (
        "Python plugins",
        "In a copy, remove all PythonPlugin objects, and any EMS sensor that reads one of their output variables.",
    ),
}
_OR_EXPORT = (
    "Or put the exact model into the file itself with `glazing export`, and run that where the model runs now. From "
    "EnergyPlus 24.2 on, --method plugin can include stored heat."
)


@contextmanager
def pointing_to_export() -> Iterator[None]:
    """For what keeps a sound model from running here."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{error} {_OR_EXPORT}") from None


def in_version(model: Model, wanted: Version) -> tuple[Model, list[Note]]:
    version, target = model.version, version_text(wanted)
    if version is None:
        return model, [Note("version_assumed", "", f"The model has no Version. It is read as EnergyPlus {target}.")]
    if version == wanted:
        return model, []
    stated = version_text(version)
    about = f"{model.path}: the model is for EnergyPlus {stated}, and the engine is {target}."
    with pointing_to_export():
        if version < OLDEST:
            raise InputError(
                f"{about} Models are upgraded here from {version_text(OLDEST)} on. Bring a copy to that version or "
                "a later one with EnergyPlus's IDFVersionUpdater (Transition)."
            )
        if max(version, wanted) > NEWEST:
            raise InputError(
                f"{about} Versions after {version_text(NEWEST)} are unknown here. Give an installation of the "
                "model's own version with --energyplus DIR."
            )
        model, changes = upgrade(model, wanted)
    text = (
        f"A copy of the model is {'upgraded' if version < wanted else 'brought down'} from EnergyPlus {stated} to "
        f"{target}. Your file is unchanged. Loads can differ from those of {stated}, as EnergyPlus itself has changed."
    )
    return model, [Note("upgraded", "", text), *(Note("upgrade_change", "", change) for change in changes)]


def outside_programs(model: Model) -> Iterator[InputError]:
    for kind, (driver, advice) in _OUTSIDE_PROGRAMS.items():
        if entry := model.first(kind):
            yield error_at(
                f"the model is driven by {driver}, so it cannot run on its own here. {advice} {_OR_EXPORT}", entry
            )
