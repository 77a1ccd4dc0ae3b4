"""All that stands between a model and a run, gathered in one pass."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..engine.installation import Engine
from ..engine.preprocessors import GroundInputs, expand, require_ground_program
from ..errors import InputError, SimulationError
from ..idf.document import Model, version_text
from ..idf.side_files import side_files
from ..idf.upgrade import NEWEST, OLDEST, upgrade
from ..idf.validation import envelope_faults, likely_faults

_OUTSIDE_PROGRAMS = {"ExternalInterface": "another program", "PythonPlugin:Instance": "Python plugins"}
_OR_EXPORT = "Or put the exact model into the file itself with `glazing export`, and run that where the model runs now."


@contextmanager
def _pointing_to_export() -> Iterator[None]:
    """For what keeps a sound model from running here."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{error} {_OR_EXPORT}") from None


class Obstacles:
    def __init__(self) -> None:
        self.found: list[str] = []

    @contextmanager
    def noting(self) -> Iterator[None]:
        """Bad input inside is noted, and the checks go on."""
        try:
            yield
        except InputError as error:
            self.found.append(str(error))

    @contextmanager
    def ending(self) -> Iterator[None]:
        """Bad input inside leaves nothing more to check."""
        try:
            yield
        except InputError as error:
            self.found.append(str(error))
            raise self.error() from None

    def error(self) -> InputError:
        found = list(dict.fromkeys(self.found))
        if len(found) == 1:
            return InputError(found[0])
        items = (f"{i}. {text}".replace("\n", "\n   ") for i, text in enumerate(found, start=1))
        return InputError("\n".join([f"{len(found)} things stand between this model and a run:", *items]))


class FittedModel:
    """A model brought to an engine: in its version and with its templates expanded, as far as that succeeds."""

    def __init__(self, model: Model, engine: Engine | None, obstacles: Obstacles) -> None:
        self.model, self._obstacles = model, obstacles
        self.notes: list[str] = []
        self.upgraded_from: str | None = None
        self.ground_inputs: GroundInputs = {}
        self._is_fitted = False
        if model.spelling.encoding not in ("utf-8", "cp1252"):
            self.notes.append(
                f"The model is not UTF-8. Its names are shown as {model.spelling.encoding}, which is a guess; "
                "it cannot change a result. Save the model as UTF-8 if they look wrong."
            )
        if engine:
            with obstacles.noting():
                self._to_version(engine)
                self._expand(engine)
                self._is_fitted = True
            for program in self.ground_inputs:
                with obstacles.noting(), _pointing_to_export():
                    require_ground_program(model, engine, program)
        self._check_stands_alone()
        with obstacles.noting():
            side_files(self.model)
        with obstacles.noting():
            obstacles.found += envelope_faults(self.model) if self._is_fitted else []

    @property
    def is_readable(self) -> bool:
        """Whether its fields are where today's objects have them."""
        return self._is_fitted or (self.model.version or OLDEST) > OLDEST

    def likely_faults(self) -> list[str]:
        """Only for a model of the engine's version, since no other is read by its own schema."""
        try:
            faults = likely_faults(self.model) if self._is_fitted else []
        except InputError as error:
            faults = [str(error)]
        return [x for x in faults if not any(x.partition(": unknown")[0] in known for known in self._obstacles.found)]

    def _to_version(self, engine: Engine) -> None:
        version, target = self.model.version, version_text(engine.version)
        if version is None:
            self.notes.append(f"The model states no version, and is read as one for EnergyPlus {target}.")
        if version in (None, engine.version):
            return
        stated = version_text(version)
        about = f"{self.model.path}: the model is for EnergyPlus {stated}, and the engine is {target}."
        if version < OLDEST:
            raise InputError(
                f"{about} Models are upgraded here from {version_text(OLDEST)} on. Bring a copy to that version or "
                f"a later one with EnergyPlus's IDFVersionUpdater (Transition). {_OR_EXPORT}"
            )
        if max(version, engine.version) > NEWEST:
            raise InputError(
                f"{about} Versions after {version_text(NEWEST)} are unknown here. Give an installation of the "
                f"model's own version with --energyplus DIR. {_OR_EXPORT}"
            )
        with _pointing_to_export():
            self.model, changes = upgrade(self.model, engine.version)
        self.upgraded_from = stated
        how = "upgraded" if version < engine.version else "brought down"
        self.notes += [
            f"In both runs the model is {how} from EnergyPlus {stated} to {target}; your file is unchanged. Loads "
            f"can differ from those of {stated}, as the engine's own models have changed.",
            *changes,
        ]

    def _expand(self, engine: Engine) -> None:
        try:
            with _pointing_to_export():
                self.model, self.ground_inputs = expand(self.model, engine)
        except SimulationError as error:
            raise InputError(f"{self.model.path}: {error}") from None

    def _check_stands_alone(self) -> None:
        for kind, driver in _OUTSIDE_PROGRAMS.items():
            if entry := self.model.first(kind):
                self._obstacles.found.append(
                    f"{entry}: the model is driven by {driver}, so it cannot run on its own here. Remove its "
                    f"{kind.partition(':')[0]} objects from a copy. {_OR_EXPORT}"
                )
